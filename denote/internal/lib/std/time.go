package std

import (
	"math"
	"strings"
	"time"

	"denote/denote/internal/cformat"
	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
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
	if rt.Revised {
		return a.Returning(values.Number(float64(a.Long(1)) - float64(a.Long(2))))
	}
	earlier := a.OptionalLong(2, 0)
	return a.Returning(values.Number(float64(a.Long(1)) - float64(earlier)))
}

// isDate reports whether the year of a time fits C's int.
func isDate(seconds int64) bool { return -67768040609740800 <= seconds && seconds <= 67768036191676799 }

// unrepresentable is the outcome of os.date or os.time for a time that C cannot express.
func (a *arguments) unrepresentable(function string) ([]values.Value, error) {
	if a.rt.Revised {
		a.Fail(function + " result cannot be represented in this installation")
	}
	return a.Returning(values.Value{})
}

func (rt *state) date(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	format, universal := strings.CutPrefix(a.optionalString(1, "%c"), "!")
	var seconds int64
	if a.At(2).IsNil() {
		seconds = rt.clocks().Now().Unix()
	} else if seconds = a.Long(2); !isDate(seconds) {
		return a.unrepresentable("date")
	}
	t := time.Unix(seconds, 0)
	if universal {
		t = t.In(time.FixedZone("GMT", 0))
	} else {
		t = t.In(localZone())
	}
	if lib.CString(format) == "*t" {
		fields := rt.Heap.NewTable(0, 9)
		a.setDate(fields, t)
		return a.Returning(fields.Value())
	}
	const mostPerByte = 16
	if err := rt.ReserveMany(mostPerByte, len(format)); err != nil {
		return nil, err
	}
	if !rt.Revised {
		format = lib.CString(format)
	} else if standard, invalid := cformat.StandardTimeFormat(format); invalid == "" {
		format = standard
	} else {
		a.Check(false, 1, "invalid conversion specifier '"+lib.CString(invalid)+"'")
	}
	return a.Returning(rt.Finish(cformat.AppendTime(rt.TakeBuffer(), format, t)))
}

// setDate stores the fields of a date.
func (a *arguments) setDate(fields *values.Table, t time.Time) {
	set := func(name string, v values.Value) {
		if a.Err == nil {
			a.Err = a.rt.SetField(fields, name, v)
		}
	}
	numbers := [...]int{t.Hour(), t.Minute(), int(t.Weekday()) + 1, t.Day(), int(t.Month()), t.Year(), t.Second(), t.YearDay()}
	for i, name := range [...]string{"hour", "min", "wday", "day", "month", "year", "sec", "yday"} {
		set(name, a.rt.Heap.Whole(numbers[i]))
	}
	set("isdst", values.Bool(t.IsDST()))
}

// A dateField is a field that os.time reads. C keeps it in an int, less origin.
type dateField struct {
	name           string
	absent, origin int64
}

const required = -1

var dateFields = [...]dateField{
	{"year", required, 1900}, {"month", required, 1}, {"day", required, 0}, {"hour", 12, 0}, {"min", 0, 0}, {"sec", 0, 0},
}

func (a *arguments) field(t *values.Table, name string) (v values.Value) {
	if a.Err == nil {
		v, a.Err = a.rt.Field(t, name)
	}
	return v
}

func (a *arguments) dateField(t *values.Table, f dateField) int {
	v := a.field(t, f.name)
	x := a.rt.number(v)
	switch n, whole := numeric.ToInteger(x); {
	case !a.rt.Revised && !x.IsNil():
		return int(int32(lib.ToLong(x.Float())))
	case whole && math.MinInt32+f.origin <= n && n <= math.MaxInt32+f.origin:
		return int(n)
	case whole:
		a.Fail("field '" + f.name + "' is out-of-bound")
	case a.rt.Revised && !v.IsNil():
		a.Fail("field '" + f.name + "' is not an integer")
	case f.absent == required:
		a.Fail("field '" + f.name + "' missing in date table")
	}
	return int(f.absent)
}

func (rt *state) time(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if a.At(1).IsNil() {
		return a.Returning(rt.Whole(rt.clocks().Now().Unix()))
	}
	fields := a.Table(1)
	var n [len(dateFields)]int
	for i := range n {
		if !rt.Revised {
			i = len(n) - 1 - i
		}
		n[i] = a.dateField(fields, dateFields[i])
	}
	isdst := a.field(fields, "isdst")
	if a.Err != nil {
		return nil, a.Err
	}
	wall := time.Date(n[0], time.Month(n[1]), n[2], n[3], n[4], n[5], 0, time.UTC).Unix()
	rt.lastOffset = offsetAt(wall, localZone(), isdst, rt.lastOffset)
	seconds := wall - int64(rt.lastOffset)
	if rt.Revised && isDate(seconds) {
		a.setDate(fields, time.Unix(seconds, 0).In(localZone()))
	}
	if seconds == -1 || !isDate(seconds) { // C's sign of failure
		return a.unrepresentable("time")
	}
	return a.Returning(rt.Whole(seconds))
}
