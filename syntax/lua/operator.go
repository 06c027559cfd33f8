package lua

// An Op is an operator.
type Op uint8

// The binary operators of 5.1, then its unary ones, then those that come with integers.
const (
	Add Op = iota + 1
	Sub
	Mul
	Div
	Mod
	Pow
	Concat
	Eq
	Ne
	Lt
	Le
	Gt
	Ge
	And
	Or

	Neg
	Not
	Len

	IDiv // floor division
	BAnd
	BOr
	BXor
	Shl
	Shr
	BNot // unary
)

// operators gives each operator's spelling, and how tightly it binds the
// operand on each side.
var operators = [...]struct {
	text        string
	left, right uint8
}{
	Or: {"or", 1, 1}, And: {"and", 2, 2},
	Eq: {"==", 3, 3}, Ne: {"~=", 3, 3}, Lt: {"<", 3, 3}, Le: {"<=", 3, 3}, Gt: {">", 3, 3}, Ge: {">=", 3, 3},
	BOr: {"|", 4, 4}, BXor: {"~", 5, 5}, BAnd: {"&", 6, 6}, Shl: {"<<", 7, 7}, Shr: {">>", 7, 7},
	Concat: {"..", 9, 8},
	Add:    {"+", 10, 10}, Sub: {"-", 10, 10},
	Mul: {"*", 11, 11}, Div: {"/", 11, 11}, IDiv: {"//", 11, 11}, Mod: {"%", 11, 11},
	Neg: {"-", 0, 12}, Not: {"not", 0, 12}, Len: {"#", 0, 12}, BNot: {"~", 0, 12},
	Pow: {"^", 14, 13},
}

// String returns the operator as Lua spells it.
func (op Op) String() string { return operators[op].text }
