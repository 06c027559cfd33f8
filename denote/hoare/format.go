package hoare

import (
	"slices"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/syntax/while"
)

// format returns a term as it would be written in an annotation. A long one is cut.
func format(t *logic.Term) string { return quote(written(t, evidence.MaxText)) }

// written returns the tree of a term, in which "…" stands for what is past so many nodes.
func written(t *logic.Term, nodes int) while.Node {
	f := &formatter{names: map[*logic.Term]string{}, budget: nodes}
	for _, v := range logic.Find(logic.Free, t) {
		f.taken = append(f.taken, v.Name)
	}
	if t.IsFormula() {
		return f.bexp(t)
	}
	return f.aexp(t)
}

// quote returns the text of a node, on one line.
func quote(n while.Node) string { return while.Abbreviate(n, evidence.MaxText) }

// A formatter turns terms back into trees.
type formatter struct {
	names  map[*logic.Term]string // of bound variables
	taken  []string
	budget int // of nodes, since a term's tree can be exponentially larger than it is
}

func spelling(op logic.Op) string {
	for _, r := range respelt {
		if r.op == op {
			return r.text
		}
	}
	return string(op)
}

func (f *formatter) aexp(t *logic.Term) while.Aexp {
	if f.budget--; f.budget < 0 {
		return &while.Var{Name: "…"}
	}
	switch t.Op {
	case logic.Numeral:
		if t.Value.Sign() < 0 {
			return &while.Neg{Operand: &while.Num{Value: t.Value.Neg().Big()}}
		}
		return &while.Num{Value: t.Value.Big()}
	case logic.Free:
		return &while.Var{Name: t.Name}
	case logic.Bound:
		return &while.Var{Name: f.names[t]}
	case logic.Neg:
		return &while.Neg{Operand: f.aexp(t.Args[0])}
	case logic.Ite:
		return &while.Conditional{Cond: f.bexp(t.Args[0]), Then: f.aexp(t.Args[1]), Else: f.aexp(t.Args[2])}
	case logic.Call:
		call := &while.Call{Name: t.Function.Name}
		for _, arg := range t.Args {
			call.Args = append(call.Args, f.aexp(arg))
		}
		return call
	}
	return &while.Arith{Op: while.ArithOp(spelling(t.Op)), Left: f.aexp(t.Args[0]), Right: f.aexp(t.Args[1])}
}

func (f *formatter) bexp(t *logic.Term) while.Bexp {
	switch f.budget--; {
	case f.budget < 0:
		return &while.Compare{Op: while.Eq, Left: f.aexp(t), Right: f.aexp(t)}
	case t.Op == logic.Constant:
		return &while.Bool{Value: t == logic.True}
	case t.Op == logic.Not:
		return &while.Not{Operand: f.bexp(t.Args[0])}
	case isEquivalence(t):
		return &while.Logic{Op: while.Iff, Left: f.bexp(t.Args[0].Args[0]), Right: f.bexp(t.Args[0].Args[1])}
	case t.Op == logic.And:
		return f.conjunction(nil, t, map[string]bool{})
	case t.IsComparison():
		return &while.Compare{Op: while.CompareOp(spelling(t.Op)), Left: f.aexp(t.Args[0]), Right: f.aexp(t.Args[1])}
	case t.IsQuantifier():
		name := t.Args[0].Name
		for slices.Contains(f.taken, name) {
			name += "'"
		}
		f.names[t.Args[0]], f.taken = name, append(f.taken, name)
		defer func() { f.taken = f.taken[:len(f.taken)-1] }()
		return &while.Quantified{Quantifier: while.Quantifier(t.Op), Name: name, Body: f.bexp(t.Args[1])}
	}
	return &while.Logic{Op: while.LogicOp(t.Op), Left: f.bexp(t.Args[0]), Right: f.bexp(t.Args[1])}
}

func isEquivalence(t *logic.Term) bool {
	if t.Op != logic.And || t.Args[0].Op != logic.Implies || t.Args[1].Op != logic.Implies {
		return false
	}
	there, back := t.Args[0].Args, t.Args[1].Args
	return there[0] == back[1] && there[1] == back[0]
}

// conjunction returns "left and t", grouped to the left so that it needs no
// brackets, and without the conjuncts that have been said.
func (f *formatter) conjunction(left while.Bexp, t *logic.Term, said map[string]bool) while.Bexp {
	if t.Op == logic.And && !isEquivalence(t) && f.budget > 0 {
		f.budget--
		return f.conjunction(f.conjunction(left, t.Args[0], said), t.Args[1], said)
	}
	conjunct := f.bexp(t)
	text := while.Format(conjunct)
	if said[text] {
		return left
	}
	said[text] = true
	return lower.All(left, conjunct)
}
