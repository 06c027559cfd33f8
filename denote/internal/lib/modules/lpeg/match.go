package lpeg

import (
	"slices"

	"denote/denote/internal/lib"
	"denote/denote/internal/numeric"
	"denote/values"
)

// defaultMaxStack is also the least limit that has any effect.
const defaultMaxStack = 400

const frameSize, markSize, valueSize = 16, 20, 16

// match returns the captures of p on the subject from an offset, or else the
// position after the match, or nil. They are valid until the next match.
func (mod *module) match(p *object, subject string, at int, extra []values.Value) ([]values.Value, error) {
	if p.program == nil {
		if err := mod.compile(p); err != nil {
			return nil, err
		}
	}
	if mod.busy == len(mod.matchers) {
		mod.matchers = append(mod.matchers, &matcher{module: mod})
	}
	m := mod.matchers[mod.busy]
	m.program, m.pool, m.subject, m.extra = p.program, p.constants, subject, extra
	m.pc, m.at, m.top, m.open, m.depth, m.nesting = startAddress, at, 0, noMark, 0, 0
	m.stack, m.marks, m.values, m.text = m.stack[:min(len(m.stack), mod.stackLimit())], m.marks[:0], m.values[:0], m.text[:0]
	mod.busy++
	err := m.finish()
	mod.busy--
	results := m.values
	m.release()
	return results, err
}

func (mod *module) stackLimit() int { return max(mod.maxStack, defaultMaxStack) - 1 }

func (mod *module) compile(p *object) error {
	if p.open {
		return mod.rt.Errorf("rule '%s' used outside a grammar", mod.ruleName(p.firstVariable()))
	} else if err := mod.rt.ReserveMany(int64(p.size), 2*bytesPerNode); err != nil {
		return err
	} else if err := mod.rt.Spend(int(p.size)); err != nil {
		return err
	}
	p.program = compile(p.pattern)
	return nil
}

// release lets go of the subject, and of whatever a large match has made room for.
func (m *matcher) release() {
	const keep = 1 << 20 // bytes
	m.subject, m.extra, m.made = "", nil, nil
	if m.bytes() > keep {
		*m = matcher{module: m.module}
	}
}

func (m *matcher) bytes() int {
	return cap(m.stack)*frameSize + cap(m.marks)*markSize + cap(m.values)*valueSize + cap(m.text)
}

// finish runs the program to its end, and leaves the results in m.values.
func (m *matcher) finish() error {
	for {
		why, fuel := m.run()
		err := m.spend(tank - fuel)
		if err != nil {
			return err
		}
		switch why {
		case haltMatched:
			if _, err = m.evaluateAll(0, int32(len(m.marks))); len(m.values) == 0 {
				m.push(m.rt.Whole(int64(m.at) + 1))
			} else if err == nil && len(m.values) > maxResults {
				return m.rt.Errorf("stack overflow (too many captures)")
			}
			return err
		case haltFailed:
			m.push(values.Value{})
			return nil
		case haltStackFull:
			if len(m.stack) >= m.stackLimit() {
				return m.rt.Errorf("backtrack stack overflow (current limit is %d)", m.maxStack)
			}
			m.stack, err = grown(m.rt, m.stack, frameSize)
			m.stack = m.stack[:min(cap(m.stack), m.stackLimit())]
		case haltMarksFull:
			m.marks, err = grown(m.rt, m.marks, markSize)
		case haltMatchTime:
			err = m.matchTime()
		}
		if err != nil {
			return err
		}
	}
}

// grown returns a list with room for as many more items, of this size.
func grown[T any](rt *lib.Runtime, list []T, size int) ([]T, error) {
	if err := rt.ReserveMany(2*int64(len(list)), size); err != nil {
		return list, err
	}
	return slices.Grow(list, max(len(list), 32)), nil
}

// spend counts work against the limits.
func (mod *module) spend(fuel int) error {
	if mod.burnt += fuel; mod.burnt < tank {
		return nil
	}
	return mod.poll()
}

func (mod *module) poll() error {
	steps := mod.burnt / fuelPerStep
	mod.burnt = 0
	if err := mod.rt.Spend(steps); err != nil {
		return err
	}
	return mod.rt.Hold(0)
}

// A made capture is what a match-time function returned besides its verdict.
type made struct {
	mark   int32
	values []values.Value
}

const maxResults, maxMade = 999_900, 1<<15 - 1

// matchTime ends the innermost capture by calling its function, whose results replace it.
func (m *matcher) matchTime() error {
	i := m.open
	k := &m.marks[i]
	k.end = int32(m.at)
	m.push(values.String(m.subject))
	m.push(m.rt.Whole(int64(m.at) + 1))
	m.floor = len(m.values)
	m.forget(int32(len(m.marks)))
	_, err := m.nested(i, int32(len(m.marks)))
	if m.floor = 0; err != nil {
		return err
	}
	results, err := m.rt.Evaluator.Call(m.captures[k.capture].constant(), m.values)
	m.values, m.marks, m.open = m.values[:0], m.marks[:i], k.parent
	if m.forget(i); err != nil {
		return err
	} else if len(results) == 0 || !results[0].Truth() {
		m.pc = failAddress
		return nil
	} else if results[0].Type() != values.TypeBoolean {
		next := m.integer(results[0]) - 1
		if next < int64(m.at) || next > int64(len(m.subject)) {
			return m.rt.Errorf("invalid position returned by match-time capture")
		}
		m.at = int(next)
	}
	if len(results) > maxMade {
		return m.rt.Errorf("too many results in match-time capture")
	} else if len(results) > 1 {
		m.marks = append(m.marks, mark{^int32(len(m.made)), k.start, int32(m.at), k.parent, i + 1})
		m.made = append(m.made, made{i, slices.Clone(results[1:])})
	}
	return m.spend(len(results))
}

// forget drops the latest made captures that are not among the first n marks.
func (m *matcher) forget(n int32) {
	for last := len(m.made) - 1; last >= 0; last-- {
		if i := m.made[last].mark; i < n && m.marks[i].capture == ^int32(last) {
			return
		}
		m.made[last], m.made = made{}, m.made[:last]
	}
}

// integer converts as the C API does, which gives 0 for anything but an integer.
func (mod *module) integer(v values.Value) int64 {
	x, ok := numeric.Coerce(mod.rt.Version, v)
	if ok && !mod.rt.Heap.Integers {
		return lib.ToLong(x.Float())
	} else if n, whole := numeric.ToInteger(x); ok && whole {
		return n
	}
	return 0
}

// References visits what the matches in progress hold, for the collector.
func (mod *module) References(visit func(values.Value)) (bytes int) {
	visit(mod.meta.Value())
	for _, m := range mod.matchers[:mod.busy] {
		m.pool.each(visit)
		for _, v := range m.values {
			visit(v)
		}
		for _, c := range m.made {
			for _, v := range c.values {
				visit(v)
			}
			bytes += (2 + len(c.values)) * valueSize
		}
		bytes += m.bytes()
	}
	return bytes
}
