package while

import (
	"math/big"

	"denote/props/quick"
	syntax "denote/syntax/while"
)

// extension draws a statement that is not of Exc.
func (g generator) extension(depth int) syntax.Stmt {
	deep := depth > 0
	switch quick.Weighted(g.Source, 2, 1, 1, weight(g.calling, 14), weight(deep, 4), weight(deep, 4), weight(deep, 4),
		weight(deep, 12), weight(deep && g.choosing, 12), weight(deep && g.parallel, 8)) {
	case 0:
		return &syntax.Check{Cond: g.likely()}
	case 1:
		return &syntax.Assume{Cond: g.likely()}
	case 2:
		return &syntax.If{Cond: g.likely(), Then: &syntax.Skip{}, Else: &syntax.Abort{}}
	case 3:
		return &syntax.Invoke{Name: pick(g, "p", "q")}
	case 4:
		h := g.handle(depth - 1)
		return &syntax.Try{Body: h.Body, Handler: h.Handler}
	case 5:
		loop := g.loop(depth - 1)
		return &syntax.Repeat{Body: loop.Body, Cond: &syntax.Not{Operand: loop.Cond}, Invariant: loop.Invariant, Variant: loop.Variant}
	case 6:
		return &syntax.For{Name: g.variable(), From: g.residue(), To: g.residue(), Invariant: g.annotation(), Body: g.stmt(depth - 1)}
	case 7:
		return g.block(depth - 1)
	case 8:
		return &syntax.Choice{Left: g.stmt(depth - 1), Right: g.stmt(depth - 1)}
	default:
		return &syntax.Par{Left: g.stmt(depth - 1), Right: g.stmt(depth - 1)}
	}
}

func num(n int64) *syntax.Num { return &syntax.Num{Value: big.NewInt(n)} }

func seq(stmts ...syntax.Stmt) *syntax.Seq { return &syntax.Seq{Stmts: stmts} }

// likely draws a condition that mostly holds.
func (g generator) likely() syntax.Bexp {
	return &syntax.Logic{Op: syntax.Or, Left: g.bexp(1), Right: g.bexp(1)}
}

// residue draws an expression whose value is from 0 to 2.
func (g generator) residue() syntax.Aexp {
	return &syntax.Arith{Op: syntax.Mod, Left: g.aexp(1), Right: num(3)}
}

// block draws one whose variables and procedures have the names of those around it.
func (g generator) block(depth int) *syntax.Block {
	b := &syntax.Block{}
	for range pick(g, 1, 1, 2, 0) {
		b.Vars = append(b.Vars, &syntax.Local{Name: g.variable(), Value: g.value(1)})
	}
	names := pick(g, nil, []string{"p"}, []string{"q"}, []string{"q", "p"})
	if !g.calling && names != nil || names == nil && b.Vars == nil {
		names, g.calling = []string{"p", "q"}, true
	}
	for _, name := range names {
		b.Procs = append(b.Procs, &syntax.Procedure{Name: name, Body: g.procedureBody(min(depth, 2))})
	}
	if b.Body = g.stmt(depth); g.calling && g.chance(2) {
		b.Body = seq(&syntax.Invoke{Name: pick(g, "p", "q")}, b.Body)
	}
	return b
}

// procedureBody draws a body that either calls nothing, or mostly counts its calls down.
func (g generator) procedureBody(depth int) syntax.Stmt {
	if !g.chance(2) {
		g.calling = false
		return g.stmt(depth)
	}
	if g.chance(6) {
		return g.stmt(depth)
	}
	fuel := &syntax.Var{Name: "fuel"}
	spend := &syntax.Assign{Name: fuel.Name, Value: &syntax.Arith{Op: syntax.Add, Left: fuel, Right: num(1)}}
	return &syntax.If{
		Cond: &syntax.Compare{Op: syntax.Lt, Left: fuel, Right: num(pick[int64](g, 3, 3, 12))},
		Then: seq(spend, &syntax.Invoke{Name: pick(g, "p", "q")}, g.stmt(depth)), Else: g.stmt(0),
	}
}

// scoped draws a statement in which two variables and two procedures are declared
// again and again. It calls only callees.
func (g generator) scoped(depth int, callees ...string) syntax.Stmt {
	deep := depth > 0
	switch quick.Weighted(g.Source, 3, 5, weight(deep, 8), weight(deep, 6), weight(deep, 8), weight(deep, 1)) {
	case 0:
		return g.mark()
	case 1:
		return &syntax.Invoke{Name: pick(g, callees...)}
	case 2:
		return seq(g.scoped(depth-1, callees...), g.scoped(depth-1, callees...))
	case 3:
		return &syntax.Block{Vars: []*syntax.Local{{Name: pick(g, "x", "y"), Value: g.mark().Value}}, Body: seq(g.scoped(depth-1, callees...), g.mark())}
	case 4:
		p, q := &syntax.Procedure{Name: "p", Body: g.mark()}, &syntax.Procedure{Name: "q", Body: g.scoped(min(depth, 2), "p")}
		procs := pick(g, []*syntax.Procedure{p}, []*syntax.Procedure{q}, []*syntax.Procedure{q, p})
		return &syntax.Block{Procs: procs, Body: g.scoped(depth-1, callees...)}
	default:
		return &syntax.Try{Body: seq(g.scoped(depth-1, callees...), &syntax.Raise{Exception: "e"}), Handler: g.mark()}
	}
}

// mark draws an assignment whose effect no later one wipes out.
func (g generator) mark() *syntax.Assign {
	x := pick(g, "x", "y", "z")
	tripled := &syntax.Arith{Op: syntax.Mul, Left: &syntax.Var{Name: x}, Right: num(3)}
	other := &syntax.Arith{Op: syntax.Add, Left: &syntax.Var{Name: pick(g, "x", "y")}, Right: num(pick[int64](g, 1, 2, 5, 7))}
	return &syntax.Assign{Name: x, Value: &syntax.Arith{Op: syntax.Add, Left: tripled, Right: other}}
}

// value draws the right side of an assignment.
func (g generator) value(depth int) syntax.Aexp {
	if g.finite {
		return g.residue()
	}
	return g.aexp(depth)
}
