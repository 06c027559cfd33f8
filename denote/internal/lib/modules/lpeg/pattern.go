package lpeg

import "denote/values"

// A pattern is a parsing expression. It never changes, so patterns share their parts.
type pattern struct {
	kind    kind
	capture captureKind // of a kindCapture
	traits

	a, b      *pattern // the operands
	set       *charset
	text      string
	n, last   int32 // a count or an index, or the ends of a range
	rule      *rule // what a call calls, or a grammar's first rule
	constants *pool

	// size counts nodes as if none were shared, and height bounds the depth of
	// any walk. Each stops growing just above its limit.
	size, height int32

	seen *outlook // once it has been asked for
}

type kind uint8

const (
	kindEmpty    kind = iota
	kindSet           // one byte of set
	kindText          // text, of two bytes or more
	kindAny           // n bytes, two or more
	kindRange         // a code point from n to last, in UTF-8
	kindSequence      // a * b
	kindChoice        // a + b
	kindStar          // a^0
	kindNot           // -a
	kindAnd           // #a
	kindBehind        // B(a), where a has length n
	kindCapture       // a capture of a
	kindVariable      // V(constant), outside a grammar
	kindCall          // the same inside one
	kindGrammar
)

// traits are what is known of a pattern whatever the subject. Nothing is known of a variable.
type traits struct {
	nullable   bool // it may succeed without consuming
	infallible bool // it always succeeds
	open       bool // it has a variable
	captures   bool // it has a capture
	effects    bool // it has a match-time capture
}

const (
	maxSize      = 1 << 24
	maxHeight    = 250_000 // Go's stack must hold a walk this deep
	maxConstants = 1<<16 - 1
	bytesPerNode = 48 // half of what it takes, since most are shared

	tooLarge = "pattern too large"
)

// A pool holds the Lua values of a pattern: its own, and its parts'.
type pool struct {
	own   []values.Value
	parts []*pool
	count int
}

func (p *pool) total() int {
	if p == nil {
		return 0
	}
	return p.count
}

func newPool(own []values.Value, parts ...*pool) *pool {
	p := &pool{own: own, parts: parts, count: len(own)}
	for _, part := range parts {
		p.count = min(p.count+part.total(), maxConstants+1)
	}
	return p
}

func (p *pool) join(q *pool) *pool {
	if p == nil || p == q {
		return q
	} else if q == nil {
		return p
	}
	return newPool(nil, p, q)
}

func (p *pool) each(visit func(values.Value)) {
	if p == nil {
		return
	}
	for _, v := range p.own {
		visit(v)
	}
	for _, part := range p.parts {
		part.each(visit)
	}
}

// constant is the Lua value that a variable or a capture was made with.
func (p *pattern) constant() values.Value { return p.constants.own[0] }

// excess returns why p is too large to use, or "".
func (p *pattern) excess() string {
	switch {
	case p.constants.total() > maxConstants:
		return "too many Lua values in pattern"
	case p.size > maxSize || p.height > maxHeight:
		return tooLarge
	}
	return ""
}

// node completes p from its operands.
func node(p pattern) *pattern {
	p.size, p.height, p.traits = int32(1+len(p.text)/bytesPerNode), 1, traits{}
	for _, operand := range [...]*pattern{p.a, p.b} {
		if operand != nil {
			p.size, p.height = min(p.size+operand.size, maxSize+1), max(p.height, min(operand.height, maxHeight)+1)
			p.open, p.captures, p.effects = p.open || operand.open, p.captures || operand.captures, p.effects || operand.effects
		}
	}
	if p.constants == nil && p.b != nil {
		p.constants = p.a.constants.join(p.b.constants)
	} else if p.constants == nil && p.a != nil {
		p.constants = p.a.constants
	}
	var a, b traits
	if p.a != nil {
		a = p.a.traits
	}
	if p.b != nil {
		b = p.b.traits
	}
	p.nullable, p.infallible = p.succeeds(a, b)
	p.open = p.open || p.kind == kindVariable
	p.captures = p.captures || p.kind == kindCapture
	p.effects = p.effects || p.capture == captureMatchTime
	return &p
}

// succeeds gives two traits of p from those of its operands.
func (p *pattern) succeeds(a, b traits) (nullable, infallible bool) {
	switch p.kind {
	case kindEmpty, kindStar:
		return true, true
	case kindSequence:
		return a.nullable && b.nullable, a.infallible && b.infallible
	case kindChoice:
		return a.nullable || b.nullable, a.infallible || b.infallible
	case kindNot, kindBehind:
		return true, false
	case kindAnd:
		return true, a.infallible
	case kindCapture:
		return a.nullable, a.infallible && p.capture != captureMatchTime
	}
	return false, false
}

func empty() *pattern          { return node(pattern{kind: kindEmpty}) }
func oneOf(s charset) *pattern { return node(pattern{kind: kindSet, set: &s}) }

func (p *pattern) isFalse() bool { return p.kind == kindSet && p.set.isEmpty() }

func literal(text string) *pattern {
	switch len(text) {
	case 0:
		return empty()
	case 1:
		return oneOf(among(text))
	}
	return node(pattern{kind: kindText, text: text})
}

// anyBytes is P(n).
func anyBytes(n int) *pattern {
	switch {
	case n < 0:
		return not(anyBytes(-n))
	case n == 0:
		return empty()
	case n == 1:
		return oneOf(allBytes())
	}
	return node(pattern{kind: kindAny, n: int32(n)})
}

func codePoints(first, last int32) *pattern {
	if last < 0x80 {
		return oneOf(between(byte(first), byte(last)))
	}
	return node(pattern{kind: kindRange, n: first, last: last})
}

func sequence(a, b *pattern) *pattern {
	if a.isFalse() || b.kind == kindEmpty {
		return a
	} else if a.kind == kindEmpty {
		return b
	}
	return node(pattern{kind: kindSequence, a: a, b: b})
}

func choice(a, b *pattern) *pattern {
	switch {
	case a.kind == kindSet && b.kind == kindSet:
		return oneOf(a.set.or(*b.set))
	case a.infallible || b.isFalse():
		return a
	case a.isFalse():
		return b
	}
	return node(pattern{kind: kindChoice, a: a, b: b})
}

func difference(a, b *pattern) *pattern {
	if a.kind == kindSet && b.kind == kindSet {
		return oneOf(a.set.without(*b.set))
	}
	return node(pattern{kind: kindSequence, a: not(b), b: a})
}

func not(a *pattern) *pattern { return node(pattern{kind: kindNot, a: a}) }
func and(a *pattern) *pattern { return node(pattern{kind: kindAnd, a: a}) }

// exactly is a sequence of n copies of a.
func exactly(a *pattern, n int) *pattern {
	if n == 0 {
		return empty()
	}
	half := exactly(a, n/2)
	if n%2 == 0 {
		return sequence(half, half)
	}
	return sequence(a, sequence(half, half))
}

// atLeast is a^n, where a is not nullable.
func atLeast(a *pattern, n int) *pattern {
	return sequence(exactly(a, n), node(pattern{kind: kindStar, a: a}))
}

// atMost is a^-n.
func atMost(a *pattern, n int) *pattern {
	nothing := empty()
	p := nothing
	for range n {
		p = node(pattern{kind: kindChoice, a: node(pattern{kind: kindSequence, a: a, b: p}), b: nothing})
	}
	return p
}

func variable(name values.Value) *pattern {
	return node(pattern{kind: kindVariable, constants: newPool([]values.Value{name})})
}

// captured is a capture of a, with the Lua values that say what to make of it.
func captured(kind captureKind, a *pattern, constants ...values.Value) *pattern {
	p := pattern{kind: kindCapture, capture: kind, a: a}
	if len(constants) > 0 {
		p.constants = newPool(constants, a.constants)
	}
	return node(p)
}

// indexed is a capture that picks its nth value from somewhere.
func indexed(kind captureKind, a *pattern, n int) *pattern {
	return node(pattern{kind: kindCapture, capture: kind, a: a, n: int32(n)})
}

// length returns how many bytes each match of p takes, or -1 if they may differ.
// It notes that of each rule in known.
func (p *pattern) length(known map[*rule]int64) int64 {
	switch p.kind {
	case kindEmpty, kindNot, kindAnd, kindBehind:
		return 0
	case kindSet:
		if p.isFalse() {
			return 0
		}
		return 1
	case kindText:
		return int64(len(p.text))
	case kindAny:
		return int64(p.n)
	case kindRange:
		if width(p.n) == width(p.last) {
			return int64(width(p.n))
		}
	case kindSequence:
		if a, b := p.a.length(known), p.b.length(known); a >= 0 && b >= 0 {
			return min(a+b, values.MaxString)
		}
	case kindChoice:
		if a := p.a.length(known); a == p.b.length(known) {
			return a
		}
	case kindCapture:
		if p.capture != captureMatchTime {
			return p.a.length(known)
		}
	case kindCall, kindGrammar:
		if _, met := known[p.rule]; !met {
			known[p.rule] = -1 // should it recur
			known[p.rule] = p.rule.body.length(known)
		}
		return known[p.rule]
	}
	return -1
}

// width is the length of a code point in UTF-8. Unlike package utf8, it allows surrogates.
func width(c int32) int {
	switch {
	case c < 0x80:
		return 1
	case c < 0x800:
		return 2
	case c < 0x10000:
		return 3
	}
	return 4
}
