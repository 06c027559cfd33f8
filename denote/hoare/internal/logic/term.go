// Package logic is first-order integer arithmetic with defined functions: its
// terms, and what can be done with them without a solver.
//
// Terms are immutable and share subterms, so a formula that would be
// exponentially long as text is a small graph. Every walk visits a node once.
package logic

import (
	"slices"

	"denote/denote/internal/integer"
)

// An Op is the outermost symbol of a term, named as in SMT-LIB where it has a name.
type Op string

// The symbols. Div and Mod are Euclidean. With a zero divisor each gives an
// integer that depends on the dividend, and of which nothing else is known.
const (
	Numeral  Op = "numeral"
	Free     Op = "free"
	Bound    Op = "bound"
	Call     Op = "call"
	Constant Op = "constant" // true or false

	Neg Op = "neg"
	Add Op = "+"
	Sub Op = "-"
	Mul Op = "*"
	Div Op = "div"
	Mod Op = "mod"
	Ite Op = "ite" // of integers

	Eq Op = "="
	Ne Op = "distinct"
	Le Op = "<="
	Lt Op = "<"
	Ge Op = ">="
	Gt Op = ">"

	Not     Op = "not"
	And     Op = "and"
	Or      Op = "or"
	Implies Op = "=>"
	Forall  Op = "forall" // its arguments are a Bound variable and the body
	Exists  Op = "exists"
)

// A Term is an integer expression or a formula. A variable is identified by its
// address; its name is only for people.
type Term struct {
	Op       Op
	Args     []*Term
	Name     string      // of a variable
	Value    integer.Int // of a Numeral; 1 or 0 for a Constant
	Function *Function   // of a Call
}

// A Function is an integer function, defined by an equation.
type Function struct {
	Name      string
	Params    []*Term
	Body      *Term
	Recursive bool
	// Total says that the recursion is known to end. Until then the equation
	// may be a contradiction, and no proof may use it.
	Total bool
	// IsPower says that f(a, n) is the product of n factors a.
	IsPower bool
}

// True and False are the only Constant terms.
var (
	True  = &Term{Op: Constant, Value: integer.New(1)}
	False = &Term{Op: Constant}
)

// Int returns the numeral n.
func Int(n int64) *Term { return Number(integer.New(n)) }

// Number returns the numeral n.
func Number(n integer.Int) *Term { return &Term{Op: Numeral, Value: n} }

// NewFree returns a variable that differs from every other.
func NewFree(name string) *Term { return &Term{Op: Free, Name: name} }

// NewBound returns a variable for a quantifier to bind.
func NewBound(name string) *Term { return &Term{Op: Bound, Name: name} }

// Of applies op, and simplifies nothing.
func (op Op) Of(args ...*Term) *Term { return &Term{Op: op, Args: args} }

// Of applies f.
func (f *Function) Of(args ...*Term) *Term { return &Term{Op: Call, Function: f, Args: args} }

// All returns the conjunction of formulas.
func All(formulas ...*Term) *Term { return connect(And, True, False, formulas) }

// Any returns the disjunction of formulas.
func Any(formulas ...*Term) *Term { return connect(Or, False, True, formulas) }

func connect(op Op, unit, zero *Term, formulas []*Term) *Term {
	result := unit
	for _, f := range formulas {
		switch {
		case f == zero, f.Op == Not && f.Args[0] == result, result.Op == Not && result.Args[0] == f:
			return zero
		case result == unit:
			result = f
		case f != unit && f != result:
			result = op.Of(result, f)
		}
	}
	return result
}

// Negate returns the negation of f.
func Negate(f *Term) *Term {
	switch {
	case f == True:
		return False
	case f == False:
		return True
	case f.Op == Not:
		return f.Args[0]
	}
	return Not.Of(f)
}

// Imply returns "if premise then conclusion".
func Imply(premise, conclusion *Term) *Term {
	if premise.Op == Constant || conclusion.Op == Constant {
		return Any(Negate(premise), conclusion)
	}
	return Implies.Of(premise, conclusion)
}

// Abs returns the absolute value of t.
func Abs(t *Term) *Term { return Ite.Of(Lt.Of(t, Int(0)), Neg.Of(t), t) }

// IsFormula reports whether t is true or false, as opposed to an integer.
func (t *Term) IsFormula() bool {
	switch t.Op {
	case Constant, Not, And, Or, Implies, Forall, Exists:
		return true
	}
	return t.IsComparison()
}

// IsComparison reports whether t relates two integers.
func (t *Term) IsComparison() bool {
	switch t.Op {
	case Eq, Ne, Le, Lt, Ge, Gt:
		return true
	}
	return false
}

// IsQuantifier reports whether t binds a variable.
func (t *Term) IsQuantifier() bool { return t.Op == Forall || t.Op == Exists }

// MayDivideByZero reports whether t is a quotient or remainder by anything but a nonzero numeral.
func (t *Term) MayDivideByZero() bool {
	return (t.Op == Div || t.Op == Mod) && (t.Args[1].Op != Numeral || t.Args[1].Value.Sign() == 0)
}

// IsNonlinear reports whether t multiplies two unknowns, or may divide by one.
func (t *Term) IsNonlinear() bool {
	return t.MayDivideByZero() || t.Op == Mul && t.Args[0].Op != Numeral && t.Args[1].Op != Numeral
}

// With returns t with other arguments.
func (t *Term) With(args []*Term) *Term {
	if slices.Equal(args, t.Args) {
		return t
	}
	return &Term{Op: t.Op, Args: args, Function: t.Function}
}

// Map returns t with f applied to each argument.
func (t *Term) Map(f func(*Term) *Term) *Term {
	args := make([]*Term, len(t.Args))
	for i, arg := range t.Args {
		args[i] = f(arg)
	}
	return t.With(args)
}

// Subterms returns each distinct subterm of the roots, after its own subterms.
func Subterms(roots ...*Term) []*Term {
	var order []*Term
	seen := map[*Term]bool{}
	var visit func(*Term)
	visit = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		for _, arg := range t.Args {
			visit(arg)
		}
		order = append(order, t)
	}
	for _, root := range roots {
		visit(root)
	}
	return order
}

// Find returns the subterms of the roots whose outermost symbol is op.
func Find(op Op, roots ...*Term) []*Term {
	return slices.DeleteFunc(Subterms(roots...), func(t *Term) bool { return t.Op != op })
}

// Conjuncts returns formulas that together say what f says.
func Conjuncts(f *Term) []*Term {
	var parts []*Term
	var split func(*Term)
	seen := map[*Term]bool{True: true}
	split = func(f *Term) {
		if seen[f] {
			return
		}
		seen[f] = true
		if f.Op != And {
			parts = append(parts, f)
			return
		}
		split(f.Args[0])
		split(f.Args[1])
	}
	split(f)
	return parts
}

// Substitute replaces each variable by the value at the same index, all at once.
func Substitute(t *Term, variables, values []*Term) *Term {
	done := make(map[*Term]*Term, len(variables))
	for i, v := range variables {
		done[v] = values[i]
	}
	return Replace(t, done)
}

// Replace is Substitute with the values in a map, to which it adds. Every
// quantifier gets a new variable, so none can capture a variable of a value.
func Replace(t *Term, done map[*Term]*Term) *Term {
	result, ok := done[t]
	if ok {
		return result
	}
	if t.IsQuantifier() && done[t.Args[0]] == nil {
		done[t.Args[0]] = NewBound(t.Args[0].Name)
	}
	result = t.Map(func(arg *Term) *Term { return Replace(arg, done) })
	done[t] = result
	return result
}

// Unfold returns the right side of the equation that defines the call t.
func (t *Term) Unfold() *Term { return Substitute(t.Function.Body, t.Function.Params, t.Args) }

// Scopes remembers which Bound variables occur in a term outside their quantifiers.
type Scopes map[*Term][]*Term

// Loose returns those variables of t. A term that has none is closed.
func (s Scopes) Loose(t *Term) []*Term {
	if t.Op == Bound {
		return []*Term{t}
	}
	loose, ok := s[t]
	if ok {
		return loose
	}
	for _, arg := range t.Args {
		for _, v := range s.Loose(arg) {
			if bindsIt := t.IsQuantifier() && v == t.Args[0]; !bindsIt && !slices.Contains(loose, v) {
				loose = append(loose, v)
			}
		}
	}
	s[t] = loose
	return loose
}
