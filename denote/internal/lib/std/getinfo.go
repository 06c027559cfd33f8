package std

import (
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

func (rt *state) getinfo(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	co, first := a.coroutine()
	options := a.OptionalName(first+1, pick(rt, "flnSu", "flnSrtu", "flnSrtu"))
	a.Check(!rt.Revised || !strings.HasPrefix(options, ">"), first+1, "invalid option '>'")
	frame := lib.Frame{Function: a.At(first).Function(), Line: -1}
	if frame.Function == nil {
		a.Check(rt.Revised || !rt.number(a.At(first)).IsNil(), first, "function or level expected")
		level, ok := a.Int(first), !rt.Revised // 5.1 takes a negative level for a tail call
		if level >= 0 {
			frame, ok = rt.Evaluator.Frame(co, level)
		}
		if !ok {
			return a.Returning(values.Value{})
		} else if rt.Revised && frame.Function == rt.gc.Finaliser().Function() {
			frame.Name, frame.NameWhat = "__gc", "metamethod"
		}
	}
	var info record
	for i := 0; i < len(options) && a.Err == nil; i++ {
		if strings.IndexByte(options, options[i]) == i {
			a.Check(rt.describe(&info, options[i], &frame), first+1, "invalid option")
		}
	}
	if a.Err != nil {
		return nil, a.Err
	}
	return a.Returning(rt.infoTable(options, &info).Value())
}

// A record is the fields of getinfo's result. The same options give the same names.
type record struct {
	names  [20]string
	values [20]values.Value
	size   int
}

func (r *record) add(name string, v values.Value) {
	r.names[r.size], r.values[r.size] = name, v
	r.size++
}

// infoTable makes a table of a record, quickly if it has seen these options before.
func (rt *state) infoTable(options string, r *record) *values.Table {
	const maxTemplates = 64
	d := &rt.debug
	if template := d.templates[options]; template != nil {
		t, slots := template.New()
		copy(slots, r.values[:r.size])
		return t
	}
	t, names := rt.Heap.NewTable(0, r.size), make([]values.Value, r.size)
	for i := range names {
		names[i] = values.String(r.names[i])
		t.Set(names[i], r.values[i])
	}
	if d.templates == nil {
		d.templates = map[string]*values.Template{}
	}
	if len(d.templates) < maxTemplates {
		d.templates[options] = rt.Heap.NewTemplate(0, names, 0)
	}
	return t
}

// describe adds the fields that an option asks for, and reports whether there is such an option.
func (rt *state) describe(info *record, option byte, frame *lib.Frame) bool {
	switch whole := rt.Heap.Whole; {
	case option == 'S':
		o := rt.Origin(frame.Function)
		info.add("source", values.String(o.Source))
		info.add("short_src", values.String(o.ID))
		info.add("linedefined", whole(o.FirstLine))
		info.add("lastlinedefined", whole(o.LastLine))
		info.add("what", values.String(o.What))
	case option == 'l':
		info.add("currentline", whole(frame.Line))
	case option == 'u':
		rt.describeVariables(info, frame.Function)
	case option == 'n':
		name := values.String(frame.Name)
		if frame.NameWhat == "" && frame.Function != nil {
			name = values.Value{}
		}
		info.add("name", name)
		info.add("namewhat", values.String(frame.NameWhat))
	case option == 'L':
		info.add("activelines", rt.activeLines(frame.Function))
	case option == 'f' && frame.Function == nil:
		info.add("func", values.Value{})
	case option == 'f':
		info.add("func", frame.Function.Value())
	case option == 'r' && rt.Revised:
		info.add("ftransfer", whole(frame.FirstTransfer))
		info.add("ntransfer", whole(frame.Transfers))
	case option == 't' && rt.Revised:
		if info.add("istailcall", values.Bool(frame.TailCall)); rt.Recent {
			info.add("extraargs", whole(frame.ExtraArguments))
		}
	default:
		return false
	}
	return true
}

func (rt *state) describeVariables(info *record, f *values.Function) {
	upvalues, parameters, vararg := 0, 0, true
	if rt.isLua(f) {
		_, fn := rt.Evaluator.Source(f)
		upvalues, parameters, vararg = len(fn.Upvalues), len(fn.Params), fn.Vararg
	} else if rt.Revised {
		if native, ok := f.Code.(*values.Native); ok {
			upvalues = len(native.Holds)
		}
	}
	if info.add("nups", rt.Heap.Whole(upvalues)); rt.Revised {
		info.add("nparams", rt.Heap.Whole(parameters))
		info.add("isvararg", values.Bool(vararg))
	}
}

func (rt *state) activeLines(f *values.Function) values.Value {
	d, ok := rt.Evaluator.(lib.Debugger)
	if !ok || !rt.isLua(f) {
		return values.Value{}
	}
	lines := rt.Heap.NewTable(0, 0)
	if chunk, _ := rt.Evaluator.Source(f); !chunk.Stripped {
		for _, line := range d.ActiveLines(f) {
			lines.SetInt(line, values.Bool(true))
		}
	}
	return lines.Value()
}
