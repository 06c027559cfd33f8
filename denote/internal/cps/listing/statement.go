package listing

import (
	"slices"

	"denote/syntax/lua"
)

// A scope is a block that is being listed.
type scope struct {
	outer   *scope
	closes  bool   // it has a local that is captured or <close>, so its end is an instruction
	guarded bool   // it or one around it has a <close>, so there are no tail calls
	exit    *label // if it is a loop
	broken  bool   // a break leaves a scope that closes
}

func (b *builder) open(exit *label, locals ...*lua.Local) {
	b.scope = &scope{outer: b.scope, exit: exit, guarded: b.scope != nil && b.scope.guarded}
	b.declare(locals...)
}

func (b *builder) declare(locals ...*lua.Local) {
	for _, l := range locals {
		b.scope.closes = b.scope.closes || l.Captured || l.Attribute == lua.Close
		b.scope.guarded = b.scope.guarded || l.Attribute == lua.Close
	}
}

// close ends a scope. A break in 5.4 goes to a loop's closing, and otherwise does its own.
func (b *builder) close(line int32) {
	s := b.scope
	if s.exit != nil && b.is54() {
		b.place(s.exit)
	}
	if s.closes || s.broken {
		b.emit(line)
	}
	if b.scope = s.outer; s.exit != nil && !b.is54() {
		b.place(s.exit)
	}
}

// is54 is for what 5.4 does in one way, and the versions on either side in another.
func (b *builder) is54() bool { return b.revised() && !b.version.HasDeclarations() }

func (b *builder) block(body lua.Block, locals ...*lua.Local) {
	b.open(nil, locals...)
	b.statements(body)
	if first := firstToClose(body); first != nil {
		b.operate(first, Close, body.LastLine)
		b.scope.closes = false
	}
	b.close(body.LastLine)
}

// firstToClose returns the statement whose <close> is closed last at the end of a
// block. It is nil if a goto can lead there, for the engine has then closed it already.
func firstToClose(body lua.Block) lua.Stmt {
	for _, s := range body.Stmts {
		if local, ok := s.(*lua.LocalStmt); ok && slices.ContainsFunc(local.Names, func(x *lua.Local) bool { return x.Attribute == lua.Close }) {
			if _, labelled := body.Stmts[len(body.Stmts)-1].(*lua.Label); !labelled {
				return s
			}
		}
	}
	return nil
}

func (b *builder) statements(body lua.Block) {
	for _, s := range body.Stmts {
		switch s := s.(type) {
		case *lua.Do:
			b.block(s.Body)
		case *lua.If:
			b.ifStmt(s)
		case *lua.While:
			b.while(s)
		case *lua.Repeat:
			b.repeat(s)
		case *lua.Break:
			b.jump(s.Line, b.exit(s.Line))
		case *lua.Goto:
			b.jump(b.last(s), b.label(s.Label))
		case *lua.Label:
			b.place(b.label(s))
		default:
			b.start(s, func() { b.statement(s) })
		}
	}
}

func (b *builder) label(l *lua.Label) *label {
	if b.labels[l] == nil {
		b.labels[l] = new(label)
	}
	return b.labels[l]
}

// exit returns where a break goes, and lists what it closes first.
func (b *builder) exit(line int32) *label {
	s := b.scope
	closes := s.closes
	for ; s.exit == nil; closes = closes || s.closes {
		s = s.outer
	}
	if b.is54() {
		s.broken = s.broken || closes
	} else if closes {
		b.emit(line)
	}
	return s.exit
}

func (b *builder) statement(s lua.Stmt) {
	switch s := s.(type) {
	case *lua.LocalStmt:
		b.local(s)
	case *lua.LocalFunction:
		b.declare(s.Name)
		b.emit(s.Func.LastLine)
	case *lua.Global:
		b.global(s)
	case *lua.Assign:
		b.assign(s.Targets, s.Values, b.last(s))
	case *lua.FunctionStmt:
		b.assign([]lua.Expr{s.Target}, []lua.Expr{s.Func}, s.Func.LastLine)
		if b.revised() || localOf(s.Target) == nil || len(s.Func.Upvalues) == 0 { // else 5.1 moves one that is never run
			b.code[len(b.code)-1].line = s.Line
		}
	case *lua.CallStmt:
		b.load(s.Call, 0)
	case *lua.NumericFor:
		b.numericFor(s)
	case *lua.GenericFor:
		b.genericFor(s)
	case *lua.Return:
		b.returnStmt(s)
	}
}

func (b *builder) local(s *lua.LocalStmt) {
	names, values := s.Names, s.Values
	if last := len(names) - 1; names[last].Constant != nil {
		names, values = names[:last], values[:last]
	}
	b.adjust(values, len(names), int(s.Names[0].Slot), s.LastLine)
	for _, l := range names {
		if b.declare(l); l.Attribute == lua.Close {
			b.emit(s.LastLine)
		}
	}
}

// adjust lists n values, the last of them on a line, into the slots from first on.
func (b *builder) adjust(values []lua.Expr, n, first int, line int32) {
	slot := func(i int) int {
		if first == temporary {
			return first
		}
		return first + i
	}
	for i, e := range values {
		at := line
		if i < len(values)-1 {
			at = b.after(e)
		}
		if _, isNil := bare(e).(*lua.Nil); isNil {
			b.fresh(at, slot(i), 1)
		} else {
			b.load(e, at)
		}
	}
	if given := len(values); given < n && (given == 0 || !lua.IsMulti(values[given-1])) {
		b.fresh(line, slot(given), n-given)
	}
}

func (b *builder) global(s *lua.Global) {
	if len(s.Values) == 0 {
		return
	}
	b.adjust(s.Values, len(s.Names), temporary, b.last(s))
	for i := len(s.Names) - 1; i >= 0; i-- {
		line := b.last(s)
		b.operate(s.Names[i], Value, s.Names[i].Line)
		if b.operate(s.Names[i], Check, s.Names[i].Line); s.Function {
			line = s.Line
		}
		b.operate(s.Names[i], Store, line)
	}
}

func (b *builder) assign(targets, values []lua.Expr, line int32) {
	for i, target := range targets {
		b.address(target)
		if x := localOf(target); x != nil && slices.ContainsFunc(targets[:i], func(earlier lua.Expr) bool {
			field, ok := earlier.(*lua.Index)
			return ok && (localOf(field.Object) == x || localOf(field.Key) == x)
		}) {
			b.emit(b.last(target)) // the earlier target takes a copy
		}
	}
	n := len(targets)
	if len(values) != n {
		b.adjust(values, n, temporary, line)
	} else {
		n--
		for _, e := range values[:n] {
			b.load(e, b.after(e))
		}
		b.store(targets[n], values[n], line)
	}
	for i := n - 1; i >= 0; i-- {
		b.store(targets[i], nil, line)
	}
}

// store lists target = e, where a nil e is a value that is waiting.
func (b *builder) store(target, e lua.Expr, line int32) {
	x, _ := target.(*lua.Name)
	_, isNil := bare(e).(*lua.Nil)
	switch {
	case x == nil || x.Local == nil:
		b.operand(e, line, x == nil || b.revised())
		b.operate(target, Store, target.Location().Line)
	case x.Upvalue > 0:
		b.operand(e, line, false)
		b.emit(line)
	case isNil:
		b.clear(line, int(x.Local.Slot), 1)
	case e == nil || b.needsOwnSlot(e):
		b.operand(e, line, false)
		b.emit(line)
	case localOf(e) != x.Local:
		b.load(e, line)
	}
}

// needsOwnSlot reports whether e cannot be computed straight into a local.
func (b *builder) needsOwnSlot(e lua.Expr) bool {
	switch e := bare(e).(type) {
	case *lua.Call, *lua.MethodCall, *lua.Table:
		return true
	case *lua.Function:
		return b.revised()
	case *lua.Binary:
		return e.Op == lua.Concat && b.revised()
	}
	return false
}

func (b *builder) condition(e lua.Expr, when bool, to *label, line int32) {
	b.start(e, func() { b.branch(e, when, exits{to, to}, line) })
}

func (b *builder) ifStmt(s *lua.If) {
	done := new(label)
	for i, c := range s.Clauses {
		next, line, body := new(label), b.last(c.Cond), c.Body
		if b.is54() {
			line = b.after(c.Cond)
		}
		if brk, ok := first(body).(*lua.Break); ok && b.is54() { // the test itself breaks
			if b.condition(c.Cond, true, b.exit(brk.Line), line); len(body.Stmts) == 1 {
				continue
			}
			b.jump(brk.Line, next)
			body.Stmts = body.Stmts[1:]
		} else {
			b.condition(c.Cond, false, next, line)
		}
		if b.block(body); i < len(s.Clauses)-1 || s.Else != nil {
			b.jump(body.LastLine, done)
		}
		b.place(next)
	}
	if s.Else != nil {
		b.block(*s.Else)
	}
	b.place(done)
}

func first(body lua.Block) lua.Stmt {
	if len(body.Stmts) == 0 {
		return nil
	}
	return body.Stmts[0]
}

func (b *builder) while(s *lua.While) {
	again, done := b.place(new(label)), new(label)
	b.condition(s.Cond, false, done, b.last(s.Cond))
	b.open(new(label))
	b.block(s.Body)
	b.jump(s.Body.LastLine, again)
	b.close(s.Body.EndLine)
	b.place(done)
}

func (b *builder) repeat(s *lua.Repeat) {
	again, line := b.place(new(label)), b.last(s.Cond)
	b.open(new(label))
	b.open(nil)
	b.statements(s.Body)
	b.condition(s.Cond, false, again, line)
	b.close(line)
	b.close(line)
}

func (b *builder) numericFor(s *lua.NumericFor) {
	b.load(s.Init, b.last(s.Init))
	if b.load(s.Limit, b.last(s.Limit)); s.Step != nil {
		b.load(s.Step, b.last(s.Step))
	} else {
		b.emit(b.last(s.Limit))
	}
	b.open(new(label))
	turn, end, done := new(label), new(label), new(label)
	if b.revised() {
		b.report(s, entry, instruction{line: s.CheckLine, kind: loop, to: done})
	} else {
		b.jump(s.CheckLine, end)
	}
	b.place(turn)
	b.block(s.Body, s.Var)
	b.place(end)
	b.report(s, Test, instruction{line: s.Line, kind: loop, when: true, to: turn})
	b.place(done)
	b.close(s.Body.EndLine)
}

func (b *builder) genericFor(s *lua.GenericFor) {
	given := 3
	if b.open(new(label)); b.revised() {
		given, b.scope.closes, b.scope.guarded = 4, true, true
	}
	b.adjust(s.Values, given, temporary, b.last(s.Values[len(s.Values)-1]))
	turn, end := new(label), new(label)
	if b.revised() {
		b.add(instruction{line: s.CheckLine, kind: leave}) // the first call has no event
	} else {
		b.jump(s.CheckLine, end)
	}
	b.place(turn)
	b.block(s.Body, s.Names...)
	b.place(end)
	b.report(s, Test, instruction{line: s.CallLine, kind: loop, when: true, to: turn})
	b.close(s.Body.EndLine)
}

func (b *builder) returnStmt(s *lua.Return) {
	if len(s.Values) != 1 {
		b.adjust(s.Values, 0, temporary, s.LastLine)
	} else if b.operand(s.Values[0], s.LastLine, false); b.revised() && !b.scope.guarded {
		switch call := s.Values[0]; call.(type) {
		case *lua.Call, *lua.MethodCall: // nothing follows, even if the function is not Lua's
			delete(b.points, Point{call.Location().Span, Call})
		}
	}
	b.add(instruction{line: s.LastLine, kind: leave})
}
