package std

import (
	"os"
	"strings"
	"sync"
	"time"

	"denote/denote/internal/cformat"
	"denote/denote/internal/lib"
	"denote/values"
)

// clocks returns the system, or in a sandbox one to ask only for the time.
func (rt *state) clocks() lib.System {
	if rt.Sandboxed() {
		return lib.Host{}
	}
	return rt.Options.System
}

func (rt *state) clock(args []values.Value) ([]values.Value, error) {
	return append(args[:0], values.Number(float64(rt.clocks().Clock().Microseconds())/1e6)), nil
}

func (rt *state) difftime(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	earlier := a.OptionalLong(2, 0)
	return a.Returning(values.Number(float64(a.Long(1)) - float64(earlier)))
}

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

func (rt *state) date(args []values.Value) ([]values.Value, error) {
	const maxSeconds = 67768036191676799 // beyond which the year does not fit C's int
	a := rt.arguments(args)
	format, universal := strings.CutPrefix(a.OptionalName(1, "%c"), "!")
	var seconds int64
	if a.At(2).IsNil() {
		seconds = rt.clocks().Now().Unix()
	} else if seconds = a.Long(2); seconds > maxSeconds || seconds < -maxSeconds {
		return a.Returning(values.Value{})
	}
	t := time.Unix(seconds, 0)
	if universal {
		t = t.In(time.FixedZone("GMT", 0))
	} else {
		t = t.In(localZone())
	}
	if format != "*t" {
		const mostPerByte = 16
		if err := rt.Reserve(mostPerByte * len(format)); err != nil {
			return nil, err
		}
		return a.Returning(rt.Finish(cformat.AppendTime(rt.TakeBuffer(), format, t)))
	}
	fields := rt.Heap.NewTable(0, 9)
	numbers := [...]int{t.Hour(), t.Minute(), int(t.Weekday()) + 1, t.Day(), int(t.Month()), t.Year(), t.Second(), t.YearDay()}
	for i, name := range [...]string{"hour", "min", "wday", "day", "month", "year", "sec", "yday"} {
		fields.SetString(name, values.Int(numbers[i]))
	}
	fields.SetString("isdst", values.Bool(t.IsDST()))
	return a.Returning(fields.Value())
}

func (rt *state) time(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if a.At(1).IsNil() {
		return a.Returning(values.Number(float64(rt.clocks().Now().Unix())))
	}
	const required = -1
	fields := a.Table(1)
	get := func(name string) (v values.Value) {
		if a.Err == nil {
			v, a.Err = rt.Field(fields, name)
		}
		return v
	}
	number := func(name string, absent int) int {
		if x, ok := get(name).ToNumber(); ok {
			return int(int32(lib.ToLong(x)))
		} else if absent == required {
			a.Fail("field '" + name + "' missing in date table")
		}
		return absent
	}
	second, minute, hour := number("sec", 0), number("min", 0), number("hour", 12)
	day, month, year := number("day", required), number("month", required), number("year", required)
	wall := time.Date(year, time.Month(month), day, hour, minute, second, 0, time.UTC)
	seconds := wall.Unix() - int64(offsetAt(wall, localZone(), get("isdst")))
	if seconds == -1 { // C's sign of failure
		return a.Returning(values.Value{})
	}
	return a.Returning(values.Number(float64(seconds)))
}

// offsetAt returns how far ahead of UTC the clocks of a zone are when they show
// wall. If isdst is not nil, it says whether they are on summer time.
func offsetAt(wall time.Time, zone *time.Location, isdst values.Value) int {
	// Where clocks change, a time that they skip or repeat is read as before the change.
	t := wall.AddDate(0, 0, -1).In(zone)
	_, offset := t.Zone()
	if then := wall.Add(-time.Duration(offset) * time.Second).In(zone); offsetOf(then) != offset {
		if after := wall.Add(-time.Duration(offsetOf(then)) * time.Second).In(zone); offsetOf(after) == offsetOf(then) {
			t = after
		}
	}
	if isdst.IsNil() || isdst.Truth() == t.IsDST() {
		return offsetOf(t)
	}
	for months := 1; months <= 12; months++ {
		for _, near := range [...]time.Time{t.AddDate(0, -months, 0), t.AddDate(0, months, 0)} {
			if near.IsDST() == isdst.Truth() {
				return offsetOf(near)
			}
		}
	}
	if isdst.Truth() {
		return offsetOf(t) + 3600
	}
	return offsetOf(t) - 3600
}

func offsetOf(t time.Time) int {
	_, offset := t.Zone()
	return offset
}
