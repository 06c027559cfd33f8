// Package pattern matches Lua's string patterns.
//
// A pattern has no alternatives and no repeated groups, so it compiles to a
// flat list of items. Which capture a parenthesis means is known beforehand,
// and each item leaves at most one choice to come back to: matching needs
// neither recursion nor allocation.
package pattern

import (
	"slices"
	"strings"
)

// MaxCaptures is the most captures that a pattern may have.
const MaxCaptures = 32

// A Fault says how a pattern is malformed, in Lua's words.
type Fault string

func (f Fault) Error() string { return string(f) }

type op uint8

const (
	opAccept   op = iota
	opOne         // x
	opLiteral     // a run of plain bytes
	opOptional    // x?
	opGreedy      // x* and x+
	opSpan        // the same, where giving bytes back cannot help what follows
	opLazy        // x-
	opOpen        // (
	opClose       // )
	opPosition    // ()
	opRepeat      // %1
	opBalance     // %bxy
	opFrontier    // %f[set]
	opEnd         // $
	opFault       // Lua reports a malformed item only if a match gets that far
)

type item struct {
	op      op
	capture uint8
	least   uint8  // repetitions: 1 for x+
	guarded bool   // what follows can only match at a byte in next
	all     bool   // set is every byte
	set     set    // x
	next    set    // see guarded
	text    string // the literal, the pair to balance, or the fault
}

// A Pattern is a compiled pattern. It is immutable.
type Pattern struct {
	source    string
	revised   bool
	items     []item
	anchored  bool
	captures  int
	positions uint32 // the captures written ()
	open      uint32 // the captures never closed
	guarded   bool   // a match can only start at a byte in first
	first     set
	prefix    string // every match starts with this
}

// Anchored reports whether p starts with ^.
func (p *Pattern) Anchored() bool { return p.anchored }

// Captures returns the number of captures in p.
func (p *Pattern) Captures() int { return p.captures }

// IsPosition reports whether capture i, from 0, is a position: ().
func (p *Pattern) IsPosition(i int) bool { return p.positions>>i&1 != 0 }

// IsUnfinished reports whether capture i lacks its closing parenthesis.
func (p *Pattern) IsUnfinished(i int) bool { return p.open>>i&1 != 0 }

// IsFinished reports whether every capture has its closing parenthesis.
func (p *Pattern) IsFinished() bool { return p.open == 0 }

// IsPlain reports whether string.find takes source for plain text.
func (c *Cache) IsPlain(source string) bool {
	for i := 0; i < len(source) && (source[i] != 0 || c.Revised); i++ {
		switch source[i] {
		case '^', '$', '*', '+', '?', '.', '(', '[', '%', '-':
			return false
		}
	}
	return true
}

// InvalidCapture is the fault of a % and a digit that name no finished capture.
func (p *Pattern) InvalidCapture(digit byte) Fault {
	if p.revised {
		return Fault("invalid capture index %" + string(rune(digit)))
	}
	return "invalid capture index"
}

// compile cannot fail: a malformed pattern gives a Fault when it is matched.
func compile(source string, revised bool) *Pattern {
	p, rest := &Pattern{source: source, revised: revised}, source
	if !revised {
		rest, _, _ = strings.Cut(source, "\x00")
	}
	rest, p.anchored = strings.CutPrefix(rest, "^")
	items := make([]item, 0, 16)
	for rest != "" {
		var it item
		it, rest = p.parseItem(rest)
		items = append(items, it)
	}
	p.items = slices.Clone(append(items, item{op: opAccept}))
	p.lookAhead()
	return p
}

func fault(message string) (item, string) { return item{op: opFault, text: message}, "" }

// parseItem returns the first item of s, and the text after it.
func (p *Pattern) parseItem(s string) (item, string) {
	switch {
	case s[0] == '(':
		return p.parseOpen(s)
	case s[0] == ')':
		for i := p.captures - 1; i >= 0; i-- {
			if p.IsUnfinished(i) {
				p.open &^= 1 << i
				return item{op: opClose, capture: uint8(i)}, s[1:]
			}
		}
		return fault("invalid pattern capture")
	case s == "$":
		return item{op: opEnd}, ""
	case strings.HasPrefix(s, "%b"):
		if len(s) < 4 && p.revised {
			return fault("malformed pattern (missing arguments to '%b')")
		} else if len(s) < 4 {
			return fault("unbalanced pattern")
		}
		return item{op: opBalance, text: s[2:4]}, s[4:]
	case strings.HasPrefix(s, "%f"):
		if !strings.HasPrefix(s, "%f[") {
			return fault("missing '[' after '%f' in pattern")
		}
		it, rest := p.parseClass(s[2:])
		if it.op == opOne {
			it.op = opFrontier
		}
		return it, rest
	case len(s) > 1 && s[0] == '%' && '0' <= s[1] && s[1] <= '9':
		i := int(s[1]) - '1'
		if i < 0 || i >= p.captures || p.IsUnfinished(i) {
			return fault(string(p.InvalidCapture(s[1])))
		}
		return item{op: opRepeat, capture: uint8(i)}, s[2:]
	}
	if n := literalLength(s); n > 1 {
		return item{op: opLiteral, text: s[:n]}, s[n:]
	}
	return quantify(p.parseClass(s))
}

func (p *Pattern) parseOpen(s string) (item, string) {
	if p.captures == MaxCaptures {
		return fault("too many captures")
	}
	i := uint8(p.captures)
	p.captures++
	if strings.HasPrefix(s, "()") {
		p.positions |= 1 << i
		return item{op: opPosition, capture: i}, s[2:]
	}
	p.open |= 1 << i
	return item{op: opOpen, capture: i}, s[1:]
}

// literalLength counts the bytes that open s and each stand for themselves, once.
func literalLength(s string) int {
	for i := range len(s) {
		switch s[i] {
		case '(', ')', '%', '.', '[', '$':
			return i
		case '*', '+', '-', '?':
			return i - 1
		}
	}
	return len(s)
}

// parseClass parses an item that matches one byte.
func (p *Pattern) parseClass(s string) (item, string) {
	switch s[0] {
	case '.':
		return item{op: opOne, set: everything, all: true}, s[1:]
	case '%':
		if len(s) == 1 {
			return fault("malformed pattern (ends with '%')")
		}
		return item{op: opOne, set: p.class(s[1])}, s[2:]
	case '[':
		first := 1
		if strings.HasPrefix(s, "[^") {
			first = 2
		}
		for i := first; i < len(s); i++ {
			if s[i] == '%' {
				i++
			} else if s[i] == ']' && i > first {
				return item{op: opOne, set: p.bracketed(s[1:i])}, s[i+1:]
			}
		}
		return fault("malformed pattern (missing ']')")
	}
	return item{op: opOne, set: single(s[0])}, s[1:]
}

// quantify applies to it the quantifier that opens rest, if one does.
func quantify(it item, rest string) (item, string) {
	if rest == "" {
		return it, rest
	}
	switch rest[0] {
	case '?':
		it.op = opOptional
	case '*':
		it.op = opGreedy
	case '+':
		it.op, it.least = opGreedy, 1
	case '-':
		it.op = opLazy
	default:
		return it, rest
	}
	return it, rest[1:]
}

// lookAhead works out, from the last item back, the bytes at which the rest of
// the pattern can match, so that hopeless starts and retreats are never tried.
func (p *Pattern) lookAhead() {
	var (
		first   set
		guarded bool // short of the subject's end, the rest fails at a byte not in first
		certain bool // the rest cannot fail
		prefix  string
	)
	for i := len(p.items) - 1; i >= 0; i-- {
		it := &p.items[i]
		it.next, it.guarded = first, guarded
		if it.op == opGreedy && (certain || guarded && !it.set.meets(first)) {
			it.op = opSpan
		}
		switch it.op {
		case opOpen, opClose, opPosition:
		case opAccept:
			certain = true
		case opLiteral:
			first, guarded, certain, prefix = single(it.text[0]), true, false, it.text
		case opBalance:
			first, guarded, certain, prefix = single(it.text[0]), true, false, ""
		case opOne, opFrontier:
			first, guarded, certain, prefix = it.set, true, false, ""
		case opEnd:
			first, guarded, certain = set{}, true, false
		case opOptional, opGreedy, opSpan, opLazy:
			first, prefix = first.union(it.set), ""
			if it.least > 0 {
				first, guarded, certain = it.set, true, false
			}
		case opRepeat, opFault:
			guarded, certain, prefix = false, false, ""
		}
	}
	if c, ok := first.only(); ok && guarded && prefix == "" {
		prefix = string([]byte{c})
	}
	p.first, p.guarded, p.prefix = first, guarded, prefix
}

// A Cache keeps recently used patterns compiled. Its zero value is ready for use.
type Cache struct {
	// Revised asks for the patterns of Lua 5.4: they may hold zero bytes and %g, and
	// their depth is limited. Set it first.
	Revised bool

	recent [256]*Pattern
	all    map[string]*Pattern
}

// Get returns the pattern that source spells. hash may be anything that equal
// sources mostly share, and others mostly do not.
func (c *Cache) Get(source string, hash uint8) *Pattern {
	if p := c.recent[hash]; p != nil && p.source == source {
		return p
	}
	return c.lookUp(source, hash)
}

func (c *Cache) lookUp(source string, hash uint8) *Pattern {
	const maxPatterns, maxLength = 512, 1024
	if p := c.recent[hash^1]; p != nil && p.source == source {
		return p
	} else if len(source) > maxLength {
		return compile(source, c.Revised)
	}
	p := c.all[source]
	if p == nil {
		if c.all == nil {
			c.all = map[string]*Pattern{}
		} else if len(c.all) == maxPatterns {
			clear(c.all)
		}
		p = compile(source, c.Revised)
		c.all[p.source] = p
	}
	if displaced := c.recent[hash]; displaced != nil {
		c.recent[hash^1] = displaced
	}
	c.recent[hash] = p
	return p
}
