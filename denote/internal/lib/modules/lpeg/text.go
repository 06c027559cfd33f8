package lpeg

import (
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

// The captures that make strings write them at the end of matcher.text, so
// that one inside another is never copied.

// maxNesting bounds how deep they go, which LPeg leaves to C's stack.
const maxNesting = 100_000

func (m *matcher) write(text string) (err error) {
	if m.text, err = m.rt.Extend(m.text, text); err != nil {
		return err
	}
	return m.spend(1 + len(text)/lib.BytesPerStep)
}

func (m *matcher) writeMatch(start, end int32) error { return m.write(m.subject[start:end]) }

// pushText pushes the string of a substitution or a string capture.
func (m *matcher) pushText(i int32) error {
	if m.kindAt(i) == captureSubstitution {
		if m.marks[i].after == i+1 {
			return m.pushMatch(i)
		}
	} else if format := m.constantAt(i); strings.IndexByte(format.Str(), '%') < 0 {
		m.push(format)
		return nil
	}
	base := len(m.text)
	if _, err := m.writeValue(i, ""); err != nil {
		return err
	} else if err := m.rt.Reserve(len(m.text) - base); err != nil {
		return err
	}
	m.push(values.String(string(m.text[base:])))
	m.text = m.text[:base]
	return nil
}

// writeValue writes the first value of a mark, and reports whether it has one.
// The role is what a message calls it.
func (m *matcher) writeValue(i int32, role string) (written bool, err error) {
	switch kind := m.kindAt(i); kind {
	case captureSubstitution, captureString:
		if m.nesting++; m.nesting > maxNesting {
			return false, m.rt.Errorf(tooDeep)
		} else if kind == captureString {
			err = m.format(i)
		} else {
			err = m.substitute(i)
		}
		m.nesting--
		return true, err
	case captureAccumulator:
		return false, m.rt.Errorf("invalid context for an accumulator capture")
	}
	base := len(m.values)
	if err := m.evaluate(i); err != nil || len(m.values) == base {
		return false, err
	}
	v := m.values[base]
	if m.values = m.values[:base]; !lib.IsText(v) {
		return false, m.rt.Errorf("invalid %s value (a %s)", role, v.Type())
	}
	return true, m.write(m.rt.Text(v))
}

// Cs(p) is the text of p, with the value of each capture in place of what that matched.
func (m *matcher) substitute(i int32) error {
	k := &m.marks[i]
	at := k.start
	for j := i + 1; j < k.after; j = m.marks[j].after {
		if err := m.writeMatch(at, m.marks[j].start); err != nil {
			return err
		}
		written, err := m.writeValue(j, "replacement")
		if at = m.marks[j].start; err != nil {
			return err
		} else if written {
			at = m.marks[j].end
		}
	}
	return m.writeMatch(at, k.end)
}

// p / "text" is the text, with the match of p for %0 and its nth capture for %n.
func (m *matcher) format(i int32) error {
	for rest := m.constantAt(i).Str(); ; rest = rest[1:] {
		plain, after, found := strings.Cut(rest, "%")
		if err := m.write(plain); err != nil || !found {
			return err
		} else if rest = after; rest == "" {
			rest = "\x00" // as LPeg has it
		}
		var err error
		if n := int(rest[0] - '0'); n <= 9 {
			err = m.writeNumbered(i, n)
		} else {
			err = m.write(rest[:1])
		}
		if err != nil {
			return err
		}
	}
}

// writeNumbered writes the nth capture inside i. A simple capture counts as
// its text and then those inside it, and any other as one.
func (m *matcher) writeNumbered(i int32, n int) error {
	isText := func(j int32) bool { return j == i || m.kindAt(j) == captureSimple }
	j := i
	for range n {
		if isText(j) {
			j++
		} else {
			j = m.marks[j].after
		}
		if j >= m.marks[i].after {
			return m.rt.Errorf("invalid capture index (%d)", n)
		}
	}
	if isText(j) {
		return m.writeMatch(m.marks[j].start, m.marks[j].end)
	}
	written, err := m.writeValue(j, "capture")
	if err == nil && !written {
		return m.rt.Errorf("no values in capture index %d", n)
	}
	return err
}
