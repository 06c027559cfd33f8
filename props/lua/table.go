package lua

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"denote/props/lua/internal/generate"
	"denote/props/quick"
	"denote/syntax/lua"
	"denote/values"
)

// A tableStep stores a value, or nil, at a run of keys of one of a few tables,
// which share their shapes and the caches that reach into them.
type tableStep struct {
	table      int
	family     keyFamily
	from, size int
	backwards  bool
	value      int // 0 is nil
	route      storeRoute
}

type keyFamily int

const (
	integerKeys keyFamily = iota
	nameKeys
	fractionKeys
	longKeys
	oddKeys
	keyFamilies
)

// A storeRoute is one of the ways that Table has to store.
type storeRoute int

const (
	bySet storeRoute = iota
	byShortcut
	byKind          // SetInt or SetString
	inPlace         // through Element or List, where their contracts allow
	asConstructor   // SetList
	whileTraversing // only keys that are present, as a loop over pairs may
	storeRoutes
)

const modelledTables = 3

func (f keyFamily) key(i int) values.Value {
	switch f {
	case integerKeys:
		return values.Int(i)
	case nameKeys:
		return values.String("k" + strconv.Itoa(i))
	case fractionKeys:
		return values.Number(float64(i) / 2)
	case longKeys:
		return values.String(strings.Repeat("long", i%12) + strconv.Itoa(i) + "tail")
	}
	odd := [...]values.Value{
		values.Bool(true), values.Bool(false), values.String(""), values.Number(math.Copysign(0, -1)),
		values.Number(math.Inf(1)), values.Number(1 << 53), values.Number(-1 << 63), values.Number(1 << 32),
		values.Number(1 << 63), values.Int(-1), values.String(generate.Alike()[0]), values.String(generate.Alike()[1]),
	}
	return odd[uint(i)%uint(len(odd))]
}

func (s tableStep) keys() []values.Value {
	keys := make([]values.Value, s.size)
	for i := range keys {
		if s.backwards {
			keys[s.size-1-i] = s.family.key(s.from + i)
		} else {
			keys[i] = s.family.key(s.from + i)
		}
	}
	return keys
}

func (s tableStep) stored() values.Value {
	if s.value == 0 {
		return values.Value{}
	}
	return values.Int(s.value)
}

func tableProperty() quick.Property[[]tableStep] {
	return quick.Property[[]tableStep]{
		Generate: drawTableSteps,
		Show:     showTableSteps,
		Check:    checkTableSteps,
	}
}

func drawTableSteps(t *quick.Source) []tableStep {
	steps := []tableStep{drawTableStep(t)}
	for len(steps) < 120 && quick.Uniform(t, 12) > 0 {
		steps = append(steps, drawTableStep(t))
	}
	return steps
}

func drawTableStep(t *quick.Source) tableStep {
	return tableStep{
		table:     quick.Weighted(t, 4, 1, 1),
		family:    keyFamily(quick.Weighted(t, 8, 6, 1, 1, 1)),
		from:      quick.Uniform(t, 1+quick.Uniform(t, 41)),
		size:      1 + quick.Uniform(t, 1+quick.Uniform(t, 40)),
		backwards: quick.Uniform(t, 4) == 3,
		value:     quick.Uniform(t, 3) * (1 + quick.Uniform(t, 9)),
		route:     storeRoute(quick.Uniform(t, int(storeRoutes))),
	}
}

func showTableSteps(steps []tableStep) string {
	var out strings.Builder
	for _, s := range steps {
		keys := make([]string, s.size)
		for i, k := range s.keys() {
			keys[i] = modelKey(k)
		}
		route := [...]string{"Set", "a shortcut", "SetInt or SetString", "Element or List", "SetList", "Set, during a traversal"}[s.route]
		fmt.Fprintf(&out, "for _, k in ipairs{%s} do t%d[k] = %s end -- by %s\n", strings.Join(keys, ", "), s.table, s.stored(), route)
	}
	return out.String()
}

// modelKey spells a key so that equal keys, such as 0 and -0, have equal text.
func modelKey(k values.Value) string {
	switch {
	case k.IsString():
		return lua.Quote(k.Str())
	case k.IsNumber():
		return strconv.FormatFloat(k.Float()+0, 'g', -1, 64)
	}
	return k.String()
}

// A modelled table is a Table beside the map that it must behave as.
type modelled struct {
	table  *values.Table
	model  map[string]values.Value
	heap   *values.Heap
	fields map[string]*values.Field // shared by all the tables
}

func checkTableSteps(_ context.Context, steps []tableStep, _ *quick.Tally) error {
	heap := values.Heap{Integers: len(steps)%2 == 0}
	var tables [modelledTables]modelled
	fields := map[string]*values.Field{}
	for i := range tables {
		tables[i] = modelled{heap.NewTable(3*i, 5*i), map[string]values.Value{}, &heap, fields}
	}
	for n, s := range steps {
		err := tables[s.table].apply(s)
		for i := 0; i < len(tables) && err == nil; i++ {
			err = tables[i].verify(s.keys())
		}
		if err != nil {
			return fmt.Errorf("after line %d, %w", n+1, err)
		}
	}
	return nil
}

func (m modelled) field(k values.Value) *values.Field {
	if m.fields[k.Str()] == nil {
		field := values.NewField(k)
		m.fields[k.Str()] = &field
	}
	return m.fields[k.Str()]
}

func (m modelled) apply(s tableStep) error {
	if s.route == whileTraversing {
		return m.traverse(s.keys(), s.stored())
	}
	for _, k := range s.keys() {
		if !m.store(s.route, k, s.stored()) {
			return fmt.Errorf("the key %s was refused", modelKey(k))
		}
		m.note(k, s.stored())
	}
	return nil
}

// position returns the whole number that k is, or 0.
func position(k values.Value) int {
	if k.IsNumber() && math.Abs(k.Float()) < 1000 && k.Float() == math.Floor(k.Float()) {
		return int(k.Float())
	}
	return 0
}

// store takes a route if that is open to k and v, and otherwise Set.
func (m modelled) store(route storeRoute, k, v values.Value) bool {
	i := position(k)
	list, isList := m.table.List()
	element, isElement := m.table.Element(float64(i))
	switch {
	case route == byShortcut && k.IsString():
		return m.field(k).Set(m.table, v)
	case route == byShortcut:
		return m.table.Store(k, v)
	case route == byKind && k.IsString():
		m.table.SetString(k.Str(), v)
	case route == byKind && i != 0:
		m.table.SetInt(i, v)
	case route == inPlace && !v.IsNil() && isList && 0 < i && i <= len(list) && i%2 == 0:
		list[i-1] = v
	case route == inPlace && !v.IsNil() && isElement && !element.IsNil():
		*element = v
	case route == asConstructor && i > 0:
		m.table.SetList(i, []values.Value{v})
	case i != 0:
		return m.table.Set(m.heap.Whole(i), v)
	default:
		return m.table.Set(k, v)
	}
	return true
}

func (m modelled) note(k, v values.Value) {
	if m.model[modelKey(k)] = v; v.IsNil() {
		delete(m.model, modelKey(k))
	}
}

// traverse visits each entry as next does, and stores v in those with one of the keys.
func (m modelled) traverse(keys []values.Value, v values.Value) error {
	seen, size := map[string]bool{}, len(m.model)
	for k := (values.Value{}); ; {
		cursor, ok := m.table.After(k)
		if !ok {
			return fmt.Errorf("a traversal cannot go on from %s", modelKey(k))
		}
		var found values.Value
		if k, found, _ = m.table.Next(cursor); k.IsNil() {
			break
		}
		name := modelKey(k)
		if position(k) != 0 && k.IsInteger() != m.heap.Integers || seen[name] || found.IsNil() || !values.Equal(found, m.model[name]) {
			return fmt.Errorf("a traversal gives t[%s] = %s, which is wrong or repeated", name, found)
		}
		seen[name] = true
		for _, target := range keys {
			if values.Equal(k, target) {
				m.table.Set(k, v)
				m.note(k, v)
			}
		}
	}
	if len(seen) != size {
		return fmt.Errorf("a traversal gives %d of %d entries", len(seen), size)
	}
	return nil
}

// reads returns t[k] by each way that is open to k.
func (m modelled) reads(k values.Value) []values.Value {
	all := []values.Value{m.table.Get(k), m.table.Index(k)}
	if i := position(k); i != 0 {
		all = append(all, m.table.GetInt(i), m.table.Get(m.heap.Whole(i)))
	}
	if k.IsString() {
		if slot, ok := m.field(k).Slot(m.table); ok {
			all = append(all, *slot)
		}
		return append(all, m.field(k).Get(m.table), m.field(k).Raw(m.table), m.table.GetString(k.Str()))
	} else if !k.IsNumber() {
		return all
	}
	if element, ok := m.table.Element(k.Float()); ok {
		all = append(all, *element)
	}
	return all
}

func (m modelled) verify(keys []values.Value) error {
	for _, k := range keys {
		want := m.model[modelKey(k)]
		if slices.ContainsFunc(m.reads(k), func(got values.Value) bool { return !values.Equal(got, want) }) {
			return fmt.Errorf("some way to read t[%s] does not give %s", modelKey(k), want)
		}
	}
	has := func(i int) bool { return !m.model[modelKey(values.Int(i))].IsNil() }
	if n := m.table.Len(); n > 0 && !has(n) || has(n+1) {
		return fmt.Errorf("#t is %d, which is no border", n)
	}
	if list, ok := m.table.List(); ok && (has(len(list)+1) || slices.ContainsFunc(list, values.Value.IsNil)) {
		return fmt.Errorf("the list is given as %v", list)
	}
	return m.traverse(nil, values.Value{})
}
