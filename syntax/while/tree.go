// Package while is the syntax of While and of its extension Exc: the tree, a
// parser for the spellings that courses use, a printer, free variables and
// substitution. The tree also holds the annotations of a Hoare triple. [Code] is
// the syntax of the abstract machine.
//
// Trees are immutable once built, and may share subtrees. A parsed tree is at
// most MaxNesting deep, except down the left of a chain of operators, which may
// be of any length: walk that with [Arith.Chain] or [Logic.Chain].
package while

import (
	"math/big"
	"slices"

	"denote/syntax/source"
)

// MaxNesting is the deepest that the parser lets statements and expressions nest.
const MaxNesting = 1000

// DivByZero is the exception that a zero divisor raises.
const DivByZero = "div_by_zero"

// A Program is a statement, with the annotations that make it a Hoare triple
// if it has them.
type Program struct {
	File      *source.File // nil if the program was not parsed
	Functions []*Function
	Lemmas    []*Lemma
	Pre, Post Bexp // each nil if it was not written
	Total     bool // [P] S [Q], as opposed to {P} S {Q}
	Body      Stmt

	Name     string          // of the header "program Name(Shown)"; "" if there is none
	Shown    []string        // the variables that a header or a last "return x" says to print; nil for all
	Declared []string        // by "int x, y": they are 0 unless the initial state sets them
	Warnings []*source.Error // about text that other courses read otherwise
}

// A Function is "function Name(Params) decreases Decreases = Body". Only
// assertions can call it. The parser reads a function whose body is a condition
// b as "if b then 1 else 0", and a call of it as "Name(...) = 1".
type Function struct {
	At
	Name      string
	Params    []string
	Decreases Aexp // nil if it was not written
	Body      Aexp
}

// At is where a node was written. It is zero in a node that was not parsed.
type At source.Span

// Span returns the node's text.
func (a At) Span() source.Span { return source.Span(a) }

// A Node is an Aexp, a Bexp or a Stmt.
type Node interface{ Span() source.Span }

// An Aexp is an arithmetic expression.
type Aexp interface {
	Node
	aexp()
}

// A Bexp is a boolean expression, or an assertion.
type Bexp interface {
	Node
	bexp()
}

// A Stmt is a statement.
type Stmt interface {
	Node
	stmt()
}

// The arithmetic expressions.
type (
	// Num is a numeral. The parser gives no negative one: -1 is a Neg.
	Num struct {
		At
		Value *big.Int
	}
	// Var is a variable.
	Var struct {
		At
		Name string
	}
	// Neg is "-Operand".
	Neg struct {
		At
		Operand Aexp
	}
	// Arith is "Left Op Right".
	Arith struct {
		At
		Op          ArithOp
		Left, Right Aexp
	}
	// Let is "let Name = Value in Body". After Indices, Name is "".
	Let struct {
		At
		Name        string
		Value, Body Aexp
	}
	// Bound is a variable as the distance to its Let, the nearest being 0.
	// Only Indices makes one.
	Bound struct {
		At
		Index int
	}
	// Conditional is "if Cond then Then else Else", in annotations only.
	Conditional struct {
		At
		Cond       Bexp
		Then, Else Aexp
	}
	// Call is "Name(Args)", in annotations only. The parser checks that the
	// program has such a function, of as many parameters, or that it is built in.
	Call struct {
		At
		Name string
		Args []Aexp
	}
)

// The boolean expressions.
type (
	// Bool is "true" or "false".
	Bool struct {
		At
		Value bool
	}
	// Compare is "Left Op Right".
	Compare struct {
		At
		Op          CompareOp
		Left, Right Aexp
	}
	// Not is "not Operand".
	Not struct {
		At
		Operand Bexp
	}
	// Logic is "Left Op Right". Implies is in annotations only.
	Logic struct {
		At
		Op          LogicOp
		Left, Right Bexp
	}
	// Quantified is "forall Name. Body" or "exists Name. Body", in annotations only.
	Quantified struct {
		At
		Quantifier Quantifier
		Name       string
		Body       Bexp
	}
)

// The statements.
type (
	// Assign is "Name := Value".
	Assign struct {
		At
		Name  string
		Value Aexp
	}
	// Skip is "skip".
	Skip struct{ At }
	// Seq is "S1; S2; ...", of two or more statements.
	Seq struct {
		At
		Stmts []Stmt
	}
	// If is "if Cond then Then else Else". A missing else is a Skip.
	If struct {
		At
		Cond       Bexp
		Then, Else Stmt
	}
	// While is "while Cond invariant Invariant variant Variant do Body".
	While struct {
		At
		Cond      Bexp
		Invariant Bexp // nil if none was written; several are joined by And
		Variant   Aexp // nil if none was written
		Body      Stmt
	}
	// Handle is "begin Body handle Exception: Handler end".
	Handle struct {
		At
		Body      Stmt
		Exception string
		Handler   Stmt
	}
	// Raise is "raise Exception".
	Raise struct {
		At
		Exception string
	}
	// Assert is "{Cond}" between statements: a step of a proof, which a run ignores.
	Assert struct {
		At
		Cond Bexp
	}
)

// An ArithOp is an operator on integers, as it is printed.
type ArithOp string

// The operators on integers. Div and Mod are Euclidean.
const (
	Add ArithOp = "+"
	Sub ArithOp = "-"
	Mul ArithOp = "*"
	Div ArithOp = "/"
	Mod ArithOp = "%"
)

// A CompareOp is a relation between integers, as it is printed.
type CompareOp string

// The relations.
const (
	Eq CompareOp = "="
	Ne CompareOp = "!="
	Le CompareOp = "<="
	Lt CompareOp = "<"
	Ge CompareOp = ">="
	Gt CompareOp = ">"
)

// A LogicOp is a connective, as it is printed.
type LogicOp string

// The connectives. Each evaluates both of its sides.
const (
	And     LogicOp = "and"
	Or      LogicOp = "or"
	Implies LogicOp = "=>"
)

// A Quantifier binds a variable that ranges over the integers.
type Quantifier string

// The quantifiers.
const (
	Forall Quantifier = "forall"
	Exists Quantifier = "exists"
)

// Chain returns the leftmost operand of a, and the operations that are applied
// to it in turn, the last being a itself. It lets a walk loop where recursion
// on Left would be as deep as the chain is long.
func (a *Arith) Chain() (first Aexp, links []*Arith) {
	for link, ok := a, true; ok; link, ok = first.(*Arith) {
		links, first = append(links, link), link.Left
	}
	slices.Reverse(links)
	return first, links
}

// Chain is [Arith.Chain] for connectives.
func (b *Logic) Chain() (first Bexp, links []*Logic) {
	for link, ok := b, true; ok; link, ok = first.(*Logic) {
		links, first = append(links, link), link.Left
	}
	slices.Reverse(links)
	return first, links
}

func (*Num) aexp()         {}
func (*Var) aexp()         {}
func (*Neg) aexp()         {}
func (*Arith) aexp()       {}
func (*Let) aexp()         {}
func (*Bound) aexp()       {}
func (*Conditional) aexp() {}
func (*Call) aexp()        {}

func (*Bool) bexp()       {}
func (*Compare) bexp()    {}
func (*Not) bexp()        {}
func (*Logic) bexp()      {}
func (*Quantified) bexp() {}

func (*Assign) stmt() {}
func (*Skip) stmt()   {}
func (*Seq) stmt()    {}
func (*If) stmt()     {}
func (*While) stmt()  {}
func (*Handle) stmt() {}
func (*Raise) stmt()  {}
func (*Assert) stmt() {}
