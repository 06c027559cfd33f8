package pattern

import "strings"

// A Span is the part of a subject from Start up to End. A position capture has only Start.
type Span struct{ Start, End int }

// A choice is a repetition that could stop somewhere else.
type choice struct {
	item  int
	at    int // where it stops now
	floor int // the least that a greedy one may stop at
}

// A Matcher runs patterns, and holds the result of the last match. Its zero
// value is ready for use.
type Matcher struct {
	// Poll, if set, is called now and then with the work done since, roughly
	// in bytes looked at. An error ends the search.
	Poll func(work int) error

	Whole    Span
	Captures [MaxCaptures]Span

	choices []choice
	work    int // since the last poll
	err     error
}

const pollInterval = 1 << 16

// maxChoices is how deep the matcher of Lua 5.4 recurses. It does at each choice, at least.
const maxChoices = 200

// Find looks for the first match of p in subject that starts at or after from,
// or just at from if p is anchored. The error is a Fault, or Poll's.
func (m *Matcher) Find(p *Pattern, subject string, from int) (bool, error) {
	if p.anchored && p.guarded && uint(from) < uint(len(subject)) && !p.first.has(subject[from]) {
		return false, nil // as most tries of a lexer end
	}
	if m.work > pollInterval {
		if err := m.poll(); err != nil {
			return false, err
		}
	}
	for at := from; at <= len(subject); at++ {
		if p.guarded && !p.anchored {
			skipped := at
			at = p.nextStart(subject, at)
			m.work += at - skipped
		}
		if end := m.match(p, subject, at); end >= 0 {
			m.Whole = Span{at, end}
			m.work++
			return true, nil
		}
		if err := m.err; err != nil {
			m.err = nil
			return false, err
		}
		if p.anchored {
			break
		}
	}
	return false, nil
}

func (m *Matcher) poll() error {
	work := m.work
	if m.work = 0; m.Poll == nil {
		return nil
	}
	return m.Poll(work)
}

// nextStart skips the places where no match can start.
func (p *Pattern) nextStart(subject string, at int) int {
	if p.prefix != "" {
		if i := strings.Index(subject[at:], p.prefix); i >= 0 {
			return at + i
		}
		return len(subject)
	}
	for uint(at) < uint(len(subject)) && !p.first.has(subject[at]) {
		at++
	}
	return at
}

// match returns the end of the match that starts at s[at], or -1.
func (m *Matcher) match(p *Pattern, s string, at int) int {
	m.choices = m.choices[:0]
	items := p.items
	for pc := 0; ; pc++ {
		it := &items[pc]
		switch it.op {
		case opAccept:
			if len(m.choices) >= maxChoices && p.revised {
				m.err = Fault("pattern too complex")
				return -1
			}
			return at
		case opOne:
			if uint(at) < uint(len(s)) && it.set.has(s[at]) {
				at++
				continue
			}
		case opLiteral:
			m.work += len(it.text)
			if strings.HasPrefix(s[at:], it.text) {
				at += len(it.text)
				continue
			}
		case opOptional:
			if uint(at) < uint(len(s)) && it.set.has(s[at]) {
				if it.mayStop(s, at) {
					m.choices = append(m.choices, choice{pc, at + 1, at})
				}
				at++
			}
			continue
		case opGreedy, opSpan:
			floor, end := at+int(it.least), len(s)
			if !it.all {
				end = it.set.span(s, at)
				m.work += end - at
			}
			if end >= floor {
				if it.op == opGreedy && end > floor {
					m.choices = append(m.choices, choice{pc, end, floor})
				}
				at = end
				continue
			}
		case opLazy:
			if at = m.advance(it, s, at); at >= 0 {
				m.choices = append(m.choices, choice{item: pc, at: at})
				continue
			}
		case opOpen, opPosition:
			m.Captures[it.capture%MaxCaptures].Start = at
			continue
		case opClose:
			m.Captures[it.capture%MaxCaptures].End = at
			continue
		case opRepeat:
			if c := m.Captures[it.capture]; !p.IsPosition(int(it.capture)) {
				m.work += c.End - c.Start
				if strings.HasPrefix(s[at:], s[c.Start:c.End]) {
					at += c.End - c.Start
					continue
				}
			}
		case opBalance:
			if at = m.balance(s, at, it.text[0], it.text[1]); at >= 0 {
				continue
			}
		case opFrontier:
			if !it.set.has(byteAt(s, at-1)) && it.set.has(byteAt(s, at)) {
				continue
			}
		case opEnd:
			if at == len(s) {
				continue
			}
		case opFault:
			m.err = Fault(it.text)
			return -1
		}
		m.work += pc + 1
		if pc, at = m.retreat(items, s); at < 0 {
			return -1
		}
	}
}

// retreat takes the latest choice that is left. It returns the item that made
// it and where that item now stops, or -1 for the latter.
func (m *Matcher) retreat(items []item, s string) (pc, at int) {
	if m.work > pollInterval {
		if m.err = m.poll(); m.err != nil {
			return 0, -1
		}
	}
	for n := len(m.choices); n > 0; n-- {
		c := &m.choices[n-1]
		it := &items[c.item]
		at = -1
		if it.op != opLazy {
			for at = c.at - 1; at >= c.floor && !it.mayStop(s, at); {
				at--
			}
			m.work += c.at - at
		} else if c.at < len(s) && it.set.has(s[c.at]) {
			at = m.advance(it, s, c.at+1)
		}
		if at >= c.floor {
			c.at, m.choices = at, m.choices[:n]
			return c.item, at
		}
	}
	return 0, -1
}

// mayStop reports whether what follows it has a chance at s[at].
func (it *item) mayStop(s string, at int) bool { return !it.guarded || it.next.has(s[at]) }

// advance returns the first place from at where a lazy item may stop, or -1.
func (m *Matcher) advance(it *item, s string, at int) int {
	from := at
	for ; at < len(s) && !it.mayStop(s, at); at++ {
		if !it.set.has(s[at]) {
			m.work += at - from
			return -1
		}
	}
	m.work += at - from
	return at
}

// balance returns the end of the balanced text that starts at s[at], or -1.
func (m *Matcher) balance(s string, at int, left, right byte) int {
	if at >= len(s) || s[at] != left {
		return -1
	}
	depth := 1
	for i := at + 1; i < len(s); i++ {
		switch s[i] {
		case right:
			if depth--; depth == 0 {
				m.work += i - at
				return i + 1
			}
		case left:
			depth++
		}
	}
	m.work += len(s) - at
	return -1
}

// byteAt takes the subject to have a zero byte beyond each end.
func byteAt(s string, i int) byte {
	if uint(i) < uint(len(s)) {
		return s[i]
	}
	return 0
}
