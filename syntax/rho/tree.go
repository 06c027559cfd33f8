// Package rho reads and prints Rho, a small imperative language with closures,
// pattern matching and exceptions. docs/rho.md has its grammar.
package rho

import "denote/syntax/source"

// A Program is a parsed file. It is never changed, so runs may share it.
type Program struct {
	File *source.File
	Body *Block

	// Binders are the places that declare a name, in order, for diagnostics.
	Binders []*Var
}

// A Stmt is a statement. Every expression is one.
type Stmt interface{ Span() source.Span }

// An Expr is an expression.
type Expr interface {
	Stmt
	expr()
}

// Extent is the text that a node was read from.
type Extent source.Span

// Span returns the extent as a span of the program's file.
func (e Extent) Span() source.Span { return source.Span(e) }

// The statements.
type (
	// A Block is a sequence, and the scope of the names that it declares.
	Block struct {
		Extent
		Stmts []Stmt
	}
	// Skip is `skip`.
	Skip struct{ Extent }
	// Decl is `let x = e`, `const x = e` or `fn x = e`.
	Decl struct {
		Extent
		Kind  DeclKind
		Name  string
		Value Expr
	}
	// Assign is `x = e`, or `x[i]...[j] = e` if it has a Path.
	Assign struct {
		Extent
		Name  string
		Path  []Expr
		Value Expr
	}
	// Scope is `do S end`.
	Scope struct {
		Extent
		Body *Block
	}
	// FnDef is `fn f(params) [captures] -> T do S end`.
	FnDef struct {
		Extent
		Fn *Fn
	}
	// If is `if e do S else S end`. Else may be nil.
	If struct {
		Extent
		Cond       Expr
		Then, Else *Block
	}
	// Match is `match e as x case p do S end ... end`. Each Body is a *Block.
	Match struct {
		Extent
		Matching
	}
	// While is `while e do S end`.
	While struct {
		Extent
		Cond Expr
		Body *Block
	}
	// For is `for x in e do S end`.
	For struct {
		Extent
		Name string
		Over Expr
		Body *Block
	}
	// TryCatch is `try do S end catch T as x do S end ...`.
	TryCatch struct {
		Extent
		Body    *Block
		Catches []Catch
	}
	// Return is `return e`. Value may be nil.
	Return struct {
		Extent
		Value Expr
	}
	// Break is `break`.
	Break struct{ Extent }
)

// The expressions.
type (
	// A Literal is a constant of type Int, Real, Bool, String or Unit.
	Literal struct {
		Extent
		Type Type
		Text string // a String's characters; otherwise as written, less any underscores
	}
	// Var is a name.
	Var struct {
		Extent
		Name string
	}
	// Ref is `&x`.
	Ref struct {
		Extent
		Name string
	}
	// List is `[e, ...]`.
	List struct {
		Extent
		Items []Expr
	}
	// Unary is `op e`.
	Unary struct {
		Extent
		Op      Op
		Operand Expr
	}
	// Binary is `e op e`.
	Binary struct {
		Extent
		Op          Op
		OpPos       source.Pos
		Left, Right Expr
	}
	// Call is `e(e, ...)`.
	Call struct {
		Extent
		Callee Expr
		Args   []Expr
	}
	// Subscript is `e[e]`.
	Subscript struct {
		Extent
		Seq, Index Expr
	}
	// Fn is `fn (params) [captures] -> T do S end`, and the function of a FnDef.
	Fn struct {
		Extent
		Name      string // "" outside a FnDef
		Params    []string
		Closed    bool // whether it has a capture list, even an empty one
		Captures  []*Var
		Result    Type
		ResultPos source.Pos
		Body      *Block
	}
	// IfExpr is `if e then e else e`.
	IfExpr struct {
		Extent
		Cond, Then, Else Expr
	}
	// MatchExpr is `match e as x case p => e ... end`. Each Body is an Expr.
	MatchExpr struct {
		Extent
		Matching
	}
	// Throw is `throw e`.
	Throw struct {
		Extent
		Value Expr
	}
	// TryElse is `try e else e`.
	TryElse struct {
		Extent
		Body, Else Expr
	}
)

func (*Literal) expr()   {}
func (*Var) expr()       {}
func (*Ref) expr()       {}
func (*List) expr()      {}
func (*Unary) expr()     {}
func (*Binary) expr()    {}
func (*Call) expr()      {}
func (*Subscript) expr() {}
func (*Fn) expr()        {}
func (*IfExpr) expr()    {}
func (*MatchExpr) expr() {}
func (*Throw) expr()     {}
func (*TryElse) expr()   {}

// A DeclKind is the keyword of a declaration.
type DeclKind string

// The kinds of declaration.
const (
	LetDecl   DeclKind = "let"
	ConstDecl DeclKind = "const"
	FnDecl    DeclKind = "fn"
)

// Matching is what the two forms of match have in common.
type Matching struct {
	Subject Expr
	Name    string // "" if there is no `as x`
	Cases   []Case
}

// A Case tests its Guard, or else its Literal, or else its Type.
type Case struct {
	Guard   Expr
	Literal *Literal
	Type    Type
	Body    Stmt
}

// A Catch is `catch T as x do S end`.
type Catch struct {
	Type Type
	Name string // "" if there is no `as x`
	Body *Block
}

// Spine splits an operator chain into the operand that is evaluated first and
// the *Unary, *Binary, *Call and *Subscript nodes around it, outermost first.
// A chain may be as long as the file, so walk it with this, not by recursion.
func Spine(e Expr) (first Expr, around []Expr) {
	for inner := firstOperand(e); inner != nil; inner = firstOperand(e) {
		e, around = inner, append(around, e)
	}
	return e, around
}

func firstOperand(e Expr) Expr {
	switch e := e.(type) {
	case *Unary:
		return e.Operand
	case *Binary:
		return e.Left
	case *Call:
		return e.Callee
	case *Subscript:
		return e.Seq
	}
	return nil
}
