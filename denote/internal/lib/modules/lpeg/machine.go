package lpeg

import (
	"math"

	"denote/values"
)

// A matcher runs a program on a subject. Captures are only noted as it goes,
// and evaluated at the end, or when a match-time capture needs them.
type matcher struct {
	*module
	*program
	pool    *pool
	subject string
	extra   []values.Value // the arguments for Carg

	pc, at int
	stack  []frame // no longer than its limit
	top    int
	marks  []mark
	open   int32 // the innermost mark that has not ended, or noMark

	made   []made         // by match-time functions
	values []values.Value // the stack of capture evaluation
	text   []byte         // and that of the strings that it is building
	floor  int            // how many of values an accumulator cannot reach

	depth, nesting int // of the captures being evaluated to values, and to text
}

// A frame is a return address, or a place to backtrack to.
type frame struct{ pc, at, marks, open int32 }

const isReturn = -1 // as the position of a frame

// A mark is a capture that has matched. Those inside it come next in the list.
type mark struct {
	capture    int32 // its place in program.captures, or the complement of one in matcher.made
	start, end int32 // in the subject
	parent     int32
	after      int32 // the first mark that is not inside it
}

const noMark, unfinished = -1, math.MaxInt32

// A halt is why run returned.
type halt uint8

const (
	haltMatched halt = iota
	haltFailed
	haltTired // it has used its fuel
	haltStackFull
	haltMarksFull
	haltMatchTime
)

// Fuel counts instructions, and long stretches of the subject by their length.
const (
	tank         = 1 << 14
	fuelPerStep  = 16
	bytesPerFuel = 4
)

// run carries out instructions until it needs help. It calls nothing, which
// lets Go keep its variables in registers.
func (m *matcher) run() (why halt, fuel int) {
	code, subject, pc, at := m.code, m.subject, m.pc, m.at
	why = haltTired
loop:
	for fuel = tank; fuel > 0; fuel-- {
		in := &code[pc]
		pc++
		switch in.op {
		case opTake:
			if uint(at) < uint(len(subject)) && in.set.has(uint(subject[at])) {
				at++
			} else {
				pc = int(in.to)
			}
		case opText:
			text, i := m.texts[in.n], 0
			for rest := subject[at:]; i < len(text) && i < len(rest) && rest[i] == text[i]; {
				i++
			}
			if fuel -= i / bytesPerFuel; i == len(text) {
				at += i
			} else {
				pc = int(in.to)
			}
		case opAny:
			if len(subject)-at >= int(in.n) {
				at += int(in.n)
			} else {
				pc = int(in.to)
			}
		case opRange:
			if c, n := decode(subject[at:]); in.n <= c && c <= in.last && n == width(c) {
				at += n
			} else {
				pc = int(in.to)
			}
		case opTest:
			if !in.set.has(symbolAt(subject, at)) {
				pc = int(in.to)
			}
		case opSpan:
			from := at
			for set := in.set; uint(at) < uint(len(subject)) && set.has(uint(subject[at])); {
				at++
			}
			fuel -= int(uint(at-from) / bytesPerFuel)
		case opBehind:
			if at >= int(in.n) {
				at -= int(in.n)
			} else {
				pc = failAddress
			}
		case opJump:
			pc = int(in.to)
		case opCall:
			if m.top == len(m.stack) {
				pc, why = pc-1, haltStackFull
				break loop
			}
			m.stack[m.top] = frame{pc: int32(pc), at: isReturn}
			m.top++
			pc = int(in.to)
		case opReturn:
			m.top--
			pc = int(m.stack[m.top].pc)
		case opChoice:
			if !in.set.has(symbolAt(subject, at)) {
				pc = int(in.to)
			} else if m.top == len(m.stack) {
				pc, why = pc-1, haltStackFull
				break loop
			} else {
				m.stack[m.top] = frame{in.to, int32(at), int32(len(m.marks)), m.open}
				m.top++
			}
		case opCommit:
			m.top--
			pc = int(in.to)
		case opRewind:
			m.top--
			f := &m.stack[m.top]
			at, m.marks = int(f.at), m.marks[:f.marks]
		case opReject:
			m.top--
			fallthrough
		case opFail:
			for m.top--; m.top >= 0 && m.stack[m.top].at == isReturn; {
				m.top--
			}
			if m.top < 0 {
				why = haltFailed
				break loop
			}
			f := &m.stack[m.top]
			pc, at, m.open = int(f.pc), int(f.at), f.open
			m.marks = m.marks[:f.marks]
		case opOpen, opMark:
			n := len(m.marks)
			if n == cap(m.marks) {
				pc, why = pc-1, haltMarksFull
				break loop
			}
			m.marks = m.marks[:n+1]
			k := &m.marks[n]
			k.capture, k.start, k.end, k.parent, k.after = in.n, int32(at), int32(at), m.open, int32(n+1)
			if in.op == opOpen {
				k.after, m.open = unfinished, int32(n)
			}
		case opClose:
			k := &m.marks[m.open]
			k.end, k.after, m.open = int32(at), int32(len(m.marks)), k.parent
		case opMatchTime:
			why = haltMatchTime
			break loop
		case opEnd:
			why = haltMatched
			break loop
		}
	}
	m.pc, m.at = pc, at
	return why, fuel
}

func symbolAt(subject string, at int) uint {
	if uint(at) < uint(len(subject)) {
		return uint(subject[at])
	}
	return endSymbol
}

// decode returns the code point that s starts with, and how many bytes spell it, or 0 if none do.
func decode(s string) (c int32, n int) {
	if s == "" || s[0]&0xc0 == 0x80 {
		return 0, 0
	} else if s[0] < 0x80 {
		return int32(s[0]), 1
	}
	for n = 1; s[0]<<n&0x80 != 0; n++ {
		if n == len(s) || s[n]&0xc0 != 0x80 {
			return 0, 0
		}
		c = c<<6 | int32(s[n]&0x3f)
	}
	return c | int32(s[0]&(0x7f>>n))<<(6*(n-1)), n
}
