package while

import (
	"math/big"

	"denote/props/quick"
	syntax "denote/syntax/while"
)

// A generator draws trees over so few names that they often clash.
type generator struct {
	*quick.Source
	annotated bool // draw annotations, and the forms that only they may use
	asserting bool // within one

	extended bool // draw the extensions, but for these:
	choosing bool // or
	parallel bool // par
	calling  bool // call, where p and q are declared
	finite   bool // assign only small numbers
}

func pick[T any](g generator, choices ...T) T { return choices[quick.Uniform(g.Source, len(choices))] }

func (g generator) chance(oneIn int) bool { return quick.Uniform(g.Source, oneIn) == oneIn-1 }

// variables returns the names in use. y1 is what substitution would first rename y to.
func variables() []string { return []string{"x", "y", "z", "y1"} }

func (g generator) variable() string  { return pick(g, variables()...) }
func (g generator) exception() string { return pick(g, exceptions()...) }

func exceptions() []string { return []string{"e", "f", syntax.DivByZero} }

// natural draws a small number, or one near where an int64 overflows.
func (g generator) natural() *big.Int {
	n := big.NewInt(int64(quick.Uniform(g.Source, 8)))
	if g.chance(8) {
		n.Add(n, new(big.Int).Lsh(big.NewInt(1), pick[uint](g, 32, 62, 63, 64))).Sub(n, big.NewInt(4))
	}
	return n
}

func (g generator) integer() *big.Int {
	n := g.natural()
	if g.chance(3) {
		n.Neg(n)
	}
	return n
}

func (g generator) state() map[string]*big.Int {
	state := map[string]*big.Int{}
	for _, x := range variables() {
		state[x] = g.integer()
	}
	return state
}

// weight returns w if a production is allowed, and otherwise 0.
func weight(allowed bool, w int) int {
	if allowed {
		return w
	}
	return 0
}

func (g generator) aexp(depth int) syntax.Aexp {
	deep := depth > 0
	extra := weight(deep && g.asserting, 3)
	switch quick.Weighted(g.Source, 8, 12, weight(deep, 24), weight(deep, 3), weight(deep, 7), weight(depth > 1, 1), extra, extra) {
	case 0:
		return &syntax.Num{Value: g.natural()}
	case 1:
		return &syntax.Var{Name: g.variable()}
	case 2:
		return &syntax.Arith{Op: g.arithOp(), Left: g.aexp(depth - 1), Right: g.aexp(depth - 1)}
	case 3:
		return &syntax.Neg{Operand: g.aexp(depth - 1)}
	case 4:
		return &syntax.Let{Name: g.variable(), Value: g.aexp(depth - 1), Body: g.aexp(depth - 1)}
	case 5: // a chain too long for the continuation style to nest
		chain := g.aexp(0)
		for range 18 {
			chain = &syntax.Arith{Op: pick(g, syntax.Add, syntax.Sub, syntax.Mul), Left: chain, Right: g.aexp(0)}
		}
		return chain
	case 6:
		return &syntax.Conditional{Cond: g.bexp(depth - 1), Then: g.aexp(depth - 1), Else: g.aexp(depth - 1)}
	default:
		return &syntax.Call{Name: "g", Args: []syntax.Aexp{g.aexp(depth - 1), g.aexp(depth - 1)}}
	}
}

func (g generator) arithOp() syntax.ArithOp {
	return []syntax.ArithOp{syntax.Add, syntax.Sub, syntax.Mul, syntax.Div, syntax.Mod}[quick.Weighted(g.Source, 5, 5, 3, 1, 1)]
}

func (g generator) bexp(depth int) syntax.Bexp {
	deep := depth > 0
	extra := weight(deep && g.asserting, 2)
	switch quick.Weighted(g.Source, 1, 8, weight(deep, 2), weight(deep, 4), extra, extra) {
	case 0:
		return &syntax.Bool{Value: g.chance(2)}
	case 1:
		op := pick(g, syntax.Eq, syntax.Le, syntax.Ne, syntax.Lt, syntax.Ge, syntax.Gt)
		return &syntax.Compare{Op: op, Left: g.aexp(depth - 1), Right: g.aexp(depth - 1)}
	case 2:
		return &syntax.Not{Operand: g.bexp(depth - 1)}
	case 3:
		return &syntax.Logic{Op: pick(g, syntax.And, syntax.Or), Left: g.bexp(depth - 1), Right: g.bexp(depth - 1)}
	case 4:
		return &syntax.Logic{Op: syntax.Implies, Left: g.bexp(depth - 1), Right: g.bexp(depth - 1)}
	default:
		return &syntax.Quantified{Quantifier: pick(g, syntax.Forall, syntax.Exists), Name: g.variable(), Body: g.bexp(depth - 1)}
	}
}

func (g generator) expr(depth int) syntax.Node {
	if g.chance(3) {
		return g.bexp(depth)
	}
	return g.aexp(depth)
}

// annotation draws an assertion, or none.
func (g generator) annotation() syntax.Bexp {
	if !g.annotated || !g.chance(2) {
		return nil
	}
	g.asserting = true
	return g.bexp(3)
}

func (g generator) stmt(depth int) syntax.Stmt {
	deep := depth > 0
	switch quick.Weighted(g.Source, 1, 10, 2, weight(deep, 8), weight(deep, 5), weight(deep, 5), weight(deep, 6), weight(g.extended, 3+6*depth)) {
	case 0:
		return &syntax.Skip{}
	case 1:
		return &syntax.Assign{Name: g.variable(), Value: g.value(pick(g, 1, 2, 3))}
	case 2:
		if g.extended && !g.chance(3) { // or few runs would get far
			return &syntax.Skip{}
		}
		return &syntax.Raise{Exception: g.exception()}
	case 3:
		return g.seq(depth - 1)
	case 4:
		return &syntax.If{Cond: g.bexp(2), Then: g.stmt(depth - 1), Else: g.stmt(depth - 1)}
	case 5:
		return g.loop(depth - 1)
	case 6:
		return g.handle(depth - 1)
	default:
		return g.extension(depth)
	}
}

// handle draws a block whose parts often end by raising, or few handlers would run.
func (g generator) handle(depth int) *syntax.Handle {
	raising := func(e string) syntax.Stmt {
		if g.chance(3) {
			return &syntax.Seq{Stmts: []syntax.Stmt{g.stmt(depth), &syntax.Raise{Exception: e}}}
		}
		return g.stmt(depth)
	}
	e := g.exception()
	return &syntax.Handle{Body: raising(e), Exception: e, Handler: raising(g.exception())}
}

func (g generator) seq(depth int) *syntax.Seq {
	stmts := []syntax.Stmt{g.stmt(depth)}
	for more := true; more; more = len(stmts) < 5 && g.chance(2) {
		if a := g.annotation(); a != nil {
			stmts = append(stmts, &syntax.Assert{Cond: a})
		}
		stmts = append(stmts, g.stmt(depth))
	}
	return &syntax.Seq{Stmts: stmts}
}

// loop draws a loop that most often counts, since one of pure chance seldom
// runs for a few turns and stops.
func (g generator) loop(depth int) *syntax.While {
	loop := &syntax.While{Cond: g.bexp(1), Invariant: g.annotation(), Body: g.stmt(depth)}
	if g.annotated && g.chance(2) {
		loop.Variant = generator{Source: g.Source, annotated: true, asserting: true}.aexp(2)
	}
	if !g.chance(4) && (!g.finite || g.chance(2)) {
		counter := &syntax.Var{Name: g.variable()}
		next := &syntax.Arith{Op: syntax.Add, Left: counter, Right: &syntax.Num{Value: big.NewInt(1)}}
		loop.Cond = &syntax.Compare{Op: syntax.Lt, Left: counter, Right: &syntax.Num{Value: big.NewInt(pick[int64](g, 3, 6, 9))}}
		loop.Body = &syntax.Seq{Stmts: []syntax.Stmt{loop.Body, &syntax.Assign{Name: counter.Name, Value: next}}}
	}
	return loop
}

// closed draws a statement that first sets most of its variables, and handles some exceptions.
func (g generator) closed() syntax.Stmt {
	var stmts []syntax.Stmt
	for _, x := range variables() {
		if quick.Weighted(g.Source, 1, 5) == 1 {
			stmts = append(stmts, &syntax.Assign{Name: x, Value: &syntax.Num{Value: g.integer()}})
		}
	}
	var body syntax.Stmt = &syntax.Seq{Stmts: append(stmts, g.seq(3).Stmts...)}
	for range quick.Uniform(g.Source, 3) {
		body = &syntax.Handle{Body: body, Exception: g.exception(), Handler: g.stmt(1)}
	}
	return body
}

func (g generator) program() *syntax.Program {
	p := &syntax.Program{Pre: g.annotation(), Body: g.stmt(4), Post: g.annotation()}
	p.Total = (p.Pre != nil || p.Post != nil) && g.chance(2)
	if g.annotated {
		inner := generator{Source: g.Source, annotated: true, asserting: true}
		// The lets close the body over the variables that are not parameters.
		zero := &syntax.Num{Value: new(big.Int)}
		body := &syntax.Let{Name: "z", Value: zero, Body: &syntax.Let{Name: "y1", Value: zero, Body: inner.aexp(2)}}
		p.Functions = []*syntax.Function{{Name: "g", Params: []string{"x", "y"}, Body: body}}
		if g.chance(2) {
			p.Functions[0].Decreases = &syntax.Var{Name: "x"}
		}
	}
	return p
}

// drawing returns the generator of a property whose cases draw makes.
func drawing[P any](draw func(generator) P) func(*quick.Source) P {
	return func(t *quick.Source) P { return draw(generator{Source: t}) }
}
