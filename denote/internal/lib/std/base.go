package std

import (
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

func (rt *state) openBase() {
	g := rt.Globals
	rt.Register("_G", g)
	g.SetString("_VERSION", values.String("Lua "+rt.Version.String()))
	rt.Define(g, []lib.Builtin{
		{Name: "assert", Call: rt.assert, Quick: quickAssert, FirstOnly: true},
		{Name: "collectgarbage", Call: rt.collectgarbage},
		{Name: "error", Call: rt.error},
		rt.ofValue("getmetatable", rt.visibleMetatable),
		{Name: "load", Call: rt.load},
		{Name: "next", Call: rt.next, Quick: quickNext, FirstOnly: true},
		{Name: "print", Call: rt.print},
		{Name: "rawequal", Call: rt.rawequal, Quick: quickRawequal},
		{Name: "rawget", Call: rt.rawget, Quick: quickRawget},
		{Name: "rawset", Call: rt.rawset, Quick: quickRawset},
		{Name: "select", Call: rt.selectArguments, Quick: rt.quickSelect, FirstOnly: true},
		{Name: "setmetatable", Call: rt.setmetatable, Quick: rt.quickSetmetatable},
		{Name: "tonumber", Call: rt.tonumber, Quick: rt.quickTonumber},
		{Name: "tostring", Call: rt.tostringCall, Quick: rt.quickTostring},
		{Name: "type", Call: rt.typeName, Quick: quickType},
	})
	if rt.hasFiles() {
		rt.Define(g, []lib.Builtin{{Name: "dofile", Call: rt.dofile}, {Name: "loadfile", Call: rt.loadfile}})
	}
	next := g.GetString("next").Function()
	rt.tostring = g.GetString("tostring")
	step, _ := next.Code.(*values.Native)
	rt.Ipairs = rt.traversal(&values.Native{Call: rt.nextItem}, rt.Whole(0))
	g.SetString("ipairs", rt.Ipairs.Function.Value())
	if rt.Revised {
		rt.Pairs = lib.Traversal{Function: rt.pairs(next.Value()).Function(), Iterator: next, Step: step}
		g.SetString("pairs", rt.Pairs.Function.Value())
		rt.Define(g, []lib.Builtin{{Name: "rawlen", Call: rt.rawlen}, {Name: "warn", Call: rt.warn}})
		return
	}
	rt.Pairs = rt.traversal(step, values.Value{})
	g.SetString("pairs", rt.Pairs.Function.Value())
	rt.Define(g, []lib.Builtin{
		{Name: "gcinfo", Call: rt.gcinfo},
		{Name: "getfenv", Call: rt.getfenv},
		{Name: "loadstring", Call: rt.loadstring},
		{Name: "module", Call: rt.module},
		{Name: "newproxy", Call: rt.newproxy},
		{Name: "setfenv", Call: rt.setfenv},
		{Name: "unpack", Call: rt.unpack},
	})
}

var typeNames = [...]values.Value{
	values.String("nil"), values.String("boolean"), values.String("number"), values.String("string"),
	values.String("table"), values.String("function"), values.String("userdata"), values.String("thread"),
}

func (rt *state) assert(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if a.Value(1).Truth() {
		return args, nil
	}
	message := a.At(2)
	if !rt.Revised || len(args) < 2 {
		message = values.String(a.OptionalName(2, "assertion failed!"))
	}
	if a.Err != nil {
		return nil, a.Err
	}
	return nil, rt.raise(message, 1)
}

func (rt *state) error(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	v, level := a.At(1), a.OptionalInt(2, 1)
	if a.Err != nil {
		return nil, a.Err
	}
	return nil, rt.raise(v, level)
}

// raise returns the error v. A message gets the position of the call at a level.
func (rt *state) raise(v values.Value, level int) error {
	if level <= 0 || !v.IsString() && (rt.Revised || !v.IsNumber()) {
		return &lib.Thrown{Value: v}
	}
	b, err := rt.ExtendValue(rt.AppendWhere(rt.TakeBuffer(), level), v)
	if err != nil {
		return err
	}
	return &lib.Thrown{Value: rt.Finish(b)}
}

func (rt *state) visibleMetatable(v values.Value) values.Value {
	meta := rt.Metatable(v)
	if meta == nil {
		return values.Value{}
	} else if shown := rt.events.metatable.Raw(meta); !shown.IsNil() {
		return shown
	}
	return meta.Value()
}

func (rt *state) setmetatable(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, meta := a.Table(1), a.Metatable(2)
	if a.Err != nil {
		return nil, a.Err
	} else if !rt.event(args[0], &rt.events.metatable).IsNil() {
		return nil, rt.Errorf("cannot change a protected metatable")
	}
	rt.setMetatable(t, meta)
	return args[:1], nil
}

// traversal returns ipairs, or the pairs of Lua 5.1.
func (rt *state) traversal(step *values.Native, start values.Value) lib.Traversal {
	iterator := (&values.Function{Env: rt.Globals, Code: step}).Value()
	f := rt.Function(func(args []values.Value) ([]values.Value, error) {
		if len(args) > 0 && (args[0].IsTable() || rt.Revised) {
			return append(args[:0], iterator, args[0], start), nil
		} else if rt.Revised {
			return nil, rt.ArgError(1, "value expected")
		}
		return nil, rt.TypeError(args, 1, "table")
	}, iterator)
	return lib.Traversal{Function: f.Function(), Iterator: iterator.Function(), Step: step, Start: start}
}

// pairs returns the pairs that knows __pairs. In 5.5 it gives a closing value too.
func (rt *state) pairs(next values.Value) values.Value {
	count := pick(rt, 3, 3, 4)
	adjust := func(results []values.Value) ([]values.Value, error) {
		return append(results, make([]values.Value, count)...)[:count], nil
	}
	return rt.Function(func(args []values.Value) ([]values.Value, error) {
		if len(args) == 0 {
			return nil, rt.ArgError(1, "value expected")
		} else if handler := rt.event(args[0], &rt.events.pairs); !handler.IsNil() {
			return nil, &lib.Continue{Function: handler, Args: args[:1], Then: adjust}
		}
		return append(args[:0], next, args[0], values.Value{}, values.Value{})[:count], nil
	}, next)
}

func (rt *state) next(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t := a.Table(1)
	if a.Err != nil {
		return nil, a.Err
	}
	cursor, ok := t.After(a.At(2))
	if !ok {
		return nil, lib.Throw("invalid key to 'next'")
	}
	k, v, _ := t.Next(cursor)
	if k.IsNil() {
		return a.Returning(k)
	}
	return a.Returning(k, v)
}

func (rt *state) nextItem(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	i, l := a.index(2)+1, a.list(1, 0)
	if a.Err != nil {
		return nil, a.Err
	} else if v := l.get(i); !v.IsNil() {
		return a.Returning(rt.Whole(i), v)
	} else if rt.Revised {
		return append(args[:0], v), l.err
	}
	return nil, nil
}

func (rt *state) rawlen(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if t := a.At(1).Table(); t != nil {
		return a.Returning(rt.Heap.Whole(t.Len()))
	} else if !a.At(1).IsString() {
		a.Mismatch(1, "table or string")
	}
	return a.Returning(rt.Heap.Whole(len(a.At(1).Str())))
}

func (rt *state) rawequal(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.Returning(values.Bool(values.Equal(a.Value(1), a.Value(2))))
}

func (rt *state) rawget(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, k := a.Table(1), a.Value(2)
	if a.Err != nil {
		return nil, a.Err
	}
	return a.Returning(t.Get(k))
}

func (rt *state) rawset(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	switch t, k, v := a.Table(1), a.Value(2), a.Value(3); {
	case a.Err != nil:
		return nil, a.Err
	case t.Set(k, v):
		return args[:1], nil
	case k.IsNil():
		return nil, lib.Throw("table index is nil")
	}
	return nil, lib.Throw("table index is NaN")
}

func (rt *state) selectArguments(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if strings.HasPrefix(a.At(1).Str(), "#") {
		return a.Returning(rt.Heap.Whole(len(args) - 1))
	}
	i := a.index(1)
	if i < 0 {
		i += int64(len(args))
	}
	if a.Check(i >= 1, 1, "index out of range"); a.Err != nil {
		return nil, a.Err
	}
	return args[min(i, int64(len(args))):], nil
}

func (rt *state) typeName(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.Returning(typeNames[a.Value(1).Type()])
}

func tableOrNil(t *values.Table) values.Value {
	if t == nil {
		return values.Value{}
	}
	return t.Value()
}

// failure returns nil and a message, as many functions do rather than raise an error.
func failure(args []values.Value, message string) ([]values.Value, error) {
	return append(args[:0], values.Value{}, values.String(message)), nil
}
