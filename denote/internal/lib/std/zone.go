package std

import (
	"os"
	"strings"
	"sync"
	"time"

	"denote/values"
)

// localZone follows TZ. Go reads that only as the name of a zone, and otherwise falls back to UTC.
var localZone = sync.OnceValue(func() *time.Location {
	if tz := os.Getenv("TZ"); strings.ContainsAny(tz, "0123456789") && time.Local.String() == "UTC" {
		return ruleZone(tz)
	}
	return time.Local
})

// ruleZone returns the zone for a rule such as CET-1CEST,M3.5.0,M10.5.0/3. Go
// reads those at the end of a zone file, so it is put in one with no transitions.
func ruleZone(tz string) *time.Location {
	header := "TZif2" + strings.Repeat("\x00", 15+16) + "\x00\x00\x00\x01" + "\x00\x00\x00\x04"
	block := header + "\x00\x00\x00\x00\x00\x00" + "UTC\x00"
	zone, err := time.LoadLocationFromTZData(tz, []byte(block+block+"\n"+tz+"\n"))
	if err != nil {
		return time.Local
	}
	return zone
}

// offsetAt returns how far ahead of UTC the clocks of a zone are when they show
// wall, a count of seconds. If isdst is not nil, it says whether they are on
// summer time. Like glibc's mktime it starts from a guess, which is its last
// answer, and that decides a time that the clocks show twice.
func offsetAt(wall int64, zone *time.Location, isdst values.Value, guess int) int {
	reading := func(offset int) time.Time { return time.Unix(wall-int64(offset), 0).In(zone) }
	first := offsetOf(reading(guess))
	second := offsetOf(reading(first))
	t := reading(second)
	if other := offsetOf(t); other != second {
		// The clocks skip this time, and each offset leads to the other. Summer
		// time is the result, unless it is what was given.
		if summer := !isdst.Truth(); t.IsDST() == reading(other).IsDST() && guess != second || t.IsDST() != reading(other).IsDST() && t.IsDST() != summer {
			return other
		}
		return second
	}
	if isdst.IsNil() || isdst.Truth() == t.IsDST() {
		return second
	}
	const week, longest = 167 * 3600, 229222800 // seconds: shorter than any summer or winter, and half the longest
	for away := int64(week); away < longest; away += week {
		for _, seconds := range [...]int64{t.Unix() - away, t.Unix() + away} {
			if near := time.Unix(seconds, 0).In(zone); near.IsDST() == isdst.Truth() {
				return offsetOf(near)
			}
		}
	}
	if isdst.Truth() {
		return second + 3600
	}
	return second - 3600
}

func offsetOf(t time.Time) int {
	_, offset := t.Zone()
	return offset
}
