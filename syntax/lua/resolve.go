package lua

import (
	"slices"

	"denote/syntax/source"
)

// maxBuiltNesting bounds a tree that Parse did not make. It is above MaxNesting
// because a translation, such as of for into while, adds levels.
const maxBuiltNesting = 10 * MaxNesting

// Resolve fills in the fields that name resolution owns, for a tree that Parse
// did not make or that has changed since. No Local, Name, Goto or Function may
// stand at two places in the tree. The error, a *SyntaxError, is for a program
// that breaks a rule of scope, passes a limit, or has what its version lacks.
func Resolve(c *Chunk) (err error) {
	defer catch(&err)
	file := c.File
	if file == nil {
		file = source.New("?", "")
	}
	r := &resolver{}
	c.Main.Vararg = true
	r.openChunk(c.Main, &dialects[c.Version], file, r)
	r.stmts(c.Main.Body)
	r.closeFunction()
	return nil
}

type resolver struct {
	scopes
	at    Loc // of the latest node
	depth int
}

// blame and errorAtToken implement reader.
func (r *resolver) blame() (source.Pos, int32) { return r.at.Start, r.at.Line }

func (r *resolver) errorAtToken(message string) *SyntaxError {
	return errorAt(r.file, r.at.Start, r.at.Line, message)
}

// needs checks that the version has a feature that the tree uses.
func (r *resolver) needs(feature bool, what string) {
	if !feature {
		r.fail("Lua " + r.rules.name + " has no " + what)
	}
}

func (r *resolver) enter() {
	if r.depth++; r.depth > maxBuiltNesting {
		r.fail(tooDeep)
	}
}

func (r *resolver) stmts(b Block) {
	r.enter()
	for _, s := range b.Stmts {
		r.stmt(s)
	}
	r.depth--
}

func (r *resolver) block(b Block) {
	outside := r.openBlock()
	r.stmts(b)
	r.closeBlock(outside)
}

// loop resolves a loop's body in the scope that the caller has opened.
func (r *resolver) loop(body Block) {
	r.fn.loops++
	r.stmts(body)
	r.fn.loops--
}

func (r *resolver) stmt(s Stmt) {
	r.at = s.Location()
	outside := r.openBlock()
	switch s := s.(type) {
	case *LocalStmt:
		r.require(len(s.Names) > 0, "a local statement needs a name")
		r.attributes(s.Names)
		r.exprs(s.Values...)
		r.declareLocals(s)
		return
	case *Global:
		r.global(s)
		return
	case *LocalFunction:
		r.declare(s.Name)
		r.function(s.Func)
		return
	case *Assign:
		r.require(len(s.Targets) > 0 && len(s.Values) > 0, "an assignment needs a target and a value")
		r.targets(s.Targets...)
		r.exprs(s.Values...)
	case *FunctionStmt:
		r.targets(s.Target)
		r.function(s.Func)
	case *CallStmt:
		r.exprs(s.Call)
	case *Do:
		r.stmts(s.Body)
	case *While:
		r.exprs(s.Cond)
		r.loop(s.Body)
	case *Repeat:
		r.loop(s.Body)
		r.exprs(s.Cond)
	case *If:
		for _, c := range s.Clauses {
			r.exprs(c.Cond)
			r.block(c.Body)
		}
		if s.Else != nil {
			r.block(*s.Else)
		}
	case *NumericFor:
		r.exprs(s.Init, s.Limit, s.Step)
		r.openFor(r.rules.numericSlots, s.Var)
		r.loop(s.Body)
	case *GenericFor:
		r.require(len(s.Names) > 0 && len(s.Values) > 0, "a for loop needs a name and a value")
		r.exprs(s.Values...)
		r.openFor(r.rules.genericSlots, s.Names...)
		r.loop(s.Body)
	case *Return:
		r.exprs(s.Values...)
	case *Break:
		r.require(r.fn.loops > 0, strayBreak)
	case *Goto, *Label:
		r.fn.hasJumps = true
	}
	r.closeBlock(outside)
}

func (r *resolver) attributes(locals []*Local) {
	closes := false
	for _, l := range locals {
		r.needs(l.Attribute == 0 || r.rules.attributes, "attributes")
		r.require(l.Attribute != Close || !closes, manyCloses)
		closes = closes || l.Attribute == Close
	}
}

func (r *resolver) global(s *Global) {
	r.needs(r.rules.declarations, "global declarations")
	r.require(len(s.ReadOnly) == max(1, len(s.Names)), "a global declaration needs a ReadOnly for each name")
	if s.Function {
		r.declareGlobals(s)
	}
	if len(s.Values) > 0 {
		for _, n := range s.Names {
			r.useGlobal(n)
		}
	}
	if r.exprs(s.Values...); !s.Function {
		r.declareGlobals(s)
	}
}

func (r *resolver) targets(list ...Expr) {
	for _, target := range list {
		r.exprs(target)
		r.require(r.assignTo(target), "only a variable or a field can be assigned")
	}
}

// exprs resolves each expression that is not nil.
func (r *resolver) exprs(list ...Expr) {
	r.enter()
	for _, e := range list {
		var room [8]Expr
		chain := room[:0]
		for ; e != nil; e = Spine(e) {
			chain = append(chain, e)
		}
		for _, link := range slices.Backward(chain) {
			r.link(link)
		}
	}
	r.depth--
}

// link resolves all of e but its Spine.
func (r *resolver) link(e Expr) {
	r.at = e.Location()
	switch e := e.(type) {
	case *Integer:
		r.needs(r.rules.integers, "integers")
	case *Vararg:
		r.require(r.fn.Vararg, strayVararg)
		r.fn.UsesVararg = true
	case *Name:
		r.use(e)
	case *Index:
		r.exprs(e.Key)
		r.index(e)
	case *Call:
		r.exprs(e.Args...)
	case *MethodCall:
		r.exprs(e.Args...)
	case *Paren:
		r.exprs(e.Inner)
	case *Unary:
		r.needs(e.Op <= Len || r.rules.integers, "bitwise operators")
		r.exprs(e.Operand)
	case *Binary:
		r.needs(e.Op <= Len || r.rules.integers, "// or bitwise operators")
		r.exprs(e.Right)
	case *Table:
		for _, f := range e.Fields {
			r.exprs(f.Key, f.Value)
		}
	case *Function:
		r.function(e)
	}
}

func (r *resolver) function(f *Function) {
	r.needs(f.Rest == nil || r.rules.declarations, "named varargs")
	r.openFunction(f)
	r.declareParams()
	r.stmts(f.Body)
	r.closeFunction()
}
