package evidence

import "denote/syntax/source"

// A Continuation is a way out of a statement.
type Continuation string

// The continuations.
const (
	Next    Continuation = "next"
	Break   Continuation = "break"
	Return  Continuation = "return"
	Error   Continuation = "error"
	Handler Continuation = "handler"
	Goto    Continuation = "goto"
	Yield   Continuation = "yield"
	Call    Continuation = "call"
)

// A Transfer is a statement handing control to a continuation.
type Transfer struct {
	Number    int // from 1
	Statement string
	Span      source.Span // tells statements apart: one node of the graph a span
	Took      Continuation
	Detail    string // which one, or with what: "true", the exception, the label, the values
	State     []Part // what the continuation was given, which for a Call is the callee's; may be empty
	Depth     int    // of calls; 0 in the main program
}

// A Point is a continuation that a program is compiled to: the start of a
// statement, or the end of a function or of the program.
type Point struct {
	Statement string
	Span      source.Span // as in the statement's Transfers; empty for an end
	Exits     []Exit
}

// An Exit is a continuation that a statement was given, and may take.
type Exit struct {
	Took   Continuation
	Detail string // as in a Transfer that takes it, if there are several of a kind
	To     int    // an index of Points
}

// A Trace is the record of a run in continuation style, in the order that
// control moved. A conditional or a loop records its test, each time, as Next
// with the Detail "true" or "false"; and a sequence or a block, which only
// composes continuations, records nothing.
type Trace struct {
	Budget
	Transfers []Transfer

	// Points, if not nil, returns the graph that the program was compiled to, in
	// the order in which to draw it. Where that has no exit for a transfer, the
	// page draws an edge to the statement of the following one.
	Points func() []Point
}

// On reports whether t still takes entries.
func (t *Trace) On() bool { return t != nil && !t.Cut }

// Record adds a transfer, and numbers it.
func (t *Trace) Record(transfer Transfer) {
	if !t.On() || !t.admit() {
		return
	}
	transfer.Number = len(t.Transfers) + 1
	transfer.Statement = t.keepText(transfer.Statement)
	transfer.Detail = t.keepText(transfer.Detail)
	transfer.State = t.keep(transfer.State)
	t.Transfers = append(t.Transfers, transfer)
}

// earlier returns, for each transfer, the index of the one before it whose state
// belongs to the same call, or else of the one just before; -1 for the first.
func (t *Trace) earlier() []int {
	indices, latest := make([]int, len(t.Transfers)), map[int]int{}
	for i, transfer := range t.Transfers {
		depth := transfer.Depth
		if transfer.Took == Call {
			depth++
			delete(latest, depth)
		}
		before, ok := latest[depth]
		if !ok {
			before = i - 1
		}
		indices[i], latest[depth] = before, i
	}
	return indices
}
