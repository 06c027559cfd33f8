// Package listing says where a debug hook's line and count events fall. In C
// Lua they follow from the instructions of a function, so this package lists
// those: for each its line and where it may jump, and nothing of what it does.
//
// A Cursor then follows a run through the listing. The engine tells it when a
// statement starts, when an operation that can call is over, and which way a
// test went. All that lies between those is the listing's to know.
package listing

import (
	"iter"
	"slices"

	"denote/syntax/lua"
	"denote/syntax/source"
)

// A Listing is the instructions of one function.
type Listing struct {
	code   []instruction
	starts map[lua.Node]int // of statements and conditions; nil is the final return
	points map[Point]int
}

type instruction struct {
	line   int32
	kind   kind
	starts bool // a statement or a condition
	when   bool // the outcome on which a test or a loop jumps
	to     *label
}

type kind uint8

const (
	plain     kind = iota
	operation      // may call, so the engine says when it is over
	test           // the engine says which way it goes
	loop           // likewise, but a jump that it lands on is still made
	jump
	leave // or go where the engine will say
)

// A label is the index of an instruction.
type label struct{ at int }

// A Point is an instruction that the engine reports, by the source that it is for.
type Point struct {
	source.Span
	Role Role
}

// A Role tells apart the points of one piece of source.
type Role uint8

// The roles. A for loop has a Test for each turn.
const (
	Value Role = iota
	Store
	Call
	Check // that a global is not defined yet
	Close // the normal end of the scope of a <close>
	Test
	// Retest is a Test that the engine makes of a value that is waiting. C Lua may
	// have passed it by, as when a decides `a and b`, or have made it already.
	Retest
	entry // a numeric loop's first test, after 5.1
)

// Lines returns the lines that have instructions, in order.
func (l *Listing) Lines() []int {
	lines := make([]int, len(l.code))
	for i, in := range l.code {
		lines[i] = int(in.line)
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// FirstLine returns the line of the first instruction.
func (l *Listing) FirstLine() int32 { return l.code[0].line }

// A Move is what the engine reports. The zero Move is none.
type Move struct {
	listing  *Listing
	from, to int // the instruction that is over, or one of the below, and the next

	ifAwaited bool
	instead   *Move // if that is the one awaited
}

const (
	starting = -1 // a statement
	entering = -2 // the function
)

// Exists reports whether the listing has anything to do with m.
func (m Move) Exists() bool { return m.listing != nil }

// Enter returns the move into the function.
func (l *Listing) Enter() Move { return Move{listing: l, from: entering} }

// Start returns the move into a statement or a condition.
func (l *Listing) Start(n lua.Node) Move {
	if at, ok := l.starts[n]; ok {
		return Move{listing: l, from: starting, to: at}
	}
	return Move{}
}

// Past returns the move on from a point, which if it is a test had this outcome.
func (l *Listing) Past(p Point, outcome bool) Move {
	retest := p.Role == Retest
	if retest {
		p.Role = Test
	}
	at, ok := l.points[p]
	if !ok {
		return Move{}
	}
	in := l.code[at]
	m := Move{listing: l, from: at, to: at + 1, ifAwaited: retest}
	if in.to != nil && in.when == outcome {
		m.to = in.to.at
	}
	if _, ok := l.points[Point{p.Span, entry}]; ok && p.Role == Test {
		m.instead = new(l.Past(Point{p.Span, entry}, outcome))
	}
	return m
}

// A Cursor is where a coroutine is in the listing of its running function.
type Cursor struct {
	Line    int32 // of the last instruction, or 0 if the next has an event on any line
	awaited *instruction

	// Turn goes once more round a loop in which the engine has nothing to report.
	Turn Move
}

// Follow makes a move, and goes on as far as it can without the engine. It
// yields the line of each instruction, and whether that has a line event. In a
// function without lines, only the first has, and the first after a jump back.
func (c *Cursor) Follow(m Move, lineless bool) iter.Seq2[int32, bool] {
	return func(yield func(int32, bool) bool) {
		code := m.listing.code
		if m.instead != nil && c.awaited == &code[m.instead.from] {
			m = *m.instead
		} else if m.ifAwaited && c.awaited != &code[m.from] {
			return
		}
		if c.awaited, c.Turn = nil, (Move{}); m.from == entering || m.from >= m.to {
			c.Line = 0
		} else if m.from != starting {
			c.Line = code[m.from].line
		}
		turned := false
		for at, first := m.to, m.from == starting; first || !code[at].starts; first = false {
			in, before := &code[at], c.Line
			if c.Line = in.line; !yield(in.line, before == 0 || in.line != before && !lineless) {
				return
			}
			switch {
			case in.kind == plain:
				at++
			case in.kind != jump:
				c.awaited = in
				return
			case in.to.at > at:
				at = in.to.at
			case turned:
				c.Turn = Move{listing: m.listing, from: at, to: in.to.at}
				return
			default:
				at, c.Line, turned = in.to.at, 0, true
			}
		}
	}
}
