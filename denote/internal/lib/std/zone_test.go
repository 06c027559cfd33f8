package std

import (
	"testing"
	"time"

	"denote/values"
)

// The offsets are those of glibc's mktime.
func TestWallClocksInAZoneGivenByRule(t *testing.T) {
	zone := ruleZone("EST5EDT,M3.2.0,M11.1.0")
	for _, c := range []struct {
		wall  string
		isdst values.Value
		hours int
	}{
		{"2021-01-15 12:00", values.Value{}, -5},
		{"2021-07-15 12:00", values.Value{}, -4},
		{"2021-07-15 12:00", values.Bool(false), -5},
		{"2021-01-15 12:00", values.Bool(true), -4},
		{"2021-03-14 02:30", values.Value{}, -5}, // skipped
		{"2021-03-14 03:30", values.Value{}, -4},
		{"2021-11-07 01:30", values.Bool(true), -4}, // repeated
		{"2021-11-07 01:30", values.Bool(false), -5},
	} {
		wall, err := time.Parse("2006-01-02 15:04", c.wall)
		if err != nil {
			t.Fatal(err)
		}
		if got := offsetAt(wall.Unix(), zone, c.isdst, 0); got != c.hours*3600 {
			t.Errorf("%s with isdst %v: offset %d s, want %d h", c.wall, c.isdst, got, c.hours)
		}
	}
}

// East of Greenwich a first answer is in winter time, and west of it in summer time.
func TestARepeatedHourIsReadByTheLastOffset(t *testing.T) {
	berlin, newYork := ruleZone("CET-1CEST,M3.5.0,M10.5.0/3"), ruleZone("EST5EDT,M3.2.0,M11.1.0")
	for _, c := range []struct {
		zone        *time.Location
		wall        time.Time
		last, hours int
	}{
		{berlin, time.Date(2024, 10, 27, 2, 30, 0, 0, time.UTC), 0, 1},
		{berlin, time.Date(2024, 10, 27, 2, 30, 0, 0, time.UTC), 2, 2},
		{berlin, time.Date(2024, 3, 31, 2, 30, 0, 0, time.UTC), 2, 1}, // skipped
		{newYork, time.Date(2024, 11, 3, 1, 30, 0, 0, time.UTC), 0, -4},
		{newYork, time.Date(2024, 11, 3, 1, 30, 0, 0, time.UTC), -5, -5},
	} {
		if got := offsetAt(c.wall.Unix(), c.zone, values.Value{}, c.last*3600); got != c.hours*3600 {
			t.Errorf("%v in %v after an offset of %d h: offset %d s, want %d h", c.wall, c.zone, c.last, got, c.hours)
		}
	}
}
