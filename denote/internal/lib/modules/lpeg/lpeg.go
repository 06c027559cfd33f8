// Package lpeg is the modules lpeg and re: the interface of LPeg 1.1.
//
// A pattern (pattern.go, grammar.go) is compiled when it is first matched
// (outlook.go, compile.go). A backtracking machine runs it (machine.go,
// match.go), and its captures are then evaluated (capture.go, text.go).
package lpeg

import (
	"math"
	"slices"
	"unicode"

	"denote/denote/internal/lib"
	"denote/values"
)

// A module is lpeg in one state.
type module struct {
	rt          *lib.Runtime
	table, meta *values.Table
	maxStack    int
	matchers    []*matcher // a capture's function may match too
	busy        int        // how many of them are in use
	burnt       int        // fuel that the limits have yet to hear of
}

const typeName, stateKey = "lpeg-pattern", "lpeg-state"

// Open makes the module lpeg.
func Open(rt *lib.Runtime) (values.Value, error) { return load(rt).table.Value(), nil }

// load returns the state's one module, which lpeg and re share.
func load(rt *lib.Runtime) *module {
	if u := rt.Registry.GetString(stateKey).Userdata(); u != nil {
		if m, ok := u.Data.(*module); ok {
			return m
		}
	}
	m := &module{rt: rt, maxStack: defaultMaxStack}
	m.table, m.meta = rt.Functions(m.functions()), rt.Functions(m.operators())
	m.table.SetString("version", values.String("LPeg 1.1.0"))
	m.meta.SetString("__index", m.table.Value())
	rt.Registry.SetString(stateKey, (&values.Userdata{Data: m}).Value())
	rt.Registry.SetString(typeName, m.meta.Value())
	if rt.Revised {
		m.meta.SetString("__name", values.String(typeName))
	} else {
		rt.Register("lpeg", m.table)
	}
	return m
}

func (m *module) functions() []lib.Builtin {
	return []lib.Builtin{
		{Name: "match", Call: m.matchFunction},
		{Name: "type", Call: m.typeOf},
		{Name: "setmaxstack", Call: m.setMaxStack},
		{Name: "locale", Call: m.locale},
		{Name: "ptree", Call: m.debugOnly},
		{Name: "pcode", Call: m.debugOnly},
		m.maker("P", func(a *arguments) *pattern { a.Value(1); return a.pattern(1) }),
		m.maker("B", behind),
		m.maker("R", byteRanges),
		m.maker("S", func(a *arguments) *pattern { return oneOf(among(a.String(1))) }),
		m.maker("utfR", codePointRange),
		m.maker("V", func(a *arguments) *pattern {
			a.Check(!a.At(1).IsNil(), 1, "non-nil value expected")
			return variable(a.At(1))
		}),
		m.maker("C", func(a *arguments) *pattern { return captured(captureSimple, a.pattern(1)) }),
		m.maker("Carg", func(a *arguments) *pattern {
			n := a.Int(1)
			a.Check(0 < n && n <= math.MaxInt16, 1, "invalid argument index")
			return indexed(captureArgument, empty(), n)
		}),
		m.maker("Cb", func(a *arguments) *pattern { return captured(captureBack, empty(), a.Value(1)) }),
		m.maker("Cc", func(a *arguments) *pattern {
			if len(a.List) == 0 {
				return empty()
			}
			return captured(captureConstant, empty(), slices.Clone(a.List)...)
		}),
		m.maker("Cf", func(a *arguments) *pattern { a.Function(2); return captured(captureFold, a.pattern(1), a.At(2)) }),
		m.maker("Cg", func(a *arguments) *pattern {
			if a.At(2).IsNil() {
				return captured(captureGroup, a.pattern(1))
			}
			return captured(captureNamed, a.pattern(1), a.At(2))
		}),
		m.maker("Cp", func(*arguments) *pattern { return captured(capturePosition, empty()) }),
		m.maker("Cs", func(a *arguments) *pattern { return captured(captureSubstitution, a.pattern(1)) }),
		m.maker("Ct", func(a *arguments) *pattern { return captured(captureTable, a.pattern(1)) }),
		m.maker("Cmt", func(a *arguments) *pattern { a.Function(2); return captured(captureMatchTime, a.pattern(1), a.At(2)) }),
	}
}

func (m *module) operators() []lib.Builtin {
	return []lib.Builtin{
		m.maker("__mul", func(a *arguments) *pattern { return sequence(a.pattern(1), a.pattern(2)) }),
		m.maker("__add", func(a *arguments) *pattern { return choice(a.pattern(1), a.pattern(2)) }),
		m.maker("__sub", func(a *arguments) *pattern { return difference(a.pattern(1), a.pattern(2)) }),
		m.maker("__unm", func(a *arguments) *pattern { return not(a.pattern(1)) }),
		m.maker("__len", func(a *arguments) *pattern { return and(a.pattern(1)) }),
		m.maker("__pow", func(a *arguments) *pattern { n := a.Int(2); return a.repeated(a.pattern(1), n) }),
		m.maker("__div", func(a *arguments) *pattern { return a.divided(a.pattern(1), a.At(2)) }),
		m.maker("__mod", func(a *arguments) *pattern { return captured(captureAccumulator, a.pattern(1), a.At(2)) }),
	}
}

// maker defines a function that returns a pattern. If build finds a fault, it may return any.
//
//go:noinline
func (m *module) maker(name string, build func(*arguments) *pattern) lib.Builtin {
	return lib.Builtin{Name: name, Call: func(args []values.Value) ([]values.Value, error) {
		a := m.arguments(args)
		return a.Returning(a.result(build(a)))
	}}
}

func behind(a *arguments) *pattern {
	p := a.pattern(1)
	a.worked(int(p.size))
	n := p.length(map[*rule]int64{})
	a.Check(n >= 0, 1, "pattern may not have fixed length")
	a.Check(!p.captures, 1, "pattern have captures")
	a.Check(n <= math.MaxUint8, 1, "pattern too long to look behind")
	return node(pattern{kind: kindBehind, a: p, n: int32(n)})
}

func byteRanges(a *arguments) *pattern {
	var set charset
	for n := 1; n <= len(a.List); n++ {
		ends := a.String(n)
		a.Check(len(ends) == 2, n, "range must have two characters")
		set = set.or(inRanges(ends))
	}
	return oneOf(set)
}

func codePointRange(a *arguments) *pattern {
	first, last := uint64(a.Long(1)), uint64(a.Long(2))
	a.Check(first <= last, 2, "empty range")
	a.Check(last <= unicode.MaxRune, 2, "invalid code point")
	return codePoints(int32(first), int32(last))
}

func (m *module) matchFunction(args []values.Value) ([]values.Value, error) {
	a := m.arguments(args)
	p, subject := a.object(1), a.String(2)
	at := offset(a.OptionalLong(3, 1), subject)
	if a.Err != nil {
		return nil, a.Err
	}
	return m.match(p, subject, at, args[min(3, len(args)):])
}

// offset turns a position, which counts from the end unless it is positive, into one from 0.
func offset(position int64, subject string) int {
	n := int64(len(subject))
	if position > 0 {
		return int(min(position-1, n))
	}
	return int(n + max(position, -n))
}

func (m *module) typeOf(args []values.Value) ([]values.Value, error) {
	a := m.arguments(args)
	if asObject(a.At(1)) == nil {
		return a.Returning(values.Value{})
	}
	return a.Returning(values.String("pattern"))
}

func (m *module) setMaxStack(args []values.Value) ([]values.Value, error) {
	a := m.arguments(args)
	n := a.Long(1)
	if a.Check(0 < n && n <= math.MaxInt32/100, 1, "out of range"); a.Err == nil {
		m.maxStack = int(n)
	}
	return a.Returning()
}

func (m *module) locale(args []values.Value) ([]values.Value, error) {
	a, t := m.arguments(args), m.rt.Heap.NewTable(0, len(classes))
	if !a.At(1).IsNil() {
		t = a.Table(1)
	}
	for _, class := range classes {
		if a.Err != nil {
			return nil, a.Err
		}
		a.Err = m.rt.SetField(t, class.name, m.wrap(oneOf(inRanges(class.ranges))))
	}
	return a.Returning(t.Value())
}

func (m *module) debugOnly([]values.Value) ([]values.Value, error) {
	return nil, m.rt.Errorf("function only implemented in debug mode")
}
