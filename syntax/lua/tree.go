// Package lua is the syntax of Lua 5.1 (with 5.2's goto), 5.4 and 5.5: their
// tree, parser, name resolution and printer.
//
// A tree may be as deep as its source is long in one direction: down the left
// operand of a Binary, the Object of an Index or MethodCall, and the Func of a
// Call. Walk those with a loop (see Spine). Parse and Resolve bound all other
// nesting, so it can be walked by recursion.
package lua

import "denote/syntax/source"

// MaxNesting is the deepest that blocks and expressions nest in source text.
const MaxNesting = 200

// A Loc is where a node stands in its file. It is zero in a tree built by hand.
type Loc struct {
	source.Span
	// Line is the line that the C interpreter of the chunk's version reports
	// when the node's own operation fails at run time. For a node that cannot
	// fail it is the first line.
	Line int32
}

// Location returns l. Every node has this method by embedding a Loc.
func (l Loc) Location() Loc { return l }

// A Node is a *Chunk, a Stmt or an Expr.
type Node interface{ Location() Loc }

// A Stmt is a statement.
type Stmt interface {
	Node
	stmt()
}

// An Expr is an expression.
type Expr interface {
	Node
	expr()
}

// A Chunk is a whole program: the body of a function that takes `...`.
type Chunk struct {
	File *source.File // nil in a tree built by hand
	// Main has 0 for its Line and LastLine. If the version has _ENV, that is
	// Main's only upvalue.
	Main    *Function
	Version Version
}

// Location returns the extent of the program.
func (c *Chunk) Location() Loc { return c.Main.Loc }

// A Block is a sequence of statements, and the scope of the locals they declare.
type Block struct {
	Stmts []Stmt
	// EndLine is the line of the end, else, elseif or until that closes the
	// block; for a chunk, the line of its last token.
	EndLine int32
	// LastLine is the line of the token before that, where its locals are closed.
	// For the body of a repeat it is the last line of the condition.
	LastLine int32
}

// A Local is one declaration of a local variable, parameter or loop variable.
// Name resolution fills in all but Name, Span and Attribute.
type Local struct {
	Name string
	Span source.Span
	// Index numbers the locals of one function from 0, in order of declaration.
	Index int32
	// Slot is how many of the function's locals are in scope at the declaration,
	// counting the hidden ones of each enclosing for loop, as its version has them.
	Slot     uint8
	Captured bool // an inner function mentions it
	Shared   bool // more than one does, counting those that only pass it inwards
	Assigned bool // it is the target of an Assign or FunctionStmt

	Attribute Attribute
	// Constant is the value of a <const> that is known before the run: a *Nil,
	// *Bool, *Integer, *Number or *String. Such a local is no variable. It has
	// no slot, is never an upvalue, and each Name of it stands for the literal.
	// It is the last of its LocalStmt, which has as many Values as Names, and
	// the last of those need not be evaluated.
	Constant Expr
}

// An Attribute is what stands in angle brackets in a declaration.
type Attribute uint8

// The attributes. The zero Attribute is none.
const (
	Const Attribute = iota + 1
	Close
)

// Statements.
type (
	// LocalStmt is `local Names = Values`. Values may be empty.
	LocalStmt struct {
		Loc
		LastLine int32 // reported when a <close> value cannot be closed
		Names    []*Local
		Values   []Expr
	}

	// Assign is `Targets = Values`. Each target is a *Name or an *Index, and
	// has the Line of its store. The statement's Line is its first.
	Assign struct {
		Loc
		Targets []Expr
		Values  []Expr
	}

	// CallStmt is a *Call or *MethodCall made for its effect.
	CallStmt struct {
		Loc
		Call Expr
	}

	// Do is `do Body end`.
	Do struct {
		Loc
		Body Block
	}

	// While is `while Cond do Body end`.
	While struct {
		Loc
		Cond Expr
		Body Block
	}

	// Repeat is `repeat Body until Cond`. Cond sees the locals of Body.
	Repeat struct {
		Loc
		Body Block
		Cond Expr
	}

	// If is `if ... then ... elseif ... then ... else Else end`.
	If struct {
		Loc
		Clauses []Clause // at least one
		Else    *Block   // nil if absent
	}

	// NumericFor is `for Var = Init, Limit, Step do Body end`.
	NumericFor struct {
		Loc
		CheckLine         int32 // reported when Init, Limit or Step is no number
		Var               *Local
		Init, Limit, Step Expr // Step is nil if absent
		Body              Block
	}

	// GenericFor is `for Names in Values do Body end`.
	GenericFor struct {
		Loc
		CheckLine int32 // reported when the closing value cannot be closed
		CallLine  int32 // reported for each call of the iterator
		Names     []*Local
		Values    []Expr
		Body      Block
	}

	// FunctionStmt is `function Target Func`. Target is a *Name, or an *Index
	// chain on one whose keys are names. With Method, the last key is written
	// after a colon, and Func.Params starts with self.
	FunctionStmt struct {
		Loc
		Method bool
		Target Expr
		Func   *Function
	}

	// LocalFunction is `local function Name Func`. Func sees Name.
	LocalFunction struct {
		Loc
		Name *Local
		Func *Function
	}

	// Global is `global Names = Values`, where Values may be empty, or with no
	// Names `global *`. Without Values it does nothing at run time. With them it
	// evaluates and adjusts them; then, from the last name to the first, it
	// fails if the global is not nil, and otherwise assigns it.
	Global struct {
		Loc
		// Function means that it is written `global function Name Func`. The one
		// value is then a *Function, which sees the declaration.
		Function bool
		Names    []*Name // each has the Line that its failure reports
		ReadOnly []bool  // whether each name, or the *, is <const>
		Values   []Expr
		LastLine int32 // of the values, where they are stored; 0 for a function
	}

	// Return is `return Values`.
	Return struct {
		Loc
		LastLine int32 // where the function's locals are closed
		Values   []Expr
	}

	// Break is `break`.
	Break struct{ Loc }

	// Goto is `goto Name`.
	Goto struct {
		Loc
		Name  string
		Label *Label // set by name resolution
	}

	// Label is `::Name::`.
	Label struct {
		Loc
		Name string
	}
)

// A Clause is `if Cond then Body` or `elseif Cond then Body`.
type Clause struct {
	Cond Expr
	Body Block
}

// Expressions.
type (
	// Nil is `nil`.
	Nil struct{ Loc }

	// Bool is `true` or `false`.
	Bool struct {
		Loc
		Value bool
	}

	// Integer is a numeral that is an integer, in a version that has them. The
	// parser makes a negative one only where a hexadecimal numeral wraps round.
	Integer struct {
		Loc
		Value int64
	}

	// Number is any other numeral. The parser makes no negative one: -1 is a Unary.
	Number struct {
		Loc
		Value float64
	}

	// String is a string literal, or the name after a dot or before the = of a field.
	String struct {
		Loc
		Value string
	}

	// Vararg is `...`.
	Vararg struct{ Loc }

	// Name is a variable. Name resolution fills in Local, Upvalue and Env.
	Name struct {
		Loc
		// Upvalue is 1 + the place of Local in the enclosing function's
		// Upvalues, or 0 for a global or one of that function's own locals.
		Upvalue int32
		Name    string
		Local   *Local // nil for a global
		// Env is the _ENV that a global is a field of, if the version has one. It
		// has no Loc, and the globals of one function and scope share it.
		Env *Name
	}

	// Index is `Object[Key]`, or `Object.name` with a *String as Key.
	Index struct {
		Loc
		Object, Key Expr
	}

	// Call is `Func(Args)`.
	Call struct {
		Loc
		Func Expr
		Args []Expr
	}

	// MethodCall is `Object:Method(Args)`.
	MethodCall struct {
		Loc
		MethodLine int32 // reported when looking up the method fails
		Object     Expr
		Method     string
		Args       []Expr
	}

	// Paren is `(Inner)`, which has exactly one value.
	Paren struct {
		Loc
		Inner Expr
	}

	// Unary is `Op Operand`.
	Unary struct {
		Loc
		Op      Op
		Operand Expr
	}

	// Binary is `Left Op Right`. Concat and Pow nest to the right.
	Binary struct {
		Loc
		Op          Op
		Left, Right Expr
	}

	// Table is the constructor `{Fields}`.
	Table struct {
		Loc
		Fields []Field
	}

	// Function is `function (Params, ...) Body end`. Its Line is what
	// debug.getinfo calls linedefined.
	Function struct {
		Loc
		LastLine int32
		Params   []*Local
		Vararg   bool
		// Rest is the read-only local `t` of `...t`, or nil. It follows Params.
		// Where the version allows one, a `...` with no name has a hidden local.
		Rest *Local
		Body Block

		// Name resolution fills in the rest.

		// Upvalues are the locals of enclosing functions that this one or its
		// inner functions mention, in order of first mention.
		Upvalues []*Local
		// Arg is the hidden local `arg` that in 5.1 follows the parameters of
		// every vararg function but a chunk. It starts as nil if UsesVararg, and
		// otherwise as a table of the extra arguments with their count in n.
		Arg        *Local
		UsesVararg bool // the body, inner functions aside, has a `...`
		UsesArg    bool // some Name refers to Arg
		// MakesRest means that Rest must be a real table, which `...` then reads.
		// Otherwise Rest is only ever the Object of an Index that is read, in this
		// function itself, so the extra arguments can answer for it.
		MakesRest bool
		Slots     uint8 // the most locals in scope at once, hidden ones included
		Locals    int32 // how many locals it declares: one more than the last Index
	}
)

// A Field is `[Key] = Value`, `name = Value`, or with a nil Key just `Value`.
type Field struct {
	Key, Value Expr
	Line       int32 // reported when Key is nil or NaN
}

// IsMulti reports whether e may have any number of values: a call or `...`.
func IsMulti(e Expr) bool {
	switch e.(type) {
	case *Call, *MethodCall, *Vararg:
		return true
	}
	return false
}

// Spine returns the operand that e starts with, if e is a *Binary, *Index,
// *Call or *MethodCall, and otherwise nil. Chains such as a+b+c and a.b().c
// grow along it without limit.
func Spine(e Expr) Expr {
	switch e := e.(type) {
	case *Binary:
		return e.Left
	case *Index:
		return e.Object
	case *Call:
		return e.Func
	case *MethodCall:
		return e.Object
	}
	return nil
}

func (*LocalStmt) stmt()     {}
func (*Assign) stmt()        {}
func (*CallStmt) stmt()      {}
func (*Do) stmt()            {}
func (*While) stmt()         {}
func (*Repeat) stmt()        {}
func (*If) stmt()            {}
func (*NumericFor) stmt()    {}
func (*GenericFor) stmt()    {}
func (*FunctionStmt) stmt()  {}
func (*LocalFunction) stmt() {}
func (*Global) stmt()        {}
func (*Return) stmt()        {}
func (*Break) stmt()         {}
func (*Goto) stmt()          {}
func (*Label) stmt()         {}

func (*Nil) expr()        {}
func (*Bool) expr()       {}
func (*Integer) expr()    {}
func (*Number) expr()     {}
func (*String) expr()     {}
func (*Vararg) expr()     {}
func (*Name) expr()       {}
func (*Index) expr()      {}
func (*Call) expr()       {}
func (*MethodCall) expr() {}
func (*Paren) expr()      {}
func (*Unary) expr()      {}
func (*Binary) expr()     {}
func (*Table) expr()      {}
func (*Function) expr()   {}
