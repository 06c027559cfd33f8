package bigstep

import (
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// Recording returns Evaluator, made to record in d each judgement of a run.
// Code from elsewhere than file, such as a module, is shown with no position.
//
// A statement's judgement reads ⟨s, locals⟩ ⇓ ⟨outcome, locals′⟩, or just
// ⟨s, locals⟩ ⇓ outcome if they are unchanged. An expression's reads e ⇓ values.
// Objects are numbered in order of first appearance.
func Recording(d *evidence.Derivation, file *source.File) func(*lib.Runtime) lib.Evaluator {
	return func(rt *lib.Runtime) lib.Evaluator {
		return newEvaluator(rt, &recorder{Derivation: d, file: file})
	}
}

// Visiting returns Evaluator, made to call visit as each statement and expression starts.
func Visiting(visit func(lua.Node)) func(*lib.Runtime) lib.Evaluator {
	return func(rt *lib.Runtime) lib.Evaluator { return newEvaluator(rt, &recorder{visit: visit}) }
}

// A recorder turns the rules' reports into a derivation. The zero one is off.
type recorder struct {
	*evidence.Derivation
	visit   func(lua.Node) // or nil
	file    *source.File
	objects lib.Addresses
}

// A judgement is one in progress, kept so that it can be taken up after a yield.
type judgement struct {
	rule    string
	span    source.Span
	subject evidence.Formula
	stores  []string
}

func (t *thread) begin(rule string, span source.Span, subject ...evidence.Part) {
	if t.frame.closure.unit.Tree.File != t.record.file {
		span = source.Span{}
	}
	t.judgements = append(t.judgements, judgement{rule: rule, span: span, subject: subject})
	t.record.Begin(span, subject...)
	t.record.Rule(rule)
}

// end concludes the innermost judgement, unless err has cut the run short.
func (t *thread) end(err error, result ...evidence.Part) {
	t.judgements = t.judgements[:len(t.judgements)-1]
	if err == nil || thrown(err) != nil {
		t.record.End(append(evidence.Formula{evidence.Notation(" ⇓ ")}, result...)...)
	}
}

// rule names the rule that the innermost judgement follows from.
func (t *thread) rule(name string) {
	if t.record.On() {
		t.judgements[len(t.judgements)-1].rule = name
		t.record.Rule(name)
	}
}

func (t *thread) beginStatement(s lua.Stmt) {
	if t.record.visit != nil {
		t.record.visit(s)
	}
	if t.record.On() {
		t.begin("", s.Location().Span, evidence.Config(t.code(s), t.state())...)
	}
}

func (t *thread) beginTurn(body lua.Block) {
	if t.record.On() {
		t.beginBlock("turn", body)
	}
}

// beginClose begins the judgement ⟨close x after o, locals⟩ ⇓ o′.
func (t *thread) beginClose(name string, declaration lua.Stmt, o *outcome) {
	if t.record.On() {
		subject := evidence.Code("close " + name + " after " + t.record.outcome(o))
		t.begin("close", declaration.Location().Span, evidence.Config(subject, t.state())...)
	}
}

func (t *thread) beginBody(c *closure) {
	switch {
	case !t.record.On():
	case c.literal == c.unit.Tree.Main:
		t.beginBlock("chunk", c.literal.Body)
	default:
		t.beginBlock("body", c.literal.Body)
	}
}

func (t *thread) beginBlock(rule string, b lua.Block) {
	var span source.Span
	code := evidence.Code("")
	if n := len(b.Stmts); n > 0 {
		span = source.Span{Start: b.Stmts[0].Location().Start, End: b.Stmts[n-1].Location().End}
		if code = t.code(b.Stmts[0]); n > 1 && !strings.HasSuffix(code.Text, "…") {
			code.Text += " …"
		}
	} else {
		code.Text = "ε"
	}
	t.begin(rule, span, evidence.Config(code, t.state())...)
}

func (t *thread) endStatement(o *outcome) {
	if !t.record.On() {
		return
	}
	result, state := evidence.Value(t.record.outcome(o)), t.state()
	if slices.Contains(t.judgements[len(t.judgements)-1].subject, state) {
		t.end(o.err, result)
	} else {
		t.end(o.err, evidence.Config(result, state)...)
	}
}

func (t *thread) beginExpression(e lua.Expr) {
	if t.record.visit != nil {
		t.record.visit(e)
	}
	if t.record.On() {
		t.begin(expressionRule(e), e.Location().Span, t.code(e))
	}
}

func (t *thread) endExpression(vs []value, err error) {
	if !t.record.On() {
		return
	}
	text := "no values"
	if err != nil {
		text = t.record.failure(err)
	} else if len(vs) > 0 {
		text = t.record.list(vs)
	}
	t.end(err, evidence.Value(text))
}

// noteStore adds a store to the side condition of an assignment, unless the
// locals of its conclusion will show it.
func (t *thread) noteStore(a *address, v value) {
	if !t.record.On() || a.variable != nil && slices.Contains(t.frame.locals, binding{a.name, a.variable}) {
		return
	}
	place := a.name
	if place == "" {
		place = t.record.show(a.object.now().value) + "[" + t.record.show(a.key.now().value) + "]"
	}
	j := &t.judgements[len(t.judgements)-1]
	j.stores = append(j.stores, place+" ← "+t.record.show(v))
	t.record.Provided(strings.Join(j.stores, ", "))
}

// suspendJudgements concludes a thread's judgements with its yield. Each resume
// then derives them further, as premises of that resume.
func (t *thread) suspendJudgements(depth int, yielded []value) {
	if t.record.On() {
		t.record.EndTo(depth, evidence.Notation(" ⇓ "), evidence.Value(t.record.flagged("yield", yielded)))
	}
}

// reopenJudgements returns the depth that suspendJudgements must return to.
func (t *thread) reopenJudgements() (depth int) {
	depth = t.record.Depth()
	for i := 0; i < len(t.judgements) && t.record.On(); i++ {
		t.record.Begin(t.judgements[i].span, t.judgements[i].subject...)
		t.record.Rule(t.judgements[i].rule)
		t.record.Provided("resumed")
	}
	return depth
}

// expressionRule returns the name of the rule for e: Prolua's term for it.
func expressionRule(e lua.Expr) string {
	switch e := e.(type) {
	case *lua.Vararg:
		return "vararg"
	case *lua.Name:
		return "variable"
	case *lua.Function:
		return "functiondef"
	case *lua.Table:
		return "tableconstructor"
	case *lua.Paren:
		return "enclosed"
	case *lua.Unary:
		return "unop"
	case *lua.Binary:
		if e.Op == lua.And || e.Op == lua.Or {
			return e.Op.String()
		}
		return "binop"
	case *lua.Index:
		return "access"
	case *lua.Call:
		return "functioncall"
	case *lua.MethodCall:
		return "methodcall"
	}
	return "value"
}

// code returns the first line of n.
func (t *thread) code(n lua.Node) evidence.Part {
	if key, ok := n.(*lua.String); ok && lua.IsName(key.Value) {
		return evidence.Code(lua.Quote(key.Value)) // the source may have it bare, as in t.key
	}
	file, span := t.frame.closure.unit.Tree.File, n.Location().Span
	if file == nil || span.Start == span.End {
		file = source.New("", t.version.Format(n))
		span = source.Span{End: source.Pos(len(file.Text))}
	}
	return evidence.Quote(file, span)
}

// state returns the locals that are in scope and not hidden by others.
func (t *thread) state() evidence.Part {
	var shown []string
	for _, v := range t.frame.locals {
		visible, _ := t.frame.locals.find(v.name)
		if visible != nil && visible == v.variable && lua.IsName(v.name) && (v.name != "arg" || !v.value.IsNil()) {
			shown = append(shown, v.name+" ↦ "+t.record.show(v.value))
		}
	}
	return evidence.State("[" + strings.Join(shown, ", ") + "]")
}

func (r *recorder) outcome(o *outcome) string {
	switch {
	case o.flag == flagBreak:
		return "break"
	case o.flag == flagGoto:
		return "goto " + o.label
	case o.callee != nil:
		return "return " + r.show(o.callee.Value()) + "(" + r.list(o.values) + ")"
	case o.flag == flagReturn:
		return r.flagged("return", o.values)
	case o.flag == flagError:
		return r.failure(o.err)
	}
	return "continue"
}

func (r *recorder) failure(err error) string {
	if e := thrown(err); e != nil {
		return "error " + r.show(e.Value)
	}
	return "error"
}

func (r *recorder) flagged(flag string, vs []value) string {
	return strings.TrimSuffix(flag+" "+r.list(vs), " ")
}

func (r *recorder) list(vs []value) string {
	var b strings.Builder
	for i := 0; i < len(vs) && b.Len() <= evidence.MaxText; i++ {
		if i > 0 {
			b.WriteString(", ")
		}
		b.WriteString(r.show(vs[i]))
	}
	return b.String()
}

// maxShown is how many bytes of a string a judgement shows.
const maxShown = 120

func (r *recorder) show(v value) string {
	if s := v.Str(); len(s) > maxShown {
		return lua.Quote(s[:maxShown]) + "…"
	}
	return r.objects.Show(v)
}
