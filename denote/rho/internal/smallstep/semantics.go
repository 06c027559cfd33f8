package smallstep

import (
	"slices"

	"denote/denote/rho/internal/core"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

// The axioms. Each shows only the parts of ⟨ρ, σ, μ, S⟩ that it changes.

// lookup returns ρ(x), or nil.
func (m *machine) lookup(name string) *core.Location {
	if l := m.env.lookup(name); l != nil {
		return l
	}
	return m.Builtin(name)
}

// bind is ρ[x ↦ ℓ], σ[ℓ ↦ v], μ[ℓ ↦ var or const] for a new ℓ. No name binds nothing.
func (m *machine) bind(name string, v core.Value, isConst bool) {
	if name != "" {
		m.env = m.env.bind(name, m.Alloc(v, isConst))
	}
}

// E-VAR: x → σ(ρ(x))
func (m *machine) variable(e *syntax.Var) rule {
	l := m.lookup(e.Name)
	if l == nil {
		return m.fault(core.Unbound(e.Name), start(e))
	}
	m.yield(l.Value)
	return eVar
}

// E-UNARYOP: &x → ρ(x)
func (m *machine) reference(e *syntax.Ref) rule {
	l := m.lookup(e.Name)
	if l == nil {
		return m.fault(core.Unbound(e.Name), start(e))
	}
	m.yield(l)
	return eUnaryOp
}

// E-LIST: [v₁, ..., vₙ] → the list of them
func (m *machine) list(e *syntax.List, items []core.Value) rule {
	if len(items) < len(e.Items) {
		return m.descend(frame{rule: eListStep, node: e, values: items}, e.Items[len(items)])
	}
	m.yield(core.NewList(items))
	return eList
}

// E-UNARYOP: op v₁ → v₂, where v₂ = op v₁
func (m *machine) unary(e *syntax.Unary, operand core.Value) rule {
	v, err := m.Unary(e.Op, operand)
	return m.result(eUnaryOp, start(e), v, err)
}

// E-BINARYOP: v₁ op v₂ → v₃, where v₃ = v₁ op v₂
func (m *machine) binary(e *syntax.Binary, left, right core.Value) rule {
	v, err := m.Binary(e.Op, left, right)
	return m.result(eBinaryOp, e.OpPos, v, err)
}

// A closure is a function with ρc, the environment of its definition.
type closure struct {
	core.Closure
	env *env
}

// E-APP:        ⟨ρ, f(v₁, ..., vₙ)⟩ → ⟨ρc[params ↦ ℓ₁ ... ℓₙ], f{S}⟩
// E-APPBUILTIN: f(v₁, ..., vₙ) → v
func (m *machine) application(e *syntax.Call, callee core.Value, args []core.Value) rule {
	if len(args) < len(e.Args) {
		return m.descend(frame{rule: eAppArgs, node: e, value: callee, values: args}, e.Args[len(args)])
	}
	f, ok := callee.(*closure)
	if !ok {
		v, err := m.Apply(callee, args)
		return m.result(eAppBuiltin, start(e), v, err)
	}
	if err := f.CheckCall(len(args), m.calls); err != nil {
		return m.fault(err, start(e))
	}
	m.push(frame{rule: eAppBody, node: e, value: f})
	m.env, m.calls = f.env, m.calls+1
	for i, x := range f.Fn.Params {
		m.bind(x, args[i], false)
	}
	m.enter(f.Fn.Body)
	return eApp
}

// E-APPEXIT: f{v} → v, and ST-RETURN: f{return v} → v, if v has f's result type
func (m *machine) leave(axiom rule, call frame, v core.Value) rule {
	m.calls--
	return m.result(axiom, start(call.node), v, call.value.(*closure).CheckResult(v))
}

// e₁[e₂] ≝ subscript(e₁, e₂)
func (m *machine) subscript(e *syntax.Subscript) syntax.Stmt {
	return m.callBuiltin("subscript", e.Extent, e.Seq, e.Index)
}

// ST-LET, ST-CONST, ST-FNDEF: let x = v; S → ⟨ρ[x ↦ ℓ], σ[ℓ ↦ v], μ[ℓ ↦ var], S⟩
func (m *machine) declaration(s *syntax.Decl, v core.Value) rule {
	if s.Kind == syntax.FnDecl {
		if err := core.CheckFn(v); err != nil {
			return m.fault(err, start(s))
		}
	}
	rest := m.popRest()
	m.bind(s.Name, v, s.Kind != syntax.LetDecl)
	m.proceed(rest)
	return declarationRules(s.Kind).axiom
}

// ST-ASSIGN: x = v; S → ⟨σ[ρ(x) ↦ v], S⟩, if μ(ρ(x)) = var; and so for x[v₁]...[vₙ] = v
func (m *machine) assignment(s *syntax.Assign, values []core.Value) rule {
	n := len(s.Path)
	if len(values) < n {
		return m.descend(frame{rule: stAssignIndex, node: s, values: values}, s.Path[len(values)])
	}
	if len(values) == n {
		return m.descend(frame{rule: stAssignStep, node: s, values: values}, s.Value)
	}
	l := m.lookup(s.Name)
	if l == nil {
		return m.fault(core.Unbound(s.Name), start(s))
	}
	if err := m.Assign(s.Name, l, values[:n], values[n]); err != nil {
		return m.fault(err, start(s))
	}
	return m.finish(stAssign, core.Unit{})
}

// ST-SCOPEEXIT: do v end; S → S, and do v end → v where nothing follows.
// The other axioms of the form "...; S → S" end in the same way.
func (m *machine) finish(axiom rule, v core.Value) rule {
	if n := len(m.context); n > 0 && m.context[n-1].rule == stSeqStep {
		m.proceed(m.popRest())
	} else {
		m.yield(v)
	}
	return axiom
}

// ST-FNDEF: fn f(xs) do S′ end; S → ⟨ρ[f ↦ ℓ], σ[ℓ ↦ closure], μ[ℓ ↦ const], S⟩, where ρc has f ↦ ℓ too
func (m *machine) definition(fn *syntax.Fn) rule {
	f, missing := m.capture(fn)
	if missing != nil {
		return m.fault(core.Unbound(missing.Name), start(missing))
	}
	rest, l := m.popRest(), m.Alloc(f, true)
	m.env, f.env = m.env.bind(fn.Name, l), f.env.bind(fn.Name, l)
	m.proceed(rest)
	return stFnDef
}

// E-FN: fn (xs) do S end → closure
func (m *machine) abstraction(fn *syntax.Fn) rule {
	f, missing := m.capture(fn)
	if missing != nil {
		return m.fault(core.Unbound(missing.Name), start(missing))
	}
	m.yield(f)
	return eFn
}

// capture closes fn over ρ, or over the part of it that its capture list names.
func (m *machine) capture(fn *syntax.Fn) (f *closure, missing *syntax.Var) {
	f = &closure{Closure: core.Closure{Fn: fn}}
	if !fn.Closed {
		f.env = m.env
	}
	for _, x := range fn.Captures {
		if l := m.lookup(x.Name); l != nil {
			f.env = f.env.bind(x.Name, l)
		} else if x.Name != fn.Name {
			return nil, x
		}
	}
	return f, nil
}

// ST-IFTRUE: if true do S₁ else S₂ end → S₁, ST-IFFALSE: ... → S₂; and E-IFTRUE, E-IFFALSE
func (m *machine) conditional(cond syntax.Expr, v core.Value, ifTrue rule, then syntax.Stmt, ifFalse rule, otherwise syntax.Stmt) rule {
	holds, err := core.Truth(v)
	switch {
	case err != nil:
		return m.fault(err, start(cond))
	case holds:
		m.enter(then)
		return ifTrue
	default:
		m.enter(otherwise)
		return ifFalse
	}
}

// MATCHCASE:      match v as x case p => e cases end → ⟨ρ[x ↦ ℓ], e⟩, if v matches p
// MATCHNEXT:      ... → match v as x cases end, if it does not
// MATCHEXHAUSTED: match v as x end → error(MatchFailure), or skip for the statement
func (m *machine) match(f frame, s *syntax.Matching, rules *matchRules, v core.Value) rule {
	switch {
	case f.rule == rules.guardStep:
		return m.guard(f, s, rules, v)
	case f.index == len(s.Cases) && rules.exhausted == stMatchExhausted:
		return m.finish(stMatchExhausted, core.Unit{})
	case f.index == len(s.Cases):
		m.fault(core.NoMatch(v), start(f.node))
		return eMatchExhausted
	}
	c := &s.Cases[f.index]
	if c.Guard != nil {
		m.bind(s.Name, v, false)
		return m.descend(frame{rule: rules.guardStep, node: f.node, index: f.index, value: v, unbound: f.env}, c.Guard)
	}
	matches, err := m.Matches(c, v)
	switch {
	case err != nil:
		return m.fault(err, start(f.node))
	case matches:
		m.bind(s.Name, v, false)
		m.enter(c.Body)
		return rules.matched
	default:
		m.nextCase(f, rules, v)
		return rules.next
	}
}

// MATCHIFTRUE:  match v as x case if true => e cases end → ⟨ρ[x ↦ ℓ], e⟩
// MATCHIFFALSE: match v as x case if false => e cases end → match v as x cases end
func (m *machine) guard(f frame, s *syntax.Matching, rules *matchRules, v core.Value) rule {
	c := &s.Cases[f.index]
	holds, err := core.Truth(v)
	switch {
	case err != nil:
		return m.fault(err, start(c.Guard))
	case holds:
		m.enter(c.Body)
		return rules.guardTrue
	default:
		m.env = f.unbound
		m.nextCase(f, rules, f.value)
		return rules.guardFalse
	}
}

func (m *machine) nextCase(f frame, rules *matchRules, subject core.Value) {
	m.push(frame{rule: rules.step, node: f.node, index: f.index + 1})
	m.yield(subject)
}

// while e do S end ≝ if e do (S); while e do S end else skip end
func while(s *syntax.While) syntax.Stmt {
	return &syntax.If{Extent: s.Extent, Cond: s.Cond, Then: block(s.Extent, s.Body, s), Else: block(s.Extent)}
}

// isLoop reports whether f is the `(□); while ...` of that definition, the only
// sequence that has a block for a statement.
func (f *frame) isLoop() bool {
	if f.rule != stSeqStep {
		return false
	}
	_, ok := f.node.(*syntax.Block).Stmts[f.index-1].(*syntax.Block)
	return ok
}

// for x in e do S end ≝ do const it' = iterator(e); while hasNext(it') do const x = next(it'); S end end
func (m *machine) forLoop(s *syntax.For) syntax.Stmt {
	over := syntax.Extent(s.Over.Span())
	it := &syntax.Var{Extent: over, Name: "it'"} // no program can spell it
	declare := func(name string, value syntax.Expr) syntax.Stmt {
		return &syntax.Decl{Extent: s.Extent, Kind: syntax.ConstDecl, Name: name, Value: value}
	}
	body := block(s.Extent, slices.Concat([]syntax.Stmt{declare(s.Name, m.callBuiltin("next", over, it))}, s.Body.Stmts)...)
	return &syntax.Scope{Extent: s.Extent, Body: block(s.Extent,
		declare(it.Name, m.callBuiltin("iterator", over, s.Over)),
		&syntax.While{Extent: s.Extent, Cond: m.callBuiltin("hasNext", over, it), Body: body},
	)}
}

// STE-THROW: throw v → error(v)
func (m *machine) throw(f frame, v core.Value) rule {
	thrown := f.rethrown
	if thrown == nil {
		thrown = &core.Exception{Value: v, Pos: start(f.node)}
	}
	m.focus = term{form: errorForm, thrown: thrown}
	return steThrow
}

// STE-FAULT: a redex whose side condition fails → error(v), where v is the fault
func (m *machine) fault(err error, at source.Pos) rule {
	m.focus = term{form: errorForm, thrown: core.Throw(err, at)}
	if m.focus.thrown == nil {
		m.halted = err
	}
	return steFault
}

// E-TRYELSENOTHROW: try v else e → v
func (m *machine) tryElseNoThrow(v core.Value) rule {
	m.yield(v)
	return eTryElseNoThrow
}

// E-TRYELSETHROW: try error(v) else e → e
func (m *machine) tryElseThrow(e *syntax.TryElse) rule {
	m.enter(e.Else)
	return eTryElseThrow
}

// ST-TRYCATCHTHROW:     try do error(v) end catch T as x do S end catches → ⟨ρ[x ↦ ℓ], S⟩, if typeof(v) = T
// ST-TRYCATCHNEXT:      ... → try do error(v) end catches, if not
// ST-TRYCATCHNOTCAUGHT: try do error(v) end → throw v
func (m *machine) tryCatch(f frame, s *syntax.TryCatch) rule {
	thrown := m.focus.thrown
	if f.index == len(s.Catches) {
		m.push(frame{rule: steThrowStep, node: &syntax.Throw{Extent: s.Extent}, rethrown: thrown})
		m.yield(thrown.Value)
		return stTryCatchNotCaught
	}
	if c := s.Catches[f.index]; core.Is(thrown.Value, c.Type) {
		m.bind(c.Name, thrown.Value, false)
		m.enter(c.Body)
		return stTryCatchThrow
	}
	m.push(frame{rule: stTryCatch, node: s, index: f.index + 1})
	return stTryCatchNext
}

// ST-BREAK: (break); while e do S end → skip
func (m *machine) breakLoop() rule {
	m.yield(core.Unit{})
	return stBreak
}

// STE-UNWIND: F[error(v)] → error(v), F[return v] → return v, F[break] → break, for any other frame F
func (m *machine) unwind(f frame) rule {
	if f.rule == eAppBody {
		m.calls--
		m.focus.thrown.Leave(&f.value.(*closure).Closure, start(f.node))
	}
	return steUnwind
}

// ST-SEQSKIP: v; S → S
func (m *machine) seqSkip(f frame) rule {
	m.proceed(f)
	return stSeqSkip
}

// sequence puts the focus on the statements of b from i on. The last needs no
// frame, so a loop runs in constant space; but a declaration is always followed
// by its scope, if only by skip.
func (m *machine) sequence(b *syntax.Block, i int) {
	if b == nil || i == len(b.Stmts) {
		m.yield(core.Unit{})
		return
	}
	if i+1 < len(b.Stmts) || declares(b.Stmts[i]) {
		m.push(frame{rule: stSeqStep, node: b, index: i + 1})
	}
	m.enter(b.Stmts[i])
}

func declares(s syntax.Stmt) bool {
	switch s.(type) {
	case *syntax.Decl, *syntax.FnDef:
		return true
	}
	return false
}

// popRest takes the "; S" of an axiom into its redex.
func (m *machine) popRest() frame {
	redex := m.redex
	f := m.pop()
	m.redex = redex
	return f
}

func (m *machine) proceed(rest frame) { m.sequence(rest.node.(*syntax.Block), rest.index) }

// unfold replaces s by its definition, which is written out only once.
func (m *machine) unfold(axiom rule, s syntax.Stmt, define func() syntax.Stmt) rule {
	if m.definitions[s] == nil {
		m.definitions[s] = define()
	}
	m.enter(m.definitions[s])
	return axiom
}

// callBuiltin is a call in a definition, which no binding of the program's can capture.
func (m *machine) callBuiltin(name string, at syntax.Extent, args ...syntax.Expr) syntax.Expr {
	callee := &syntax.Var{Extent: at, Name: name}
	m.builtins[callee] = m.Builtin(name).Value
	return &syntax.Call{Extent: at, Callee: callee, Args: args}
}

func block(at syntax.Extent, stmts ...syntax.Stmt) *syntax.Block {
	return &syntax.Block{Extent: at, Stmts: stmts}
}
