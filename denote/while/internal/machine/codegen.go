package machine

import (
	"math/big"
	"slices"

	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// Code generation: CS, CA and CB. A method appends the code of its construct.
type generator struct {
	code   syntax.Code
	height int   // of the stack when the code so far has run
	lets   []int // the height at which each let around this point keeps its value

	names map[string]bool // all that the program has
}

// Generate returns the code of a statement or an expression.
func Generate(n syntax.Node, scope core.Scope) syntax.Code {
	if stmt, ok := n.(syntax.Stmt); ok {
		n = scope.Renamed(stmt)
	}
	g := generator{names: syntax.Names(n)}
	switch n := syntax.Indices(n).(type) {
	case syntax.Stmt:
		g.stmt(n)
	case syntax.Aexp:
		g.aexp(n)
	case syntax.Bexp:
		g.bexp(n)
	}
	return g.code
}

// emit appends an instruction that makes the stack grow by so many items.
func (g *generator) emit(at syntax.At, op syntax.Opcode, growth int) *syntax.Instruction {
	in := &syntax.Instruction{At: at, Op: op}
	g.code, g.height = append(g.code, in), g.height+growth
	return in
}

// apart returns CS⟦S⟧ by itself.
func (g *generator) apart(stmt syntax.Stmt) syntax.Code {
	inner := generator{names: g.names}
	inner.stmt(stmt)
	return inner.code
}

func (g *generator) stmt(stmt syntax.Stmt) {
	switch stmt := stmt.(type) {
	case *syntax.Assign:
		g.assign(stmt)
	case *syntax.Skip:
		g.skip(stmt)
	case *syntax.Seq:
		g.seq(stmt)
	case *syntax.If:
		g.ifStmt(stmt)
	case *syntax.While:
		g.whileStmt(stmt)
	case *syntax.Handle:
		g.handle(stmt)
	case *syntax.Raise:
		g.raise(stmt)
	case *syntax.Try:
		g.try(stmt)
	case *syntax.Repeat:
		g.repeat(stmt)
	case *syntax.For:
		g.forStmt(stmt)
	case *syntax.Abort:
		g.abort(stmt)
	case *syntax.Check:
		g.assert(stmt)
	case *syntax.Assume:
		g.assume(stmt)
	case *syntax.Choice:
		g.or(stmt)
	case *syntax.Block:
		g.block(stmt)
	case *syntax.Invoke:
		g.call(stmt)
	}
}

// CS⟦x := a⟧ = CA⟦a⟧ : STORE-x
func (g *generator) assign(stmt *syntax.Assign) {
	g.aexp(stmt.Value)
	g.emit(stmt.At, syntax.OpStore, -1).Name = stmt.Name
}

// CS⟦skip⟧ = NOOP
func (g *generator) skip(stmt *syntax.Skip) {
	g.emit(stmt.At, syntax.OpNoop, 0)
}

// CS⟦S₁; S₂⟧ = CS⟦S₁⟧ : CS⟦S₂⟧
func (g *generator) seq(stmt *syntax.Seq) {
	for _, part := range stmt.Stmts {
		g.stmt(part)
	}
}

// CS⟦if b then S₁ else S₂⟧ = CB⟦b⟧ : BRANCH(CS⟦S₁⟧, CS⟦S₂⟧)
func (g *generator) ifStmt(stmt *syntax.If) {
	g.bexp(stmt.Cond)
	branch := g.emit(stmt.At, syntax.OpBranch, -1)
	branch.First, branch.Second = g.apart(stmt.Then), g.apart(stmt.Else)
}

// CS⟦while b do S⟧ = LOOP(CB⟦b⟧, CS⟦S⟧)
func (g *generator) whileStmt(stmt *syntax.While) {
	var test generator
	test.bexp(stmt.Cond)
	loop := g.emit(stmt.At, syntax.OpLoop, 0)
	loop.First, loop.Second = test.code, g.apart(stmt.Body)
}

// CS⟦begin S₁ handle e: S₂ end⟧ = TRY-e(CS⟦S₁⟧, CS⟦S₂⟧)
func (g *generator) handle(stmt *syntax.Handle) {
	try := g.emit(stmt.At, syntax.OpTry, 0)
	try.Name, try.First, try.Second = stmt.Exception, g.apart(stmt.Body), g.apart(stmt.Handler)
}

// CS⟦raise e⟧ = RAISE-e
func (g *generator) raise(stmt *syntax.Raise) {
	g.emit(stmt.At, syntax.OpRaise, 0).Name = stmt.Exception
}

func (g *generator) aexp(a syntax.Aexp) {
	switch a := a.(type) {
	// CA⟦n⟧ = PUSH-n
	case *syntax.Num:
		g.emit(a.At, syntax.OpPush, 1).Number = a.Value

	// CA⟦x⟧ = FETCH-x
	case *syntax.Var:
		g.emit(a.At, syntax.OpFetch, 1).Name = a.Name

	// CA⟦-a⟧ = CA⟦0 - a⟧
	case *syntax.Neg:
		g.aexp(a.Operand)
		g.emit(a.At, syntax.OpPush, 1).Number = new(big.Int)
		g.emit(a.At, syntax.OpSub, -1)

	// CA⟦let x = a₁ in a₂⟧ = CA⟦a₁⟧ : CA⟦a₂⟧ : SLIDE
	case *syntax.Let:
		g.aexp(a.Value)
		g.lets = append(g.lets, g.height)
		g.aexp(a.Body)
		g.lets = g.lets[:len(g.lets)-1]
		g.emit(a.At, syntax.OpSlide, -1)

	// CA⟦x⟧ = PICK-i, if a let binds x and i items lie on its value
	case *syntax.Bound:
		above := g.height - g.lets[len(g.lets)-1-a.Index]
		g.emit(a.At, syntax.OpPick, 1).Index = above

	// CA⟦a₁ + a₂⟧ = CA⟦a₂⟧ : CA⟦a₁⟧ : ADD, and so for SUB, MULT, DIV and MOD
	case *syntax.Arith:
		first, links := a.Chain()
		for _, link := range slices.Backward(links) {
			g.aexp(link.Right)
		}
		g.aexp(first)
		for _, link := range links {
			g.emit(link.At, opcode(link.Op), -1)
		}
	}
}

func opcode(op syntax.ArithOp) syntax.Opcode {
	switch op {
	case syntax.Add:
		return syntax.OpAdd
	case syntax.Sub:
		return syntax.OpSub
	case syntax.Mul:
		return syntax.OpMult
	case syntax.Div:
		return syntax.OpDiv
	default:
		return syntax.OpMod
	}
}

func (g *generator) bexp(b syntax.Bexp) {
	switch b := b.(type) {
	// CB⟦true⟧ = TRUE, CB⟦false⟧ = FALSE
	case *syntax.Bool:
		if b.Value {
			g.emit(b.At, syntax.OpTrue, 1)
		} else {
			g.emit(b.At, syntax.OpFalse, 1)
		}

	// CB⟦a₁ = a₂⟧ = CA⟦a₂⟧ : CA⟦a₁⟧ : EQ, CB⟦a₁ ≤ a₂⟧ = CA⟦a₂⟧ : CA⟦a₁⟧ : LE
	case *syntax.Compare:
		r := core.Relate(b)
		g.aexp(r.Right)
		g.aexp(r.Left)
		if r.Equality {
			g.emit(b.At, syntax.OpEq, -1)
		} else {
			g.emit(b.At, syntax.OpLe, -1)
		}
		g.negateIf(r.Negated, b.At)

	// CB⟦¬b⟧ = CB⟦b⟧ : NEG
	case *syntax.Not:
		g.bexp(b.Operand)
		g.emit(b.At, syntax.OpNeg, 0)

	// CB⟦b₁ ∧ b₂⟧ = CB⟦b₂⟧ : CB⟦b₁⟧ : AND, CB⟦b₁ ∨ b₂⟧ = CB⟦¬(¬b₁ ∧ ¬b₂)⟧
	case *syntax.Logic:
		first, links := b.Chain()
		for _, link := range slices.Backward(links) {
			g.bexp(link.Right)
			g.negateIf(link.Op == syntax.Or, link.At)
		}
		g.bexp(first)
		for _, link := range links {
			g.negateIf(link.Op == syntax.Or, link.At)
			g.emit(link.At, syntax.OpAnd, -1)
			g.negateIf(link.Op == syntax.Or, link.At)
		}
	}
}

func (g *generator) negateIf(negate bool, at syntax.At) {
	if negate {
		g.emit(at, syntax.OpNeg, 0)
	}
}
