package inspect

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// An Environment is what a run leaves: the main chunk's locals, the globals that
// it set, and the objects that those reach. The zero value is ready for Watch.
type Environment struct {
	rt      *lib.Runtime
	locals  []lib.Binding
	names   map[uintptr]string // of the library's objects
	library []libraryTable     // the globals first
}

// A libraryTable is a table of the standard library as it was before the run.
type libraryTable struct {
	prefix string // "string."
	table  *values.Table
	before map[string]values.Value
}

// Watch returns inner, made to report to e.
func (e *Environment) Watch(inner evaluator) evaluator {
	return func(rt *lib.Runtime) lib.Evaluator {
		e.rt = rt
		return inner(rt)
	}
}

// Begin takes what the state now holds to be the library. Call it just before the run.
func (e *Environment) Begin() {
	e.rt.Observer.Finish = func(locals []lib.Binding) { e.locals = slices.Clone(locals) }
	e.locals, e.library = nil, nil
	e.names = map[uintptr]string{e.rt.Globals.Value().Address(): "_G"}
	e.remember("", e.rt.Globals)
	for _, f := range fields(e.rt.Globals) {
		if f.value.IsTable() && f.value.Table() != e.rt.Globals {
			e.remember(f.key.Str()+".", f.value.Table())
		}
	}
}

func (e *Environment) remember(prefix string, t *values.Table) {
	before := map[string]values.Value{}
	for _, f := range fields(t) {
		name := f.name(&lib.Addresses{Version: e.rt.Version})
		before[name] = f.value
		if isObject(f.value) && e.names[f.value.Address()] == "" {
			e.names[f.value.Address()] = strings.Replace(prefix+name, ".[", "[", 1)
		}
	}
	e.library = append(e.library, libraryTable{prefix, t, before})
}

type field struct{ key, value values.Value }

// fields lists a table: booleans, numbers and strings in order, then objects as pairs does.
func fields(t *values.Table) []field {
	var list []field
	for k, v := range t.All {
		list = append(list, field{k, v})
	}
	slices.SortStableFunc(list, func(a, b field) int {
		switch order := cmp.Compare(a.key.Type(), b.key.Type()); {
		case order != 0 || isObject(a.key):
			return order
		case a.key.IsNumber():
			return cmp.Compare(a.key.Float(), b.key.Float())
		default:
			return cmp.Compare(a.key.String(), b.key.String())
		}
	})
	return list
}

type shower interface{ Show(values.Value) string }

func (f field) name(s shower) string {
	if f.key.IsString() && lua.IsName(f.key.Str()) {
		return f.key.Str()
	}
	return "[" + s.Show(f.key) + "]"
}

// A survey numbers objects as it meets them, and counts the references to each.
type survey struct {
	*Environment
	addresses  lib.Addresses
	references map[uintptr]int
}

func (s *survey) Show(v values.Value) string {
	if isObject(v) {
		if name := s.names[v.Address()]; name != "" {
			return "builtin " + name
		}
		s.references[v.Address()]++
	}
	return s.addresses.Show(v)
}

func (s *survey) line(b *strings.Builder, name string, v values.Value) {
	b.WriteString("  " + name + " = " + s.Show(v) + "\n")
}

// String shows the environment, an entry a line. Each object is listed once,
// with the number of entries that refer to it, so a cycle prints finitely.
func (e *Environment) String() string {
	s := &survey{Environment: e, addresses: lib.Addresses{Version: e.rt.Version}, references: map[uintptr]int{}}
	var locals, globals, b strings.Builder
	for _, local := range e.locals {
		s.line(&locals, local.Name, local.Value)
	}
	for _, t := range e.library {
		s.changes(&globals, t)
	}
	var contents []string
	for i := 0; i < len(s.addresses.Objects); i++ { //nolint:intrange // listing an object may add to them
		contents = append(contents, s.contents(s.addresses.Objects[i]))
	}
	const none = "  (none)\n"
	b.WriteString("locals\n" + cmp.Or(locals.String(), none) + "globals\n" + cmp.Or(globals.String(), none))
	for i, v := range s.addresses.Objects {
		count := "1 reference"
		if n := s.references[v.Address()]; n > 1 {
			count = fmt.Sprintf("%d references", n)
		}
		fmt.Fprintf(&b, "%s%s, %s\n%s", s.addresses.Show(v), s.signature(v), count, contents[i])
	}
	return b.String()
}

// changes lists what the program has set, or removed, in a table of the library.
func (s *survey) changes(b *strings.Builder, t libraryTable) {
	removed := maps.Clone(t.before)
	for _, f := range fields(t.table) {
		name := f.name(s)
		if old, ok := t.before[name]; !ok || !values.Equal(old, f.value) {
			s.line(b, strings.Replace(t.prefix+name, ".[", "[", 1), f.value)
		}
		delete(removed, name)
	}
	for _, name := range slices.Sorted(maps.Keys(removed)) {
		s.line(b, t.prefix+name, values.Value{})
	}
	if meta := t.table.Meta(); meta != nil {
		s.line(b, t.prefix+"(metatable)", meta.Value())
	}
}

// upvalues is the part of lib.Debugger that both evaluators have.
type upvalues interface {
	Upvalue(f *values.Function, n int) (name string, v values.Value)
}

func (s *survey) contents(v values.Value) string {
	var b strings.Builder
	switch v.Type() {
	case values.TypeTable:
		for _, f := range fields(v.Table()) {
			s.line(&b, f.name(s), f.value)
		}
		if meta := v.Table().Meta(); meta != nil {
			s.line(&b, "(metatable)", meta.Value())
		}
	case values.TypeFunction:
		f := v.Function()
		closures, ok := s.rt.Evaluator.(upvalues)
		if _, tree := s.rt.Evaluator.Source(f); ok && tree != nil {
			for n := range tree.Upvalues {
				if name, value := closures.Upvalue(f, n+1); !isUsualEnv(s.rt, name, value) {
					s.line(&b, "upvalue "+name, value)
				}
			}
			if f.Env != s.rt.Globals && !s.rt.Version.HasEnv() {
				s.line(&b, "(environment)", f.Env.Value())
			}
		}
	default:
	}
	return b.String()
}

// signature returns a closure's parameters, and where it is defined.
func (s *survey) signature(v values.Value) string {
	if !v.IsFunction() {
		return ""
	}
	chunk, tree := s.rt.Evaluator.Source(v.Function())
	if tree == nil {
		return " made by the library"
	}
	var params []string
	for _, p := range tree.Params {
		params = append(params, p.Name)
	}
	if tree.Rest != nil {
		params = append(params, "..."+tree.Rest.Name)
	} else if tree.Vararg {
		params = append(params, "...")
	}
	return fmt.Sprintf("(%s) at %s:%d", strings.Join(params, ", "), chunk.ID, tree.Line)
}
