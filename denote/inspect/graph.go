package inspect

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"unsafe"

	"denote/denote/evidence"
	"denote/denote/internal/lib"
	"denote/denote/internal/wiring"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// A graph collects the continuations that the engine makes of the functions of
// one file, each as it is first called.
type graph struct {
	wiring.Board[lib.Cont]
	file    *source.File
	applied map[lua.Stmt]lib.Application
}

func (g *graph) passes(k, next lib.Cont) { g.Passes(k, &next) }

// apply hears of a statement after those inside it.
func (g *graph) apply(a lib.Application) {
	span := a.Stmt.Location().Span
	if a.Chunk.Tree.File != g.file || span.Start == span.End {
		return
	}
	g.applied[a.Stmt] = a
	here := wiring.Place{Statement: g.heading(a.Stmt), Span: span, Function: g.order(a), At: span.Start}
	if _, last := ends(a.Function.Body); a.Stmt == last {
		g.passes(g.Follow(a.Next), g.end(a))
	}
	switch s := a.Stmt.(type) {
	case *lua.Do:
		g.passes(a.Start, a.Meaning)
		return
	case *lua.Repeat:
		if here.At = span.End; g.start(s.Body, nil) != nil {
			g.passes(a.Start, a.Meaning)
		}
		g.loop(a, here, "false", "true")
	case *lua.While, *lua.NumericFor, *lua.GenericFor:
		g.loop(a, here, "true", "false")
	case *lua.If:
		g.branches(a, s)
	case *lua.Break:
		g.Leaves(span, evidence.Break, "", a.Meaning)
	case *lua.Goto:
		g.Leaves(span, evidence.Goto, "", a.Meaning)
	case *lua.Return:
		g.Leaves(span, evidence.Return, "", g.end(a))
	default:
		g.Leaves(span, evidence.Next, "", a.Next)
	}
	g.Starts(a.Start, here)
}

// loop reports a loop's two exits. What its body goes on with is the loop's own test.
func (g *graph) loop(a lib.Application, here wiring.Place, again, done string) {
	body, endless := blocks(a.Stmt)[0], isEndless(a.Stmt)
	if _, last := ends(body); last != nil && endless { // it has no test, but a trace lists each turn
		g.passes(g.applied[last].Next, a.Start)
	} else if last != nil {
		g.Starts(g.applied[last].Next, here)
	}
	g.Leaves(here.Span, evidence.Next, again, g.start(body, a.Start))
	if !endless {
		g.Leaves(here.Span, evidence.Next, done, a.Next)
	}
}

func isEndless(s lua.Stmt) bool {
	if loop, ok := s.(*lua.While); ok {
		constant, ok := loop.Cond.(*lua.Bool)
		return ok && constant.Value
	}
	return false
}

func (g *graph) branches(a lib.Application, s *lua.If) {
	for i, clause := range s.Clauses {
		test := "true"
		if i > 0 {
			test = "elseif " + strconv.Itoa(i)
		}
		g.Leaves(s.Span, evidence.Next, test, g.start(clause.Body, a.Next))
	}
	g.Leaves(s.Span, evidence.Next, "false", g.start(*cmp.Or(s.Else, &lua.Block{}), a.Next))
}

// start returns the continuation that starts a block.
func (g *graph) start(b lua.Block, ifEmpty lib.Cont) lib.Cont {
	if first, _ := ends(b); first != nil {
		return g.applied[first].Start
	}
	return ifEmpty
}

// ends returns the first and last statements of a block, or nils. A label only names a continuation.
func ends(b lua.Block) (first, last lua.Stmt) {
	isLabel := func(s lua.Stmt) bool { _, ok := s.(*lua.Label); return ok }
	stmts := b.Stmts
	for len(stmts) > 0 && isLabel(stmts[0]) {
		stmts = stmts[1:]
	}
	for len(stmts) > 0 && isLabel(stmts[len(stmts)-1]) {
		stmts = stmts[:len(stmts)-1]
	}
	if len(stmts) == 0 {
		return nil, nil
	}
	return stmts[0], stmts[len(stmts)-1]
}

// end returns what stands for the continuation that the function's caller gave.
func (g *graph) end(a lib.Application) lib.Cont {
	k, name := lib.Cont(unsafe.Pointer(a.Function)), "end"
	if a.Function != a.Chunk.Tree.Main {
		name = "the caller"
	}
	g.Starts(k, wiring.Place{Statement: name, Function: g.order(a), At: math.MaxInt32})
	return k
}

// order puts the main chunk before the functions in it.
func (g *graph) order(a lib.Application) source.Pos {
	if a.Function == a.Chunk.Tree.Main {
		return -1
	}
	return a.Function.Start
}

// heading returns a statement without the statements in it.
func (g *graph) heading(s lua.Stmt) string {
	span := s.Location().Span
	if loop, ok := s.(*lua.Repeat); ok {
		return "until " + evidence.Quote(g.file, loop.Cond.Location().Span).Text
	}
	inner := blocks(s)
	if len(inner) == 0 {
		return evidence.Quote(g.file, span).Text
	}
	if len(inner[0].Stmts) > 0 {
		span.End = inner[0].Stmts[0].Location().Start
	}
	return strings.TrimSpace(strings.TrimSuffix(evidence.Quote(g.file, span).Text, "…"))
}
