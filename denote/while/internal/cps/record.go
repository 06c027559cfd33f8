package cps

import (
	"denote/denote/evidence"
	"denote/denote/internal/wiring"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// A traceLog records a run, by wrapping continuations before it starts.
type traceLog struct {
	*evidence.Trace
	record *core.Record
	board  *wiring.Board[cont]
	named  map[syntax.Stmt]syntax.Stmt // the program's statements, by their translations to indices
}

func newLog(r *core.Record) traceLog {
	if r == nil {
		return traceLog{}
	}
	board := new(wiring.Board[cont])
	t := &evidence.Trace{Budget: r.Budget, Points: board.Points}
	r.Evidence = t
	return traceLog{t, r, board, map[syntax.Stmt]syntax.Stmt{}}
}

// pair lets the trace show statements as they were written, though it is their translations that run.
func (l traceLog) pair(written, translated syntax.Stmt) {
	if l.On() {
		originals := statements(written)
		for i, stmt := range statements(translated) {
			l.named[stmt] = originals[i]
		}
	}
}

func statements(program syntax.Stmt) (all []syntax.Stmt) {
	syntax.Inspect(program, func(n syntax.Node) bool {
		stmt, ok := n.(syntax.Stmt)
		if ok {
			all = append(all, stmt)
		}
		return ok
	})
	return all
}

// took returns k, made to record that stmt handed control to it.
func (l traceLog) took(stmt syntax.Stmt, way evidence.Continuation, detail string, k cont) cont {
	if !l.On() {
		return k
	}
	return l.recording(stmt, func() string { return l.heading(stmt) }, way, detail, k)
}

// declared is took for the declaration of a variable.
func (l traceLog) declared(x *syntax.Local, k cont) cont {
	if !l.On() {
		return k
	}
	return l.recording(x, func() string { return l.declaration(x) }, evidence.Next, "", k)
}

func (l traceLog) declaration(x *syntax.Local) string {
	return "var " + x.Name + " := " + l.record.Text(x.Value)
}

func (l traceLog) recording(n syntax.Node, text func() string, way evidence.Continuation, detail string, k cont) cont {
	l.leaves(n, way, detail, k)
	return func(t *thread) cont {
		if l.On() && !core.NoResult(t.err) {
			l.Record(evidence.Transfer{Statement: text(), Span: n.Span(), Took: way, Detail: detail, State: []evidence.Part{t.Part()}, Depth: t.calls})
		}
		return k
	}
}

// tested is took for the two ways out of a test.
func (l traceLog) tested(stmt syntax.Stmt, k1 *cont, k2 cont) (*cont, cont) {
	if !l.On() {
		return k1, k2
	}
	onTrue := l.took(stmt, evidence.Next, "true", l.through(k1, func(*thread) cont { return *k1 }))
	return &onTrue, l.took(stmt, evidence.Next, "false", k2)
}

// heading returns a statement without the statements in it.
func (l traceLog) heading(stmt syntax.Stmt) string {
	if written := l.named[stmt]; written != nil {
		stmt = written
	}
	switch stmt := stmt.(type) {
	case *syntax.If:
		return "if " + l.record.Text(stmt.Cond)
	case *syntax.While:
		return "while " + l.record.Text(stmt.Cond)
	case *syntax.Repeat:
		return "until " + l.record.Text(stmt.Cond)
	}
	return l.record.Text(stmt)
}

// concluded says why a run that err halted has no final state, and returns err.
func (l traceLog) concluded(err error) error {
	switch cause := core.Halted(err); {
	case l.Trace == nil || cause == "":
	case cause == core.Loops:
		l.Ending = "A continuation is given the same state again, so the answer is ⊥: " + string(cause) + "."
	default:
		l.Ending = "The rest of the program is dropped, and the answer says so: " + string(cause) + "."
	}
	return err
}
