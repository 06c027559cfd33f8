package lib

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"denote/values"
)

func (rt *Runtime) openBase() {
	g := rt.Globals
	rt.Register("_G", g)
	g.SetString("_VERSION", values.String("Lua 5.1"))
	rt.define(g, []builtin{
		{"assert", rt.assert, quickAssert},
		{"collectgarbage", rt.collectgarbage, nil},
		{"error", rt.error, nil},
		{"gcinfo", rt.gcinfo, nil},
		{"getfenv", rt.getfenv, nil},
		{"getmetatable", rt.getmetatable, rt.quickGetmetatable},
		{"load", rt.load, nil},
		{"loadstring", rt.loadstring, nil},
		{"newproxy", rt.newproxy, nil},
		{"next", rt.next, quickNext},
		{"print", rt.print, nil},
		{"rawequal", rt.rawequal, quickRawequal},
		{"rawget", rt.rawget, quickRawget},
		{"rawset", rt.rawset, quickRawset},
		{"select", rt.selectArguments, quickSelect},
		{"setfenv", rt.setfenv, nil},
		{"setmetatable", rt.setmetatable, quickSetmetatable},
		{"tonumber", rt.tonumber, quickTonumber},
		{"tostring", rt.tostringCall, rt.quickTostring},
		{"type", rt.typeName, quickType},
		{"unpack", rt.unpack, nil},
	})
	if rt.hasFiles() {
		rt.define(g, []builtin{{"dofile", rt.dofile, nil}, {"loadfile", rt.loadfile, nil}})
	}
	rt.tostring = g.GetString("tostring").Function()
	rt.Next, _ = g.GetString("next").Function().Code.(*values.Native)
	rt.NextItem = &values.Native{Call: rt.nextItem}
	g.SetString("pairs", rt.traversal(rt.Next, values.Value{}))
	g.SetString("ipairs", rt.traversal(rt.NextItem, values.Int(0)))
}

var (
	metatableField = values.String("__metatable")
	tostringEvent  = values.String("__tostring")
	tostringName   = values.String("tostring")

	typeNames = [...]values.Value{
		values.String("nil"), values.String("boolean"), values.String("number"), values.String("string"),
		values.String("table"), values.String("function"), values.String("userdata"), values.String("thread"),
	}
)

func (rt *Runtime) assert(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if a.value(1).Truth() {
		return args, nil
	}
	message := a.optionalName(2, "assertion failed!")
	if a.err != nil {
		return nil, a.err
	}
	return nil, throw(rt.Where(1) + message)
}

func (rt *Runtime) error(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	v, level := a.at(1), a.optionalInt(2, 1)
	if a.err != nil {
		return nil, a.err
	} else if level <= 0 || !isText(v) {
		return nil, &Thrown{Value: v}
	}
	where, message := rt.Where(level), v.String()
	if err := rt.Reserve(len(where) + len(message)); err != nil {
		return nil, err
	}
	return nil, throw(where + message)
}

// subject returns the function that the first argument of getfenv or setfenv means.
func (a *arguments) subject(level int) *values.Function {
	if a.check(level >= 0, 1, "level must be non-negative"); a.err != nil {
		return nil
	}
	frame, ok := a.rt.Evaluator.Frame(a.rt.Evaluator.Running(), level)
	if a.check(ok, 1, "invalid level"); ok && frame.Function == nil {
		a.err = a.rt.Errorf("no function environment for tail call at level %d", level)
	}
	return frame.Function
}

func (rt *Runtime) isLua(f *values.Function) bool {
	if f == nil {
		return false
	}
	chunk, _ := rt.Evaluator.Source(f)
	return chunk != nil
}

func (rt *Runtime) getfenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	f := a.at(1).Function()
	if f == nil {
		f = a.subject(a.optionalInt(1, 1))
	}
	if rt.isLua(f) {
		return a.returning(f.Env.Value())
	}
	return a.returning(rt.globals().Value())
}

func (rt *Runtime) setfenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	env, f := a.table(2), a.at(1).Function()
	if f == nil {
		f = a.subject(a.int(1))
	}
	switch level, isLevel := a.at(1).ToNumber(); {
	case a.err != nil:
		return nil, a.err
	case isLevel && level == 0:
		rt.Evaluator.Running().Env = env
		return nil, nil
	case !rt.isLua(f):
		return nil, rt.Errorf("'setfenv' cannot change environment of given object")
	}
	f.Env = env
	return a.returning(f.Value())
}

func (rt *Runtime) getmetatable(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.returning(rt.visibleMetatable(a.value(1)))
}

func (rt *Runtime) visibleMetatable(v values.Value) values.Value {
	meta := rt.Metatable(v)
	if meta == nil {
		return values.Value{}
	} else if shown := meta.Get(metatableField); !shown.IsNil() {
		return shown
	}
	return meta.Value()
}

func (rt *Runtime) setmetatable(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, meta := a.table(1), a.metatable(2)
	if a.err != nil {
		return nil, a.err
	} else if !rt.Metamethod(args[0], metatableField).IsNil() {
		return nil, rt.Errorf("cannot change a protected metatable")
	}
	t.SetMeta(meta)
	return args[:1], nil
}

// traversal returns pairs or ipairs.
func (rt *Runtime) traversal(step *values.Native, start values.Value) values.Value {
	iterator := (&values.Function{Env: rt.Globals, Code: step}).Value()
	return rt.function(func(args []values.Value) ([]values.Value, error) {
		if len(args) == 0 || !args[0].IsTable() {
			return nil, rt.TypeError(args, 1, "table")
		}
		return append(args[:0], iterator, args[0], start), nil
	}, iterator)
}

func (rt *Runtime) next(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t := a.table(1)
	if a.err != nil {
		return nil, a.err
	}
	cursor, ok := t.After(a.at(2))
	if !ok {
		return nil, throw("invalid key to 'next'")
	}
	k, v, _ := t.Next(cursor)
	if k.IsNil() {
		return a.returning(k)
	}
	return a.returning(k, v)
}

func (rt *Runtime) nextItem(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	i, t := a.int(2)+1, a.table(1)
	if a.err != nil {
		return nil, a.err
	} else if v := t.GetInt(i); !v.IsNil() {
		return a.returning(values.Int(i), v)
	}
	return nil, nil
}

func (rt *Runtime) print(args []values.Value) ([]values.Value, error) {
	tostring, err := rt.Evaluator.Index(rt.globals().Value(), tostringName)
	if err != nil {
		return nil, err
	}
	out := rt.files.stdout
	for i, v := range args {
		if tostring.Function() != rt.tostring || !isText(v) || rt.overridesTostring(v) {
			if v, err = rt.callOne(tostring, args[i:i+1]...); err != nil {
				return nil, err
			} else if !isText(v) {
				return nil, rt.Errorf("'tostring' must return a string to 'print'")
			}
		}
		if i > 0 {
			_, err = out.WriteString("\t")
		}
		if end := strings.IndexByte(v.Str(), 0); end >= 0 { // lua5.1 prints a C string
			v = values.String(v.Str()[:end])
		}
		if err == nil {
			err = rt.writeValue(out, v)
		}
		if err == nil {
			err = rt.spend(len(v.Str()) / largeSize)
		}
		if err = rt.fatalOnly(out, err); err != nil {
			return nil, err
		}
	}
	_, err = out.WriteString("\n")
	return nil, rt.fatalOnly(out, err)
}

func (rt *Runtime) rawequal(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.returning(values.Bool(values.Equal(a.value(1), a.value(2))))
}

func (rt *Runtime) rawget(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, k := a.table(1), a.value(2)
	if a.err != nil {
		return nil, a.err
	}
	return a.returning(t.Get(k))
}

func (rt *Runtime) rawset(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	switch t, k, v := a.table(1), a.value(2), a.value(3); {
	case a.err != nil:
		return nil, a.err
	case t.Set(k, v):
		return args[:1], nil
	case k.IsNil():
		return nil, throw("table index is nil")
	}
	return nil, throw("table index is NaN")
}

func (rt *Runtime) selectArguments(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if strings.HasPrefix(a.at(1).Str(), "#") {
		return a.returning(values.Int(len(args) - 1))
	}
	i := a.int(1)
	if i < 0 {
		i += len(args)
	}
	if a.check(i >= 1, 1, "index out of range"); a.err != nil {
		return nil, a.err
	}
	return args[min(i, len(args)):], nil
}

func (rt *Runtime) tonumber(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	var x float64
	var ok bool
	if base := a.optionalInt(2, 10); base == 10 {
		x, ok = a.value(1).ToNumber()
	} else {
		numeral := a.name(1)
		a.check(2 <= base && base <= 36, 2, "base out of range")
		x, ok = parseUnsigned(numeral, uint64(base))
	}
	if !ok {
		return a.returning(values.Value{})
	}
	return a.returning(values.Number(x))
}

// parseUnsigned does C's strtoul: a minus sign wraps around, and overflow gives the greatest value.
func parseUnsigned(s string, base uint64) (float64, bool) {
	s = strings.Trim(s, " \t\n\v\f\r")
	s, negative := strings.CutPrefix(s, "-")
	if !negative {
		s = strings.TrimPrefix(s, "+")
	}
	if base == 16 && len(s) > 2 && s[0] == '0' && s[1]|0x20 == 'x' {
		s = s[2:]
	}
	var n, overflow uint64
	for _, c := range []byte(s) {
		digit := uint64(c - '0')
		if letter := (c | 0x20) - 'a'; letter < 26 {
			digit = 10 + uint64(letter)
		} else if digit > 9 {
			return 0, false
		}
		if digit >= base {
			return 0, false
		}
		high, low := bits.Mul64(n, base)
		n, low = bits.Add64(low, digit, 0)
		overflow |= high | low
	}
	if overflow != 0 {
		n = math.MaxUint64
	} else if negative {
		n = -n
	}
	return float64(n), s != ""
}

func (rt *Runtime) overridesTostring(v values.Value) bool {
	return !rt.Metamethod(v, tostringEvent).IsNil()
}

func (rt *Runtime) tostringCall(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	v := a.value(1)
	if handler := rt.Metamethod(v, tostringEvent); a.err == nil && !handler.IsNil() {
		v, a.err = rt.callOne(handler, args[:1]...)
		return a.returning(v)
	}
	return a.returning(plainString(v))
}

// plainString is tostring without __tostring.
func plainString(v values.Value) values.Value {
	switch t := v.Type(); {
	case t == values.TypeString:
		return v
	case t >= values.TypeTable:
		return values.String(t.String() + ": " + address(v))
	}
	return values.String(v.String())
}

func address(v values.Value) string { return "0x" + strconv.FormatUint(uint64(v.Address()), 16) }

func (rt *Runtime) typeName(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.returning(typeNames[a.value(1).Type()])
}

func (rt *Runtime) unpack(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, first := a.table(1), a.optionalInt(2, 1)
	if a.err != nil {
		return nil, a.err
	}
	last := a.optionalInt(3, t.Len())
	if a.err != nil {
		return nil, a.err
	} else if last-first+1 > maxResults-len(args) {
		return nil, rt.Errorf("too many results to unpack")
	}
	results := rt.resultSpace(args, last-first+1)
	for i := range results {
		results[i] = t.GetInt(first + i)
	}
	return results, nil
}

// resultSpace returns room for n results, which the next call of a native may reuse.
func (rt *Runtime) resultSpace(args []values.Value, n int) []values.Value {
	if n <= cap(args) {
		return args[:max(n, 0)]
	}
	if n > len(rt.results) {
		rt.results = make([]values.Value, 2*n)
	}
	return rt.results[:n]
}
