package std

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

func (rt *state) openBase() {
	g := rt.Globals
	rt.Register("_G", g)
	g.SetString("_VERSION", values.String("Lua 5.1"))
	rt.Define(g, []lib.Builtin{
		{Name: "assert", Call: rt.assert, Quick: quickAssert, FirstOnly: true},
		{Name: "collectgarbage", Call: rt.collectgarbage},
		{Name: "error", Call: rt.error},
		{Name: "gcinfo", Call: rt.gcinfo},
		{Name: "getfenv", Call: rt.getfenv},
		{Name: "getmetatable", Call: rt.getmetatable, Quick: rt.quickGetmetatable},
		{Name: "load", Call: rt.load},
		{Name: "loadstring", Call: rt.loadstring},
		{Name: "newproxy", Call: rt.newproxy},
		{Name: "next", Call: rt.next, Quick: quickNext, FirstOnly: true},
		{Name: "print", Call: rt.print},
		{Name: "rawequal", Call: rt.rawequal, Quick: quickRawequal},
		{Name: "rawget", Call: rt.rawget, Quick: quickRawget},
		{Name: "rawset", Call: rt.rawset, Quick: quickRawset},
		{Name: "select", Call: rt.selectArguments, Quick: quickSelect, FirstOnly: true},
		{Name: "setfenv", Call: rt.setfenv},
		{Name: "setmetatable", Call: rt.setmetatable, Quick: quickSetmetatable},
		{Name: "tonumber", Call: rt.tonumber, Quick: quickTonumber},
		{Name: "tostring", Call: rt.tostringCall, Quick: rt.quickTostring},
		{Name: "type", Call: rt.typeName, Quick: quickType},
		{Name: "unpack", Call: rt.unpack},
	})
	if rt.hasFiles() {
		rt.Define(g, []lib.Builtin{{Name: "dofile", Call: rt.dofile}, {Name: "loadfile", Call: rt.loadfile}})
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

func (rt *state) assert(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if a.Value(1).Truth() {
		return args, nil
	}
	message := a.OptionalName(2, "assertion failed!")
	if a.Err != nil {
		return nil, a.Err
	}
	return nil, lib.Throw(rt.Where(1) + message)
}

func (rt *state) error(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	v, level := a.At(1), a.OptionalInt(2, 1)
	if a.Err != nil {
		return nil, a.Err
	} else if level <= 0 || !lib.IsText(v) {
		return nil, &lib.Thrown{Value: v}
	}
	where, message := rt.Where(level), v.String()
	if err := rt.Reserve(len(where) + len(message)); err != nil {
		return nil, err
	}
	return nil, lib.Throw(where + message)
}

// subject returns the function that the first argument of getfenv or setfenv means.
func (a *arguments) subject(level int) *values.Function {
	if a.Check(level >= 0, 1, "level must be non-negative"); a.Err != nil {
		return nil
	}
	frame, ok := a.rt.Evaluator.Frame(a.rt.Evaluator.Running(), level)
	if a.Check(ok, 1, "invalid level"); ok && frame.Function == nil {
		a.Err = a.rt.Errorf("no function environment for tail call at level %d", level)
	}
	return frame.Function
}

func (rt *state) isLua(f *values.Function) bool {
	if f == nil {
		return false
	}
	chunk, _ := rt.Evaluator.Source(f)
	return chunk != nil
}

func (rt *state) getfenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	f := a.At(1).Function()
	if f == nil {
		f = a.subject(a.OptionalInt(1, 1))
	}
	if rt.isLua(f) {
		return a.Returning(f.Env.Value())
	}
	return a.Returning(rt.RunningGlobals().Value())
}

func (rt *state) setfenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	env, f := a.Table(2), a.At(1).Function()
	if f == nil {
		f = a.subject(a.Int(1))
	}
	switch level, isLevel := a.At(1).ToNumber(); {
	case a.Err != nil:
		return nil, a.Err
	case isLevel && level == 0:
		rt.Evaluator.Running().Env = env
		return nil, nil
	case !rt.isLua(f):
		return nil, rt.Errorf("'setfenv' cannot change environment of given object")
	}
	f.Env = env
	return a.Returning(f.Value())
}

func (rt *state) getmetatable(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.Returning(rt.visibleMetatable(a.Value(1)))
}

func (rt *state) visibleMetatable(v values.Value) values.Value {
	meta := rt.Metatable(v)
	if meta == nil {
		return values.Value{}
	} else if shown := meta.Get(metatableField); !shown.IsNil() {
		return shown
	}
	return meta.Value()
}

func (rt *state) setmetatable(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, meta := a.Table(1), a.Metatable(2)
	if a.Err != nil {
		return nil, a.Err
	} else if !rt.Metamethod(args[0], metatableField).IsNil() {
		return nil, rt.Errorf("cannot change a protected metatable")
	}
	t.SetMeta(meta)
	return args[:1], nil
}

// traversal returns pairs or ipairs.
func (rt *state) traversal(step *values.Native, start values.Value) values.Value {
	iterator := (&values.Function{Env: rt.Globals, Code: step}).Value()
	return rt.Function(func(args []values.Value) ([]values.Value, error) {
		if len(args) == 0 || !args[0].IsTable() {
			return nil, rt.TypeError(args, 1, "table")
		}
		return append(args[:0], iterator, args[0], start), nil
	}, iterator)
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
	i, t := a.Int(2)+1, a.Table(1)
	if a.Err != nil {
		return nil, a.Err
	} else if v := t.GetInt(i); !v.IsNil() {
		return a.Returning(values.Int(i), v)
	}
	return nil, nil
}

func (rt *state) print(args []values.Value) ([]values.Value, error) {
	tostring, err := rt.Evaluator.Index(rt.RunningGlobals().Value(), tostringName)
	if err != nil {
		return nil, err
	}
	out := rt.files.stdout
	for i, v := range args {
		if tostring.Function() != rt.tostring || !lib.IsText(v) || rt.overridesTostring(v) {
			if v, err = rt.CallOne(tostring, args[i:i+1]...); err != nil {
				return nil, err
			} else if !lib.IsText(v) {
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
			err = rt.Spend(len(v.Str()) / lib.LargeSize)
		}
		if err = rt.fatalOnly(out, err); err != nil {
			return nil, err
		}
	}
	_, err = out.WriteString("\n")
	return nil, rt.fatalOnly(out, err)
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
		return a.Returning(values.Int(len(args) - 1))
	}
	i := a.Int(1)
	if i < 0 {
		i += len(args)
	}
	if a.Check(i >= 1, 1, "index out of range"); a.Err != nil {
		return nil, a.Err
	}
	return args[min(i, len(args)):], nil
}

func (rt *state) tonumber(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	var x float64
	var ok bool
	if base := a.OptionalInt(2, 10); base == 10 {
		x, ok = a.Value(1).ToNumber()
	} else {
		numeral := a.Name(1)
		a.Check(2 <= base && base <= 36, 2, "base out of range")
		x, ok = parseUnsigned(numeral, uint64(base))
	}
	if !ok {
		return a.Returning(values.Value{})
	}
	return a.Returning(values.Number(x))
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

func (rt *state) overridesTostring(v values.Value) bool {
	return !rt.Metamethod(v, tostringEvent).IsNil()
}

func (rt *state) tostringCall(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	v := a.Value(1)
	if handler := rt.Metamethod(v, tostringEvent); a.Err == nil && !handler.IsNil() {
		v, a.Err = rt.CallOne(handler, args[:1]...)
		return a.Returning(v)
	}
	return a.Returning(plainString(v))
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

func (rt *state) typeName(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	return a.Returning(typeNames[a.Value(1).Type()])
}

func (rt *state) unpack(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t, first := a.Table(1), a.OptionalInt(2, 1)
	if a.Err != nil {
		return nil, a.Err
	}
	last := a.OptionalInt(3, t.Len())
	if a.Err != nil {
		return nil, a.Err
	} else if last-first+1 > maxResults-len(args) {
		return nil, rt.Errorf("too many results to unpack")
	}
	results := rt.ResultSpace(args, last-first+1)
	for i := range results {
		results[i] = t.GetInt(first + i)
	}
	return results, nil
}

// maxResults is how many arguments and results together a native of lua5.1 can have.
const maxResults = 8000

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
