package rho

// A Type is the type of a value, as patterns, catches and `->` name it.
type Type uint8

// The types. Those from MatchFailure on belong to the values that faults throw.
const (
	Any Type = iota // `_`, which every value has
	IntType
	RealType
	BoolType
	StringType
	ListType
	FnType
	RefType
	UnitType
	IteratorType
	MatchFailure
	TypeError
	ArityError
	ConstError
	NameError
	IndexError
	ZeroDivision
	ValueError
	SizeError
	StackOverflow
)

var typeNames = [...]string{
	"_", "Int", "Real", "Bool", "String", "List", "Fn", "Ref", "Unit", "Iterator",
	"MatchFailure", "TypeError", "ArityError", "ConstError", "NameError", "IndexError", "ZeroDivision",
	"ValueError", "SizeError", "StackOverflow",
}

func (t Type) String() string { return typeNames[t] }

// An Op is an operator. Add and Sub are also unary; Not and Complement only are.
type Op uint8

// The operators, from the loosest to the tightest.
const (
	Or Op = iota
	And
	BitOr
	BitXor
	BitAnd
	Eq
	Ne
	Lt
	Le
	Gt
	Ge
	Shl
	Shr
	Add
	Sub
	Mul
	Div
	Mod
	Not
	Complement
)

// Precedences. Those of the binary operators lie between open and prefix.
const (
	open    = 0 // if, try and throw, which reach as far to the right as they can
	prefix  = 11
	postfix = 12
)

var operators = [...]struct {
	text       string
	precedence int
}{
	{"||", 1}, {"&&", 2}, {"|", 3}, {"^", 4}, {"&", 5}, {"==", 6}, {"!=", 6},
	{"<", 7}, {"<=", 7}, {">", 7}, {">=", 7}, {"<<", 8}, {">>", 8},
	{"+", 9}, {"-", 9}, {"*", 10}, {"/", 10}, {"%", 10}, {"!", prefix}, {"~", prefix},
}

func (op Op) String() string { return operators[op].text }

func (op Op) precedence() int { return operators[op].precedence }

func (op Op) isUnary() bool { return op == Add || op == Sub || op.precedence() == prefix }

func isKeyword(word string) bool {
	switch word {
	case "as", "break", "case", "catch", "const", "do", "else", "end", "false", "fn", "for", "if", "in",
		"let", "match", "return", "skip", "then", "throw", "true", "try", "unit", "while":
		return true
	}
	return false
}
