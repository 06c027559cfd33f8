// Package cjson is the modules cjson and cjson.safe: the interface of Lua CJSON 2.1.
package cjson

import (
	"errors"
	"fmt"
	"math"

	"denote/denote/internal/lib"
	"denote/values"
)

// A module is one copy of cjson, with its own settings.
type module struct {
	rt   *lib.Runtime
	safe bool // a fault in the data is a result, and no error
	null values.Value

	convertSparse            choice
	sparseRatio, sparseSafe  int
	encodeDepth, decodeDepth int
	precision                int
	keepBuffer               choice // only reported: the state has one buffer for all
	encodeInvalid            choice
	decodeInvalid            choice

	names *nameCache
}

// A choice is a setting that is a boolean, or for one of them "null".
type choice int

const (
	off choice = iota
	on
	asNull
)

// maxDepth bounds every setting of depth, so that Go's stack holds.
const maxDepth = 100_000

// A fault is something wrong with the data.
type fault string

func (f fault) Error() string { return string(f) }

func faultf(format string, args ...any) error { return fault(fmt.Sprintf(format, args...)) }

// Open makes the module cjson.
func Open(rt *lib.Runtime) (values.Value, error) { return newModule(rt, false).table(), nil }

// OpenSafe makes the module cjson.safe.
func OpenSafe(rt *lib.Runtime) (values.Value, error) { return newModule(rt, true).table(), nil }

func newModule(rt *lib.Runtime, safe bool) *module {
	const nullKey = "cjson.null"
	if rt.Registry.GetString(nullKey).IsNil() {
		rt.Registry.SetString(nullKey, (&values.Userdata{Data: lib.Light{}, Env: rt.Globals}).Value())
	}
	return &module{
		rt: rt, safe: safe, null: rt.Registry.GetString(nullKey),
		sparseRatio: 2, sparseSafe: 10, encodeDepth: 1000, decodeDepth: 1000, precision: 14, keepBuffer: on, decodeInvalid: on,
	}
}

func (m *module) table() values.Value {
	t := m.rt.Functions([]lib.Builtin{
		m.conversion("encode", m.encode),
		m.conversion("decode", m.decodeValue),
		m.settings("encode_sparse_array", flag(&m.convertSparse), m.count(&m.sparseRatio, 0, math.MaxInt32), m.count(&m.sparseSafe, 0, math.MaxInt32)),
		m.settings("encode_max_depth", m.count(&m.encodeDepth, 1, math.MaxInt32)),
		m.settings("decode_max_depth", m.count(&m.decodeDepth, 1, math.MaxInt32)),
		m.settings("encode_number_precision", m.count(&m.precision, 1, 14)),
		m.settings("encode_keep_buffer", flag(&m.keepBuffer)),
		m.settings("encode_invalid_numbers", flag(&m.encodeInvalid, "null")),
		m.settings("decode_invalid_numbers", flag(&m.decodeInvalid)),
		{Name: "new", Call: func(args []values.Value) ([]values.Value, error) {
			return append(args[:0], newModule(m.rt, m.safe).table()), nil
		}},
	})
	t.SetString("null", m.null)
	t.SetString("_NAME", values.String("cjson"))
	t.SetString("_VERSION", values.String("2.1.0"))
	return t.Value()
}

// conversion defines encode or decode.
func (m *module) conversion(name string, convert func(values.Value) (values.Value, error)) lib.Builtin {
	return lib.Builtin{Name: name, Call: func(args []values.Value) ([]values.Value, error) {
		if len(args) != 1 {
			return nil, m.rt.ArgError(1, "expected 1 argument")
		}
		v, err := convert(args[0])
		if f, ok := errors.AsType[fault](err); ok && m.safe {
			return append(args[:0], values.Value{}, values.String(string(f))), nil
		} else if ok {
			return nil, m.rt.Errorf("%s", f)
		}
		return append(args[:0], v), err
	}}
}

func (m *module) decodeValue(v values.Value) (values.Value, error) {
	if lib.IsText(v) {
		return m.decode(m.rt.Text(v))
	} else if m.safe {
		return v, faultf("bad argument #1 to '?' (string expected, got %s)", m.rt.TypeName(v))
	}
	return v, m.rt.TypeError([]values.Value{v}, 1, "string")
}

// A setting is changed by argument n unless that is nil, and returns its value.
type setting func(a *lib.Arguments, n int) values.Value

// settings defines a function with one argument and one result for each setting.
func (m *module) settings(name string, list ...setting) lib.Builtin {
	return lib.Builtin{Name: name, Call: func(args []values.Value) ([]values.Value, error) {
		var a lib.Arguments
		a.Start(m.rt, args)
		a.Check(len(args) <= len(list), len(list)+1, "found too many arguments")
		results := make([]values.Value, len(list))
		for i, set := range list {
			results[i] = set(&a, i+1)
		}
		return results, a.Err
	}}
}

func (m *module) count(p *int, least, most int) setting {
	return func(a *lib.Arguments, n int) values.Value {
		value := a.OptionalInt(n, *p)
		if a.Check(least <= value && value <= most, 1, fmt.Sprintf("expected integer between %d and %d", least, most)); a.Err == nil {
			*p = value
		}
		return m.rt.Whole(int64(*p))
	}
}

func flag(p *choice, more ...string) setting {
	names := append([]string{"off", "on"}, more...)
	return func(a *lib.Arguments, n int) values.Value {
		value := off
		if a.At(n).Type() != values.TypeBoolean {
			value = choice(a.Option(n, names[*p], names...))
		} else if a.At(n).Truth() {
			value = on
		}
		if a.Err == nil {
			*p = value
		}
		if *p == asNull {
			return values.String("null")
		}
		return values.Bool(*p == on)
	}
}
