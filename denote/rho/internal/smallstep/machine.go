// Package smallstep is the structural operational semantics of Rho: a machine
// over configurations ⟨ρ, σ, μ, S⟩.
//
// S is kept split into the phrase in focus and the context around it. Each
// frame of the context is one use of a congruence rule, such as E-BINARYOPLEFT,
// and stays there from one step to the next. So a step applies its axiom
// without a search from the root, and costs the same at any depth.
package smallstep

import (
	"errors"

	"denote/denote/evidence"
	"denote/denote/rho/internal/core"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

// errStuck is the result of a configuration that is not final and has no rule.
var errStuck = errors.New("internal error: the machine is stuck")

// A term is the phrase in focus.
type term struct {
	form   form
	code   syntax.Stmt
	value  core.Value
	thrown *core.Exception
}

type form uint8

const (
	codeForm   form = iota // not yet taken apart
	valueForm              // v; skip is the value unit
	errorForm              // error(v)
	returnForm             // return v
	breakForm              // break
)

// A frame is a phrase with a hole, in which its rule lets a step be taken.
type frame struct {
	rule   rule
	node   syntax.Stmt
	env    *env         // ρ of the phrase, which is back in force when the hole is done
	index  int          // the statement after the hole, the case, or the catch
	value  core.Value   // the left operand, the callee, or the subject
	values []core.Value // the arguments, items or indices before the hole

	unbound  *env            // of a guard: ρ without the case's x, for the cases after it
	rethrown *core.Exception // of a throw that ST-TRYCATCHNOTCAUGHT wrote: where its value came from
}

// span returns the text of the phrase, or for a sequence that of the statement in its hole.
func (f *frame) span() source.Span {
	if b, ok := f.node.(*syntax.Block); ok && !f.isLoop() {
		return b.Stmts[f.index-1].Span()
	}
	return f.node.Span()
}

type machine struct {
	*core.Runtime      // σ and μ
	env           *env // ρ
	focus         term
	context       []frame // outermost first
	calls         int     // frames of E-APPBODY
	halted        error

	redex source.Span // of the latest step
	depth int         // frames around it
	fresh int         // the first frame that has been around no step yet

	definitions map[syntax.Stmt]syntax.Stmt
	builtins    map[syntax.Expr]core.Value // the callees that definitions name
}

// Observers hear of a run. Either may be nil.
type Observers struct {
	Sequence *evidence.Sequence
	Fired    func(rule string) // each step's axiom, and each frame's rule at the first step inside it
}

// Run returns the program's value, or its uncaught exception, or what cut it short.
func Run(p *syntax.Program, rt *core.Runtime, o Observers) (core.Value, *core.Exception, error) {
	m := &machine{Runtime: rt, definitions: map[syntax.Stmt]syntax.Stmt{}, builtins: map[syntax.Expr]core.Value{}}
	m.enter(p.Body)
	r := newRecorder(m, o)
	for m.halted == nil && !m.final() {
		if err := rt.Step(); err != nil {
			return nil, nil, err
		}
		if axiom := m.step(); m.halted == nil {
			r.step(axiom)
		}
	}
	return m.focus.value, m.focus.thrown, m.halted
}

func (m *machine) final() bool {
	return len(m.context) == 0 && (m.focus.form == valueForm || m.focus.form == errorForm)
}

// step moves the focus to the next redex, and applies the axiom that it returns.
func (m *machine) step() rule {
	axiom := refocus
	for axiom == refocus && m.halted == nil {
		switch {
		case m.focus.form == codeForm:
			m.depth, m.redex = len(m.context), m.focus.code.Span()
			axiom = m.decompose(m.focus.code)
		case len(m.context) == 0:
			axiom = m.stuck()
		case m.focus.form == valueForm:
			axiom = m.fill(m.pop(), m.focus.value)
		default:
			axiom = m.escape(m.pop())
		}
	}
	return axiom
}

func (m *machine) stuck() rule {
	m.halted = errStuck
	return refocus
}

// descend puts a frame around a part of its phrase, and the focus on that part.
func (m *machine) descend(f frame, part syntax.Stmt) rule {
	m.push(f)
	m.enter(part)
	return refocus
}

func (m *machine) push(f frame) {
	f.env = m.env
	m.context = append(m.context, f)
}

// pop makes the innermost frame part of the redex.
func (m *machine) pop() frame {
	m.depth = len(m.context) - 1
	f := m.context[m.depth]
	m.context[m.depth] = frame{}
	m.context, m.fresh = m.context[:m.depth], min(m.fresh, m.depth)
	m.env, m.redex = f.env, f.span()
	return f
}

// enter puts the focus on s, in the present ρ.
func (m *machine) enter(s syntax.Stmt) {
	switch s := s.(type) {
	case *syntax.Literal:
		var v core.Value
		v, m.halted = m.Literal(s)
		m.yield(v)
	case *syntax.Skip:
		m.yield(core.Unit{})
	case *syntax.Block:
		m.sequence(s, 0)
	default:
		m.focus = term{code: s}
	}
}

// yield puts the focus on a value. What was bound on the way to it goes out of scope.
func (m *machine) yield(v core.Value) {
	m.focus = term{form: valueForm, value: v}
	if n := len(m.context); n > 0 {
		m.env = m.context[n-1].env
	}
}

// result ends an axiom that has the value of a primitive, unless that failed.
func (m *machine) result(axiom rule, at source.Pos, v core.Value, err error) rule {
	if err != nil {
		return m.fault(err, at)
	}
	m.yield(v)
	return axiom
}

func start(s syntax.Stmt) source.Pos { return s.Span().Start }

// decompose applies the axiom for s, or moves into the part of s that goes first.
func (m *machine) decompose(s syntax.Stmt) rule {
	into := func(congruence rule, part syntax.Stmt) rule { return m.descend(frame{rule: congruence, node: s}, part) }
	switch s := s.(type) {
	case *syntax.Var:
		return m.variable(s)
	case *syntax.Ref:
		return m.reference(s)
	case *syntax.List:
		return m.list(s, make([]core.Value, 0, len(s.Items)))
	case *syntax.Unary:
		return into(eUnaryOpStep, s.Operand)
	case *syntax.Binary:
		return into(eBinaryOpLeft, s.Left)
	case *syntax.Call:
		if builtin, ok := m.builtins[s.Callee]; ok {
			return m.application(s, builtin, nil)
		}
		return into(eAppStep, s.Callee)
	case *syntax.Subscript:
		return m.unfold(eSubscript, s, func() syntax.Stmt { return m.subscript(s) })
	case *syntax.Decl:
		return into(declarationRules(s.Kind).step, s.Value)
	case *syntax.Assign:
		return m.assignment(s, nil)
	case *syntax.Scope:
		return into(stScope, s.Body)
	case *syntax.FnDef:
		return m.definition(s.Fn)
	case *syntax.Fn:
		return m.abstraction(s)
	case *syntax.If:
		return into(stIfStep, s.Cond)
	case *syntax.IfExpr:
		return into(eIfStep, s.Cond)
	case *syntax.MatchExpr:
		return into(eMatchStep, s.Subject)
	case *syntax.Match:
		return into(stMatchStep, s.Subject)
	case *syntax.While:
		return m.unfold(stWhile, s, func() syntax.Stmt { return while(s) })
	case *syntax.For:
		return m.unfold(stFor, s, func() syntax.Stmt { return m.forLoop(s) })
	case *syntax.Throw:
		return into(steThrowStep, s.Value)
	case *syntax.TryElse:
		return into(eTryElseStep, s.Body)
	case *syntax.TryCatch:
		return into(stTryCatch, s.Body)
	case *syntax.Return:
		if s.Value == nil {
			return into(stReturnStep, &syntax.Skip{})
		}
		return into(stReturnStep, s.Value)
	case *syntax.Break:
		m.focus = term{form: breakForm, code: s}
		return refocus
	}
	return m.stuck()
}

// fill applies the axiom for a frame whose hole has become v, or moves on to its next hole.
func (m *machine) fill(f frame, v core.Value) rule {
	switch s := f.node.(type) {
	case *syntax.List:
		return m.list(s, append(f.values, v))
	case *syntax.Unary:
		return m.unary(s, v)
	case *syntax.Binary:
		if f.rule == eBinaryOpLeft {
			return m.descend(frame{rule: eBinaryOpRight, node: s, value: v}, s.Right)
		}
		return m.binary(s, f.value, v)
	case *syntax.Call:
		switch f.rule {
		case eAppStep:
			return m.application(s, v, nil)
		case eAppArgs:
			return m.application(s, f.value, append(f.values, v))
		}
		return m.leave(eAppExit, f, v)
	case *syntax.Decl:
		return m.declaration(s, v)
	case *syntax.Assign:
		return m.assignment(s, append(f.values, v))
	case *syntax.Scope:
		return m.finish(stScopeExit, v)
	case *syntax.If:
		return m.conditional(s.Cond, v, stIfTrue, s.Then, stIfFalse, s.Else)
	case *syntax.IfExpr:
		return m.conditional(s.Cond, v, eIfTrue, s.Then, eIfFalse, s.Else)
	case *syntax.MatchExpr:
		return m.match(f, &s.Matching, &matchExprRules, v)
	case *syntax.Match:
		return m.match(f, &s.Matching, &matchStmtRules, v)
	case *syntax.Throw:
		return m.throw(f, v)
	case *syntax.TryElse:
		return m.tryElseNoThrow(v)
	case *syntax.TryCatch:
		return m.finish(stTryCatchNoThrow, v)
	case *syntax.Return:
		m.focus = term{form: returnForm, code: s, value: v}
		return refocus
	case *syntax.Block:
		return m.seqSkip(f)
	}
	return m.stuck()
}

// escape applies the axiom for a frame whose hole holds an error, a return or a break.
func (m *machine) escape(f frame) rule {
	switch form := m.focus.form; {
	case form == errorForm && f.rule == eTryElseStep:
		return m.tryElseThrow(f.node.(*syntax.TryElse))
	case form == errorForm && f.rule == stTryCatch:
		return m.tryCatch(f, f.node.(*syntax.TryCatch))
	case form == returnForm && f.rule == eAppBody:
		return m.leave(stReturn, f, m.focus.value)
	case form == breakForm && f.isLoop():
		return m.breakLoop()
	case form == breakForm && f.rule == eAppBody:
		return m.stuck()
	}
	return m.unwind(f)
}
