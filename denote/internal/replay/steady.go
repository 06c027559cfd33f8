package replay

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"denote/denote/internal/lib"
	"denote/values"
)

type call = func([]values.Value) ([]values.Value, error)

// steady makes the functions whose results vary of themselves give every run
// the same: the clocks, and the size of the heap.
func (r *run) steady(rt *lib.Runtime) {
	os := rt.Globals.GetString("os").Table()
	for _, name := range []string{"clock", "time"} {
		wrap(os, name, r.agreed(name))
	}
	for _, name := range []string{"collectgarbage", "gcinfo"} {
		if rt.Globals.GetString(name).IsFunction() {
			wrap(rt.Globals, name, r.agreed(name))
		}
	}
	now := nativeAt(os, "time").Call
	wrap(os, "date", func(date call, args []values.Value) ([]values.Value, error) {
		if len(args) < 2 || args[1].IsNil() {
			seconds, err := now(nil)
			if err != nil {
				return nil, err
			}
			args = append(args, values.Value{}, values.Value{})[:2]
			args[1] = seconds[0]
		}
		return date(args)
	})
}

func nativeAt(t *values.Table, name string) *values.Native {
	native, _ := t.GetString(name).Function().Code.(*values.Native)
	return native
}

// wrap changes a function of the library in place, so that it adds no frame.
func wrap(t *values.Table, name string, around func(call, []values.Value) ([]values.Value, error)) {
	native := nativeAt(t, name)
	inner := native.Call
	native.Quick = nil
	native.Call = func(args []values.Value) ([]values.Value, error) { return around(inner, args) }
}

// agreed replaces a function's number by the first run's. A call about a table,
// as of os.time, does not vary.
func (r *run) agreed(name string) func(call, []values.Value) ([]values.Value, error) {
	return func(inner call, args []values.Value) ([]values.Value, error) {
		varies := !slices.ContainsFunc(args, values.Value.IsTable)
		results, err := inner(args)
		if varies && err == nil && len(results) == 1 && results[0].IsNumber() {
			if x := r.agreeOn(name, results[0].Float()); results[0].IsInteger() {
				results[0] = values.Integer(int64(x))
			} else {
				results[0] = values.Number(x)
			}
		}
		return results, err
	}
}

// An object is one whose address has been shown.
type object struct {
	value  values.Value // held, so that its address is not used again
	number int
}

// Address numbers objects in the order that it meets them.
func (r *run) Address(v values.Value) string {
	if _, met := r.objects[v.Address()]; !met {
		r.objects[v.Address()] = object{v, len(r.objects) + 1}
	}
	return fmt.Sprintf("0x%08x", r.objects[v.Address()].number)
}

// Seed gives the seeds of the first run.
func (r *run) Seed() int64 { return int64(r.agreeOn("seed", float64(rand.Uint32()))) }
