package tiny

import (
	"fmt"
	"math/big"

	"denote/props/quick"
	syntax "denote/syntax/tiny"
)

// programs generates programs that mostly run to their end: they first bind
// their variables, and most loops count down. Some go wrong in each possible way.
func programs(t *quick.Source) *syntax.Program {
	g := generator{t}
	var body syntax.Block
	for _, x := range []string{"x", "y", "z"} {
		body = append(body, &syntax.Assign{Name: x, Value: g.numeral()})
	}
	body = append(body, &syntax.Assign{Name: "f", Value: g.operator()})
	return &syntax.Program{Body: append(body, g.block(3)...)}
}

type generator struct{ *quick.Source }

func (g generator) pick(names ...string) string { return names[quick.Uniform(g.Source, len(names))] }

func (g generator) block(depth int) syntax.Block {
	var block syntax.Block
	for range quick.Uniform(g.Source, 3+depth) {
		block = append(block, g.instructions(depth)...)
	}
	return block
}

func (g generator) instructions(depth int) syntax.Block {
	switch quick.Weighted(g.Source, 24, 3, 1, 3*depth, min(depth, 1)) {
	case 0:
		return syntax.Block{&syntax.Assign{Name: g.pick("x", "y", "z"), Value: g.expr(3)}}
	case 1:
		return syntax.Block{&syntax.Assign{Name: g.pick("f", "f", "*", "<"), Value: g.operator()}}
	case 2:
		return syntax.Block{&syntax.Assign{Name: g.anyName(), Value: &syntax.Variable{Name: g.anyName()}}}
	case 3:
		return g.countedLoop(depth)
	}
	return syntax.Block{&syntax.While{Cond: g.expr(2), Body: g.block(depth - 1)}}
}

// countedLoop counts towards 0, from above or from below.
func (g generator) countedLoop(depth int) syntax.Block {
	counter, step := &syntax.Variable{Name: fmt.Sprint("i", depth)}, int64(1-2*quick.Uniform(g.Source, 2))
	count := &syntax.Assign{Name: counter.Name, Value: &syntax.Apply{Op: syntax.Variable{Name: "-"}, Left: counter, Right: number(step)}}
	return syntax.Block{
		&syntax.Assign{Name: counter.Name, Value: number(step * int64(quick.Uniform(g.Source, 4)))},
		&syntax.While{Cond: counter, Body: append(g.block(depth-1), count)},
	}
}

func (g generator) expr(depth int) syntax.Expr {
	switch quick.Weighted(g.Source, 30, 40, 1, 25*depth) {
	case 0:
		return g.numeral()
	case 1:
		return &syntax.Variable{Name: g.pick("x", "y", "z")}
	case 2:
		return &syntax.Variable{Name: g.anyName()}
	}
	op := *g.operator()
	switch quick.Weighted(g.Source, 80, 19, 1) {
	case 1:
		op.Name = "f"
	case 2:
		op.Name = g.anyName()
	}
	return &syntax.Apply{Op: op, Left: g.expr(depth - 1), Right: g.expr(depth - 1)}
}

func (g generator) operator() *syntax.Variable {
	return &syntax.Variable{Name: g.pick("+", "-", "*", "+", "-", "*", "<", "<=", "==", "/", "%")}
}

// anyName may be unbound, or hold the wrong sort of value.
func (g generator) anyName() string { return g.pick("x", "f", "u", "-", "*", ">") }

func (g generator) numeral() syntax.Expr {
	if quick.Weighted(g.Source, 15, 1) == 0 {
		return number([]int64{1, 2, 3, 5, 7, 10, -1, -2, -9, 0}[quick.Uniform(g.Source, 10)])
	}
	return &syntax.Number{Value: new(big.Int).Lsh(big.NewInt(1), uint(61+quick.Uniform(g.Source, 4)))}
}

func number(n int64) *syntax.Number { return &syntax.Number{Value: big.NewInt(n)} }
