package listing

import (
	"slices"

	"denote/syntax/lua"
)

// exits is where a jump out of an expression goes: one from a test that has the
// expression's value in hand, and one from a comparison or a not, which has none.
type exits struct{ withValue, without *label }

// decides reports whether e is compiled to jumps: a comparison, an and, an or, or the not of one.
func decides(e lua.Expr) bool {
	switch e := bare(e).(type) {
	case *lua.Unary:
		return e.Op == lua.Not && decides(e.Operand)
	case *lua.Binary:
		if truth, constant := truthOf(e.Left); constant && (e.Op == lua.And && truth || e.Op == lua.Or && !truth) {
			return decides(e.Right)
		}
		return e.Op >= lua.Eq && e.Op <= lua.Or
	}
	return false
}

func asLogical(e lua.Expr) (*lua.Binary, bool) {
	b, ok := bare(e).(*lua.Binary)
	return b, ok && (b.Op == lua.And || b.Op == lua.Or)
}

// branch lists a jump that is made if the truth of e is when.
func (b *builder) branch(whole lua.Expr, when bool, to exits, line int32) {
	b.depth++
	defer func() { b.depth-- }()
	truth, constant := truthOf(whole)
	not, isUnary := bare(whole).(*lua.Unary)
	e, isLogical := asLogical(whole)
	switch {
	case constant && truth != when:
	case constant:
		b.load(whole, line)
		b.jump(line, to.withValue)
	case b.depth >= maxDepth:
		b.add(instruction{line: line, kind: leave})
	case isUnary && not.Op == lua.Not:
		b.branch(enclosed(not.Operand), !when, exits{to.without, to.without}, line)
	case isLogical && (e.Op == lua.Or) == when:
		b.branch(e.Left, when, to, b.after(e.Left))
		b.branch(enclosed(e.Right), when, to, line)
	case isLogical:
		next := new(label)
		b.branch(e.Left, !when, exits{next, next}, b.after(e.Left))
		b.branch(enclosed(e.Right), when, to, line)
		b.place(next)
	case decides(whole):
		b.operands(e)
		b.report(e, Test, instruction{line: e.Line, kind: test, when: when, to: to.without})
	default:
		b.operand(whole, line, false)
		b.report(bare(whole), Test, instruction{line: line, kind: test, when: when, to: to.withValue})
	}
}

// enclosed returns e as if in parentheses, since its operator does not leave an upvalue for later.
func enclosed(e lua.Expr) lua.Expr { return &lua.Paren{Loc: e.Location(), Inner: e} }

// logical lists an expression that decides, for its value.
func (b *builder) logical(e lua.Expr, line int32) {
	to, first := exits{new(label), new(label)}, len(b.code)
	for each, ok := asLogical(e); ok; each, ok = asLogical(e) {
		b.branch(each.Left, each.Op == lua.Or, to, b.after(each.Left))
		e = enclosed(each.Right)
	}
	endsInTest := decides(e)
	if endsInTest {
		b.branch(e, true, exits{to.without, to.without}, line)
	} else if b.load(e, line); b.isTarget(to.without, first) {
		b.jump(line, to.withValue)
	}
	if b.place(to.without); endsInTest || b.isTarget(to.without, first) {
		b.emit(line) // true or false
	}
	b.place(to.withValue)
}

// isTarget reports whether an instruction from first on jumps to l.
func (b *builder) isTarget(l *label, first int) bool {
	return slices.ContainsFunc(b.code[first:], func(in instruction) bool { return in.to == l })
}
