package replay

import (
	"fmt"
	"slices"
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

type call = func([]values.Value) ([]values.Value, error)

// steady makes the functions whose results vary of themselves give every run
// the same: the clocks, the size of the heap, and addresses.
func (r *run) steady(rt *lib.Runtime) {
	os := rt.Globals.GetString("os").Table()
	for _, name := range []string{"clock", "time"} {
		wrap(os, name, r.agreed(name))
	}
	for _, name := range []string{"collectgarbage", "gcinfo"} {
		wrap(rt.Globals, name, r.agreed(name))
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
	wrap(rt.Globals, "tostring", numberAddresses())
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
			results[0] = values.Number(r.agreeOn(name, results[0].Float()))
		}
		return results, err
	}
}

// numberAddresses makes tostring number objects in the order that it meets them.
func numberAddresses() func(call, []values.Value) ([]values.Value, error) {
	type object struct {
		value  values.Value // held, so that its address is not used again
		number int
	}
	objects := map[uintptr]object{}
	return func(tostring call, args []values.Value) ([]values.Value, error) {
		if len(args) == 0 || args[0].Type() < values.TypeTable {
			return tostring(args)
		}
		v := args[0]
		results, err := tostring(args)
		if err != nil || len(results) == 0 {
			return results, err
		}
		before, after, found := strings.Cut(results[0].Str(), fmt.Sprintf("0x%x", v.Address()))
		if !found {
			return results, nil
		}
		if _, met := objects[v.Address()]; !met {
			objects[v.Address()] = object{v, len(objects) + 1}
		}
		return []values.Value{values.String(fmt.Sprintf("%s0x%08x%s", before, objects[v.Address()].number, after))}, nil
	}
}
