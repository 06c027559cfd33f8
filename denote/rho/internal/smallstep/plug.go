package smallstep

import (
	"slices"
	"strings"

	"denote/denote/rho/internal/core"
	syntax "denote/syntax/rho"
)

// To be shown, S is put together again from the focus and its frames.
const (
	phraseWidth = 600
	leadWidth   = 96 // of what comes before the focus, so that a narrow page still shows the focus
	shownFrames = 32
	shownItems  = phraseWidth / 3 // more statements or arguments than this cannot fit
)

// phrase returns S, with "…" for the frames that are too far out.
func (m *machine) phrase() string {
	const mark = "\x00"
	var probe syntax.Stmt = verbatim(mark)
	n := len(m.context)
	s := m.focus.syntax(n == 0 || m.context[n-1].holdsStatement())
	for ; n > 0 && len(m.context)-n < shownFrames; n-- {
		f := &m.context[n-1]
		if probe = f.plug(probe); n < len(m.context) && !strings.Contains(syntax.Brief(probe, leadWidth), mark) {
			break
		}
		s = f.plug(s)
	}
	if n > 0 {
		return "… " + syntax.Brief(s, phraseWidth) + " …"
	}
	return syntax.Brief(s, phraseWidth)
}

// verbatim is an operand that prints as text.
func verbatim(text string) syntax.Expr { return &syntax.Var{Name: text} }

func shown(v core.Value) syntax.Expr {
	if f, ok := v.(interface{ Name() string }); ok && f.Name() != "fn" {
		return verbatim(f.Name())
	}
	return verbatim(core.Inspect(v, valueWidth))
}

func (t term) syntax(statement bool) syntax.Stmt {
	switch {
	case t.form == errorForm:
		return &syntax.Call{Callee: verbatim("error"), Args: []syntax.Expr{shown(t.thrown.Value)}}
	case t.form == returnForm:
		return &syntax.Return{Value: shown(t.value)}
	case t.form != valueForm:
		return t.code
	case statement && core.Is(t.value, syntax.UnitType):
		return &syntax.Skip{}
	}
	return shown(t.value)
}

func (f *frame) holdsStatement() bool {
	return f.rule == stSeqStep || f.rule == stScope || f.rule == stTryCatch || f.rule == eAppBody
}

// plug returns the frame's phrase with s in its hole.
func (f *frame) plug(s syntax.Stmt) syntax.Stmt {
	e, _ := s.(syntax.Expr)
	body, isBlock := s.(*syntax.Block)
	if !isBlock {
		body = &syntax.Block{Stmts: []syntax.Stmt{s}}
	}
	switch n := f.node.(type) {
	case *syntax.List:
		return &syntax.List{Items: row(f.values, e, n.Items)}
	case *syntax.Unary:
		return &syntax.Unary{Op: n.Op, Operand: e}
	case *syntax.Binary:
		if f.rule == eBinaryOpLeft {
			return &syntax.Binary{Op: n.Op, Left: e, Right: n.Right}
		}
		return &syntax.Binary{Op: n.Op, Left: shown(f.value), Right: e}
	case *syntax.Call:
		switch f.rule {
		case eAppStep:
			return &syntax.Call{Callee: e, Args: n.Args}
		case eAppArgs:
			return &syntax.Call{Callee: shown(f.value), Args: row(f.values, e, n.Args)}
		}
		return verbatim(f.value.(*closure).Name() + "{" + syntax.Brief(body, phraseWidth) + "}")
	case *syntax.Decl:
		return &syntax.Decl{Kind: n.Kind, Name: n.Name, Value: e}
	case *syntax.Assign:
		if f.rule == stAssignIndex {
			return &syntax.Assign{Name: n.Name, Path: row(f.values, e, n.Path), Value: n.Value}
		}
		return &syntax.Assign{Name: n.Name, Path: shownRow(f.values), Value: e}
	case *syntax.Scope:
		return &syntax.Scope{Body: body}
	case *syntax.If:
		return &syntax.If{Cond: e, Then: n.Then, Else: n.Else}
	case *syntax.IfExpr:
		return &syntax.IfExpr{Cond: e, Then: n.Then, Else: n.Else}
	case *syntax.MatchExpr:
		return &syntax.MatchExpr{Matching: f.plugMatch(n.Matching, e)}
	case *syntax.Match:
		return &syntax.Match{Matching: f.plugMatch(n.Matching, e)}
	case *syntax.Throw:
		return &syntax.Throw{Value: e}
	case *syntax.TryElse:
		return &syntax.TryElse{Body: e, Else: n.Else}
	case *syntax.TryCatch:
		return &syntax.TryCatch{Body: body, Catches: n.Catches[f.index:]}
	case *syntax.Return:
		return &syntax.Return{Value: e}
	}
	if f.isLoop() {
		s = body
	}
	rest := f.node.(*syntax.Block).Stmts[f.index:]
	if len(rest) == 0 {
		rest = []syntax.Stmt{&syntax.Skip{}}
	}
	return &syntax.Block{Stmts: append([]syntax.Stmt{s}, few(rest)...)}
}

func (f *frame) plugMatch(m syntax.Matching, e syntax.Expr) syntax.Matching {
	m.Subject, m.Cases = e, slices.Clone(few(m.Cases[f.index:]))
	if f.rule == eMatchIfStep || f.rule == stMatchIfStep {
		m.Subject, m.Cases[0].Guard = shown(f.value), e
	}
	return m
}

func few[T any](items []T) []T { return items[:min(len(items), shownItems)] }

// row is v₁, ..., vᵢ₋₁, hole, eᵢ₊₁, ..., eₙ.
func row(done []core.Value, hole syntax.Expr, all []syntax.Expr) []syntax.Expr {
	return slices.Concat(shownRow(done), []syntax.Expr{hole}, few(all[len(done)+1:]))
}

func shownRow(values []core.Value) (row []syntax.Expr) {
	const latest = 10
	if len(values) > latest {
		row, values = append(row, verbatim("…")), values[len(values)-latest:]
	}
	for _, v := range values {
		row = append(row, shown(v))
	}
	return row
}
