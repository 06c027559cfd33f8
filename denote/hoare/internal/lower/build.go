package lower

import (
	"math/big"

	"denote/syntax/while"
)

// Var returns the variable of a name.
func Var(name string) while.Aexp { return &while.Var{Name: name} }

// Num returns the expression for n.
func Num(n int) while.Aexp {
	if n < 0 {
		return &while.Neg{Operand: Num(-n)}
	}
	return &while.Num{Value: big.NewInt(int64(n))}
}

// Arith returns "a op b".
func Arith(a while.Aexp, op while.ArithOp, b while.Aexp) while.Aexp {
	return &while.Arith{Op: op, Left: a, Right: b}
}

// Compare returns "a op b".
func Compare(a while.Aexp, op while.CompareOp, b while.Aexp) while.Bexp {
	return &while.Compare{Op: op, Left: a, Right: b}
}

// Is returns "name = n".
func Is(name string, n int) while.Bexp { return Compare(Var(name), while.Eq, Num(n)) }

// Not returns "not b".
func Not(b while.Bexp) while.Bexp { return &while.Not{Operand: b} }

// Implies returns "a => b".
func Implies(a, b while.Bexp) while.Bexp { return &while.Logic{Op: while.Implies, Left: a, Right: b} }

// All returns the conjunction of those that are not nil.
func All(parts ...while.Bexp) while.Bexp { return connect(while.And, parts) }

// Any returns the disjunction of those that are not nil.
func Any(parts ...while.Bexp) while.Bexp { return connect(while.Or, parts) }

func connect(op while.LogicOp, parts []while.Bexp) (whole while.Bexp) {
	for _, b := range parts {
		if whole == nil {
			whole = b
		} else if b != nil {
			whole = &while.Logic{At: while.At{Start: whole.Span().Start, End: max(whole.Span().End, b.Span().End)}, Op: op, Left: whole, Right: b}
		}
	}
	if whole == nil {
		return &while.Bool{Value: op == while.And}
	}
	return whole
}

// Assign returns "name := a".
func Assign(name string, a while.Aexp) *while.Assign { return &while.Assign{Name: name, Value: a} }

// When returns "if b then s".
func When(b while.Bexp, s ...while.Stmt) while.Stmt {
	return &while.If{Cond: b, Then: Seq(s...), Else: &while.Skip{}}
}

// Seq returns the statements that are not nil, in sequence.
func Seq(stmts ...while.Stmt) while.Stmt {
	seq := &while.Seq{}
	for _, s := range stmts {
		if s != nil {
			seq.Stmts = append(seq.Stmts, s)
		}
	}
	switch len(seq.Stmts) {
	case 0:
		return &while.Skip{}
	case 1:
		return seq.Stmts[0]
	}
	return seq
}

// Map returns a copy of s with f applied to each statement directly in it, in
// the order of the text. It leaves par and procedures as they are.
func Map(s while.Stmt, f func(while.Stmt) while.Stmt) while.Stmt {
	switch s := s.(type) {
	case *while.Seq:
		seq := &while.Seq{At: s.At}
		for _, part := range s.Stmts {
			seq.Stmts = append(seq.Stmts, f(part))
		}
		return seq
	case *while.If:
		return &while.If{At: s.At, Cond: s.Cond, Then: f(s.Then), Else: f(s.Else)}
	case *while.While:
		return &while.While{At: s.At, Cond: s.Cond, Invariant: s.Invariant, Variant: s.Variant, Body: f(s.Body)}
	case *while.Handle:
		return &while.Handle{At: s.At, Body: f(s.Body), Exception: s.Exception, Handler: f(s.Handler)}
	case *while.Repeat:
		return &while.Repeat{At: s.At, Body: f(s.Body), Cond: s.Cond, Invariant: s.Invariant, Variant: s.Variant}
	case *while.For:
		return &while.For{At: s.At, Name: s.Name, From: s.From, To: s.To, Invariant: s.Invariant, Variant: s.Variant, Body: f(s.Body)}
	case *while.Try:
		return &while.Try{At: s.At, Body: f(s.Body), Handler: f(s.Handler)}
	case *while.Choice:
		return &while.Choice{At: s.At, Left: f(s.Left), Right: f(s.Right)}
	case *while.Block:
		return &while.Block{At: s.At, Vars: s.Vars, Procs: s.Procs, Body: f(s.Body)}
	}
	return s
}

// Find returns the nodes of one type in n, in the order of the text.
func Find[N while.Node](n while.Node) (found []N) {
	while.Inspect(n, func(n while.Node) bool {
		if n, ok := n.(N); ok {
			found = append(found, n)
		}
		return true
	})
	return found
}
