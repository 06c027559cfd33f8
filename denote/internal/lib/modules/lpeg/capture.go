package lpeg

import (
	"math"
	"slices"

	"denote/denote/internal/lib"
	"denote/values"
)

type captureKind uint8

const (
	captureSimple       captureKind = iota + 1 // C(p)
	captureArgument                            // Carg(n)
	captureBack                                // Cb(key)
	captureConstant                            // Cc(...)
	captureFold                                // Cf(p, f)
	captureGroup                               // Cg(p)
	captureNamed                               // Cg(p, key)
	capturePosition                            // Cp()
	captureSubstitution                        // Cs(p)
	captureTable                               // Ct(p)
	captureString                              // p / "text"
	captureNumber                              // p / n
	captureQuery                               // p / table
	captureFunction                            // p / f
	captureAccumulator                         // p % f
	captureMatchTime                           // Cmt(p, f)
)

const (
	maxDepth       = 200 // as in LPeg
	fuelPerCapture = 4
	tooDeep        = "subcapture nesting too deep"
)

// kindAt is the kind of a mark's capture. One that was made at match time is a constant.
func (m *matcher) kindAt(i int32) captureKind {
	if c := m.marks[i].capture; c >= 0 {
		return m.captures[c].capture
	}
	return captureConstant
}

func (m *matcher) constantAt(i int32) values.Value { return m.captures[m.marks[i].capture].constant() }

func (m *matcher) push(v values.Value) { m.values = append(m.values, v) }

// pushMatch pushes the text that a mark matched.
func (m *matcher) pushMatch(i int32) error {
	start, end := int(m.marks[i].start), int(m.marks[i].end)
	m.push(values.Substring(m.subject, start, end))
	return m.rt.Reserve(end - start)
}

// evaluateAll pushes the values of the outermost marks from i up to end, and counts them.
func (m *matcher) evaluateAll(i, end int32) (int, error) {
	base := len(m.values)
	for ; i < end; i = m.marks[i].after {
		if err := m.evaluate(i); err != nil {
			return 0, err
		}
	}
	return len(m.values) - base, nil
}

// nested pushes the values of the marks inside i, or if they have none its
// text, and returns them.
func (m *matcher) nested(i, end int32) ([]values.Value, error) {
	n, err := m.evaluateAll(i+1, end)
	if n == 0 && err == nil {
		n, err = 1, m.pushMatch(i)
	}
	return m.values[len(m.values)-n:], err
}

// evaluate pushes the values of a mark.
func (m *matcher) evaluate(i int32) (err error) {
	if m.depth > maxDepth {
		return m.rt.Errorf(tooDeep)
	} else if err := m.spend(fuelPerCapture); err != nil {
		return err
	}
	k := &m.marks[i]
	if k.capture < 0 {
		return m.pushAll(m.made[^k.capture].values)
	}
	m.depth++
	switch c := m.captures[k.capture]; c.capture {
	case captureSimple:
		err = m.simple(i)
	case captureArgument:
		if int(c.n) > len(m.extra) {
			return m.rt.Errorf("reference to absent extra argument #%d", c.n)
		}
		m.push(m.extra[c.n-1])
	case captureBack:
		err = m.back(i, c.constant())
	case captureConstant:
		err = m.pushAll(c.constants.own)
	case captureFold:
		err = m.fold(i, c.constant())
	case captureGroup:
		_, err = m.nested(i, k.after)
	case capturePosition:
		m.push(m.rt.Whole(int64(k.start) + 1))
	case captureSubstitution, captureString:
		err = m.pushText(i)
	case captureTable:
		err = m.table(i)
	case captureNumber:
		err = m.numbered(i, int(c.n))
	case captureQuery:
		err = m.query(i, c.constant())
	case captureFunction:
		err = m.function(i, c.constant())
	case captureAccumulator:
		err = m.accumulate(i, c.constant())
	}
	m.depth--
	return err
}

func (m *matcher) pushAll(list []values.Value) error {
	for _, v := range list { //nolint:staticcheck // quicker than a copy, for so few
		m.values = append(m.values, v)
	}
	return m.spend(len(list))
}

// C(p) is the text of p, and then its values.
func (m *matcher) simple(i int32) error {
	if m.marks[i].after == i+1 {
		return m.pushMatch(i)
	}
	n, err := m.evaluateAll(i+1, m.marks[i].after)
	if err != nil {
		return err
	}
	err = m.pushMatch(i)
	last := len(m.values) - 1
	m.values = slices.Insert(m.values[:last], last-n, m.values[last])
	return err
}

// Cb(key) is the values of the last complete outermost group with that key.
func (m *matcher) back(i int32, key values.Value) error {
	encloses := func(j int32) bool { return j == noMark || m.marks[j].after > i }
	for j := i - 1; j >= 0; j-- {
		if encloses(j) {
			continue
		}
		for !encloses(m.marks[j].parent) {
			j = m.marks[j].parent
		}
		if m.kindAt(j) == captureNamed && values.Equal(m.constantAt(j), key) {
			m.burnt += int(i-j) / bytesPerFuel
			_, err := m.nested(j, m.marks[j].after)
			return err
		}
	}
	return m.rt.Errorf("back reference '%s' not found", m.ruleName(key))
}

// Cf(p, f) is f(... f(f(c1, c2), c3) ..., cn) for the captures c of p.
func (m *matcher) fold(i int32, f values.Value) error {
	base, first, end := len(m.values), i+1, m.marks[i].after
	if first < end {
		if err := m.evaluate(first); err != nil {
			return err
		}
	}
	if len(m.values) == base {
		return m.rt.Errorf("no initial value for fold capture")
	}
	m.values = m.values[:base+1]
	for j := m.marks[first].after; j < end; j = m.marks[j].after {
		if err := m.evaluate(j); err != nil {
			return err
		} else if err := m.reduce(f, base); err != nil {
			return err
		}
	}
	return nil
}

// reduce replaces the values from base on by the first result of f for them.
func (m *matcher) reduce(f values.Value, base int) (err error) {
	m.values[base], err = m.rt.CallOne(f, m.values[base:]...)
	m.values = m.values[:base+1]
	return err
}

// Ct(p) is a table of the values of p, and of the first value of each named group.
func (m *matcher) table(i int32) error {
	items, names, end := 0, 0, m.marks[i].after
	for j := i + 1; j < end; j = m.marks[j].after {
		if m.kindAt(j) == captureNamed {
			names++
		} else {
			items++
		}
	}
	if err := m.rt.Reserve(min(items, values.MaxString/valueSize) * valueSize); err != nil {
		return err
	}
	const fewNames = 8 // many groups are likely to repeat theirs
	t, n := m.rt.Heap.NewTable(items, min(names, fewNames)), 0
	m.push(t.Value())
	for j, base := i+1, len(m.values); j < end; j, m.values = m.marks[j].after, m.values[:base] {
		if m.kindAt(j) == captureNamed {
			group, err := m.nested(j, m.marks[j].after)
			if err != nil {
				return err
			} else if key := m.constantAt(j); key.IsFloat() && math.IsNaN(key.Float()) {
				return lib.Throw("table index is NaN")
			}
			t.Set(m.constantAt(j), group[0])
		} else if err := m.evaluate(j); err != nil {
			return err
		} else {
			for _, v := range m.values[base:] {
				n++
				t.SetInt(n, v)
			}
		}
	}
	return nil
}

// p / n is the nth value of p, or nothing for 0.
func (m *matcher) numbered(i int32, n int) error {
	if n == 0 {
		return nil
	}
	base := len(m.values)
	list, err := m.nested(i, m.marks[i].after)
	if err != nil {
		return err
	} else if n > len(list) {
		return m.rt.Errorf("no capture '%d'", n)
	}
	m.values = append(m.values[:base], list[n-1])
	return nil
}

// p / t is t[the first value of p], or nothing if that is nil.
func (m *matcher) query(i int32, t values.Value) error {
	base := len(m.values)
	list, err := m.nested(i, m.marks[i].after)
	if err != nil {
		return err
	}
	v := t.Table().Index(list[0])
	if v.IsMiss() {
		v, err = m.rt.Evaluator.Index(t, list[0])
	}
	if m.values = m.values[:base]; !v.IsNil() {
		m.push(v)
	}
	return err
}

// p / f is the results of f for the values of p.
func (m *matcher) function(i int32, f values.Value) error {
	base := len(m.values)
	list, err := m.nested(i, m.marks[i].after)
	if err != nil {
		return err
	} else if list, err = m.rt.Evaluator.Call(f, list); err != nil {
		return err
	}
	m.values = m.values[:base]
	return m.pushAll(list)
}

// p % f replaces the last value by f(that value, the values of p).
func (m *matcher) accumulate(i int32, f values.Value) error {
	last := len(m.values) - 1
	if last < m.floor {
		return m.rt.Errorf("no previous value for accumulator capture")
	} else if _, err := m.nested(i, m.marks[i].after); err != nil {
		return err
	}
	return m.reduce(f, last)
}
