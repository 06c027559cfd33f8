package while

import "slices"

// Inspect calls visit on n and then, if that returns true, on each part of n in
// the order of the text. It keeps its own stack, so a chain may be of any length.
func Inspect(n Node, visit func(Node) bool) {
	for pending := []Node{n}; len(pending) > 0; {
		last := len(pending) - 1
		n, pending = pending[last], pending[:last]
		if n != nil && visit(n) {
			pending = appendParts(pending, n)
			slices.Reverse(pending[last:])
		}
	}
}

func appendParts(parts []Node, n Node) []Node {
	switch n := n.(type) {
	case *Neg:
		return append(parts, n.Operand)
	case *Arith:
		return append(parts, n.Left, n.Right)
	case *Let:
		return append(parts, n.Value, n.Body)
	case *Conditional:
		return append(parts, n.Cond, n.Then, n.Else)
	case *Call:
		for _, arg := range n.Args {
			parts = append(parts, arg)
		}
	case *Compare:
		return append(parts, n.Left, n.Right)
	case *Not:
		return append(parts, n.Operand)
	case *Logic:
		return append(parts, n.Left, n.Right)
	case *Quantified:
		return append(parts, n.Body)
	case *Assign:
		return append(parts, n.Value)
	case *Seq:
		for _, s := range n.Stmts {
			parts = append(parts, s)
		}
	case *If:
		return append(parts, n.Cond, n.Then, n.Else)
	case *While:
		return append(parts, n.Cond, n.Invariant, n.Variant, n.Body)
	case *Handle:
		return append(parts, n.Body, n.Handler)
	case *Assert:
		return append(parts, n.Cond)
	case *Repeat:
		return append(parts, n.Body, n.Cond, n.Invariant, n.Variant)
	case *For:
		return append(parts, n.From, n.To, n.Invariant, n.Variant, n.Body)
	case *Check:
		return append(parts, n.Cond)
	case *Assume:
		return append(parts, n.Cond)
	case *Try:
		return append(parts, n.Body, n.Handler)
	case *Choice:
		return append(parts, n.Left, n.Right)
	case *Par:
		return append(parts, n.Left, n.Right)
	case *Block:
		for _, x := range n.Vars {
			parts = append(parts, x.Value)
		}
		for _, p := range n.Procs {
			parts = append(parts, p.Body)
		}
		return append(parts, n.Body)
	}
	return parts
}

// A rewrite maps each node to one of the same sort.
type rewrite func(Node) Node

// apply returns f(n), or n if it is a missing annotation.
func apply[N Node](f rewrite, n N) N {
	if Node(n) == nil {
		return n
	}
	return f(n).(N)
}

func applyAll[N Node](f rewrite, nodes []N) []N {
	var results []N
	for _, n := range nodes {
		results = append(results, apply(f, n))
	}
	return results
}

// parts returns n with f applied to each of its parts. The parts of a chain are its operands.
func (f rewrite) parts(n Node) Node {
	switch n := n.(type) {
	case *Neg:
		return &Neg{n.At, apply(f, n.Operand)}
	case *Arith:
		first, links := n.Chain()
		result := apply(f, first)
		for _, link := range links {
			result = &Arith{link.At, link.Op, result, apply(f, link.Right)}
		}
		return result
	case *Let:
		return &Let{n.At, n.Name, apply(f, n.Value), apply(f, n.Body)}
	case *Conditional:
		return &Conditional{n.At, apply(f, n.Cond), apply(f, n.Then), apply(f, n.Else)}
	case *Call:
		return &Call{n.At, n.Name, applyAll(f, n.Args)}
	case *Compare:
		return &Compare{n.At, n.Op, apply(f, n.Left), apply(f, n.Right)}
	case *Not:
		return &Not{n.At, apply(f, n.Operand)}
	case *Logic:
		first, links := n.Chain()
		result := apply(f, first)
		for _, link := range links {
			result = &Logic{link.At, link.Op, result, apply(f, link.Right)}
		}
		return result
	case *Quantified:
		return &Quantified{n.At, n.Quantifier, n.Name, apply(f, n.Body)}
	case *Assign:
		return &Assign{n.At, n.Name, apply(f, n.Value)}
	case *Seq:
		return &Seq{n.At, applyAll(f, n.Stmts)}
	case *If:
		return &If{n.At, apply(f, n.Cond), apply(f, n.Then), apply(f, n.Else)}
	case *While:
		return &While{n.At, apply(f, n.Cond), apply(f, n.Invariant), apply(f, n.Variant), apply(f, n.Body)}
	case *Handle:
		return &Handle{n.At, apply(f, n.Body), n.Exception, apply(f, n.Handler)}
	case *Assert:
		return &Assert{n.At, apply(f, n.Cond)}
	case *Repeat:
		return &Repeat{n.At, apply(f, n.Body), apply(f, n.Cond), apply(f, n.Invariant), apply(f, n.Variant)}
	case *For:
		return &For{n.At, n.Name, apply(f, n.From), apply(f, n.To), apply(f, n.Invariant), apply(f, n.Variant), apply(f, n.Body)}
	case *Check:
		return &Check{n.At, apply(f, n.Cond)}
	case *Assume:
		return &Assume{n.At, apply(f, n.Cond)}
	case *Try:
		return &Try{n.At, apply(f, n.Body), apply(f, n.Handler)}
	case *Choice:
		return &Choice{n.At, apply(f, n.Left), apply(f, n.Right)}
	case *Par:
		return &Par{n.At, apply(f, n.Left), apply(f, n.Right)}
	case *Block:
		b := &Block{At: n.At}
		for _, x := range n.Vars {
			b.Vars = append(b.Vars, &Local{x.At, x.Name, apply(f, x.Value)})
		}
		for _, p := range n.Procs {
			b.Procs = append(b.Procs, &Procedure{p.At, p.Name, apply(f, p.Body)})
		}
		b.Body = apply(f, n.Body)
		return b
	}
	return n
}

// Erase returns s without its assertions, invariants and variants.
func Erase(s Stmt) Stmt { return apply(erase, s) }

func erase(n Node) Node {
	switch s := n.(type) {
	case *Seq:
		stmts := applyAll(erase, slices.DeleteFunc(slices.Clone(s.Stmts), isAssert))
		switch len(stmts) {
		case 0:
			return &Skip{s.At}
		case 1:
			return stmts[0]
		}
		return &Seq{s.At, stmts}
	case *While:
		return &While{At: s.At, Cond: s.Cond, Body: Erase(s.Body)}
	case *Repeat:
		return &Repeat{At: s.At, Body: Erase(s.Body), Cond: s.Cond}
	case *For:
		return &For{At: s.At, Name: s.Name, From: s.From, To: s.To, Body: Erase(s.Body)}
	case *Assert:
		return &Skip{s.At}
	case *If, *Handle, *Try, *Choice, *Par, *Block:
		return rewrite(erase).parts(s)
	}
	return n
}
