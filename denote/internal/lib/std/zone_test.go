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
