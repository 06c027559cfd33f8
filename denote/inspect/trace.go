package inspect

import (
	"slices"
	"strconv"
	"strings"

	"denote/denote/evidence"
	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/values"
)

// Tracing returns makeEngine, which must be denote.Engine, made to record in
// trace each statement and the continuation that it takes. Code from elsewhere
// than file, such as a module, is shown with no position.
func Tracing(makeEngine evaluator, trace *evidence.Trace, file *source.File) evaluator {
	return func(rt *lib.Runtime) lib.Evaluator {
		t := &tracer{rt: rt, trace: trace, file: file, positions: positions{}, strands: map[*values.Coroutine]*strand{}}
		rt.Observer.Enter, rt.Observer.Leave = t.enter, t.leave
		rt.Observer.Closing, rt.Observer.Closed, t.addresses.Version = t.closing, t.closed, rt.Version
		g := &graph{file: file, applied: map[lua.Stmt]lib.Application{}}
		if rt.Observer.Applied, rt.Observer.Passes = g.apply, g.Passes; trace != nil {
			trace.Points = g.Points
		}
		t.engine = makeEngine(rt).(engine)
		t.status = rt.Globals.GetString("coroutine").Table().GetString("status").Function().Code.(*values.Native)
		return t.engine
	}
}

// An engine is an evaluator that reports its statements to an observer.
type engine interface {
	lib.Evaluator
	upvalues
	Variable(co *values.Coroutine, level int, x *lua.Local) values.Value
	Throwing() bool
}

// A tracer turns the engine's reports, which nest as statements do, into a line
// of transfers: a break is recorded once, not for each statement that it leaves.
type tracer struct {
	rt        *lib.Runtime
	engine    engine
	trace     *evidence.Trace
	file      *source.File
	status    *values.Native // coroutine.status
	positions positions
	addresses lib.Addresses
	globals   []string // that the program has assigned
	strands   map[*values.Coroutine]*strand
	active    []*strand // the running coroutine, after those that wait for it
	last      lua.Stmt  // of the latest transfer
}

// A strand is the statements in progress in one coroutine.
type strand struct {
	co   *values.Coroutine
	base int // the call depth of its outermost function
	open []visit
}

// A visit is a statement in progress.
type visit struct {
	chunk     *lib.Chunk
	stmt      lua.Stmt
	calls     int      // in progress below it, in its strand
	closing   bool     // it has declared a variable whose __close is running
	entered   bool     // one of its blocks has begun
	innerExit lib.Exit // how the latest statement inside it ended
}

func (s *strand) top() *visit {
	if len(s.open) == 0 {
		return nil
	}
	return &s.open[len(s.open)-1]
}

func (t *tracer) enter(chunk *lib.Chunk, stmt lua.Stmt) {
	if !t.trace.On() {
		return
	}
	at := t.position(stmt)
	s := t.running(at.locals)
	jump, _ := t.last.(*lua.Goto)
	v := visit{chunk: chunk, stmt: stmt}
	if outer := s.top(); outer != nil {
		v.calls, outer.innerExit = outer.calls, lib.ExitNext
		switch starts := at.startsBlock(jump); {
		case at.inBody:
			v.calls++
			if starts && !outer.closing && !t.isTailCall(t.last) {
				t.record(s, outer, evidence.Call, t.callee(), t.state(s, at.locals))
			}
		case starts:
			if test := testOnEntry(outer, at.branch); test != "" {
				t.record(s, outer, evidence.Next, test, t.state(s, at.locals))
			}
			outer.entered = true
		}
	}
	s.open = append(s.open, v)
	if isEmptyLoop(stmt) { // its turns go unreported, and it may never end
		t.record(s, s.top(), evidence.Next, "empty body", t.state(s, at.locals))
	}
}

func (t *tracer) leave(_ *lib.Chunk, stmt lua.Stmt, exit lib.Exit) {
	if !t.trace.On() || exit == lib.ExitError && !t.engine.Throwing() {
		return
	}
	at := t.position(stmt)
	s := t.running(at.locals)
	depth := len(s.open) - 1
	for depth >= 0 && s.open[depth].stmt != stmt {
		depth--
	}
	if depth < 0 {
		return
	}
	v := s.open[depth]
	s.open = s.open[:depth]
	if outer := s.top(); outer != nil && outer.calls == v.calls {
		outer.innerExit = exit
	}
	switch {
	case v.innerExit != lib.ExitNext && (v.innerExit != lib.ExitGoto || exit != lib.ExitNext): // recorded where it began
	case exit != lib.ExitNext:
		t.record(s, &v, continuation(exit), t.jumpDetail(stmt, exit), t.state(s, at.locals))
	case blocks(stmt) == nil:
		t.noteGlobals(stmt)
		t.record(s, &v, evidence.Next, "", t.state(s, at.after(stmt)))
	default:
		if test, ok := testOnExit(&v); ok {
			t.record(s, &v, evidence.Next, test, t.state(s, at.locals))
		}
	}
}

// closing records that a way out of a scope leads first to a __close. The
// statement that declared the variable is in progress again until closed.
func (t *tracer) closing(chunk *lib.Chunk, stmt lua.Stmt, exit lib.Exit) {
	if !t.trace.On() {
		return
	}
	at := t.position(stmt)
	s, v := t.running(at.locals), visit{chunk: chunk, stmt: stmt, closing: true}
	if outer := s.top(); outer != nil {
		if v.calls = outer.calls; at.inBody && outer.stmt != stmt {
			v.calls++
		}
	}
	s.open = append(s.open, v)
	t.record(s, &v, evidence.Call, "close, on "+string(continuation(exit)), t.state(s, at.after(stmt)))
}

func (t *tracer) closed(_ *lib.Chunk, stmt lua.Stmt, exit lib.Exit) {
	if !t.trace.On() {
		return
	}
	at := t.position(stmt)
	s := t.running(at.locals)
	v := s.top()
	if v == nil || !v.closing {
		return
	}
	t.record(s, v, continuation(exit), "closed", t.state(s, at.after(stmt)))
	if s.open = s.open[:len(s.open)-1]; exit == lib.ExitError && s.top() != nil && s.top().calls == v.calls {
		s.top().innerExit = exit
	}
}

func continuation(exit lib.Exit) evidence.Continuation {
	return [...]evidence.Continuation{
		lib.ExitNext: evidence.Next, lib.ExitBreak: evidence.Break, lib.ExitGoto: evidence.Goto,
		lib.ExitReturn: evidence.Return, lib.ExitError: evidence.Error,
	}[exit]
}

func (t *tracer) jumpDetail(s lua.Stmt, exit lib.Exit) string {
	if jump, ok := s.(*lua.Goto); ok {
		return jump.Name
	}
	if exit == lib.ExitReturn && t.isTailCall(s) {
		return "tail call"
	}
	return ""
}

func (t *tracer) isTailCall(s lua.Stmt) bool {
	r, ok := s.(*lua.Return)
	return ok && !t.positions[s].closes && len(r.Values) == 1 && lua.IsMulti(r.Values[0]) && lua.Spine(r.Values[0]) != nil
}

// testOnEntry returns what v's test gave if one of its blocks begins, or "" if it made none.
func testOnEntry(v *visit, branch int) string {
	switch s := v.stmt.(type) {
	case *lua.Do:
		return ""
	case *lua.Repeat:
		if !v.entered {
			return ""
		}
		return "false"
	case *lua.If:
		if branch == len(s.Clauses) {
			return "false"
		}
		if branch > 0 {
			return "elseif " + strconv.Itoa(branch)
		}
	}
	return "true"
}

// testOnExit returns what v's test gave if v ends normally, and whether it made one.
func testOnExit(v *visit) (string, bool) {
	switch v.stmt.(type) {
	case *lua.Do:
		return "", false
	case *lua.Repeat:
		return "true", true
	case *lua.If:
		if slices.ContainsFunc(blocks(v.stmt), func(b lua.Block) bool { return len(b.Stmts) == 0 }) {
			return "", !v.entered // an empty branch leaves no sign of being taken
		}
		return "false", !v.entered
	}
	return "false", true
}

// running returns the strand of the running coroutine, and records the yields
// or the resume by which control came to it, where these locals are in scope.
func (t *tracer) running(locals []*lua.Local) *strand {
	co := t.engine.Running()
	for len(t.active) > 0 {
		s := t.active[len(t.active)-1]
		if s.co == co {
			return s
		}
		if status, err := t.status.Call([]values.Value{s.co.Value()}); err == nil && status[0].Str() == "normal" {
			break
		}
		t.active = t.active[:len(t.active)-1]
		if s.top() != nil {
			t.record(s, s.top(), evidence.Yield, "", t.state(s, t.positions[s.top().stmt].locals))
		}
	}
	if t.strands[co] == nil {
		t.strands[co] = &strand{co: co}
	}
	s := t.strands[co]
	if n := len(t.active); n > 0 && t.active[n-1].top() != nil {
		resumer := t.active[n-1]
		s.base = resumer.base + resumer.top().calls + 1
		t.record(resumer, resumer.top(), evidence.Call, "resume", t.state(s, locals))
	}
	t.active = append(t.active, s)
	return s
}

func (t *tracer) position(stmt lua.Stmt) position {
	if _, ok := t.positions[stmt]; !ok {
		_, _, function := t.innermost(t.engine.Running())
		params := function.Params
		if function.MakesRest {
			params = append(slices.Clip(params), function.Rest)
		}
		t.positions.add(function.Body, position{inBody: true, locals: params}, t.rt.Version)
	}
	return t.positions[stmt]
}

// callee returns the name by which the running function was called, if it has one.
func (t *tracer) callee() string {
	frame, _ := t.engine.Frame(t.engine.Running(), 0)
	return strings.Trim(frame.Name, "?()")
}

func (t *tracer) record(s *strand, v *visit, took evidence.Continuation, detail string, state []evidence.Part) {
	transfer := evidence.Transfer{Took: took, Detail: detail, Depth: s.base + v.calls, State: state}
	file, span := v.chunk.Tree.File, v.stmt.Location().Span
	if file == t.file {
		transfer.Span = span
	}
	if file == nil || span.Start == span.End {
		file = source.New("", t.rt.Version.Format(v.stmt))
		span = source.Span{End: source.Pos(len(file.Text))}
	}
	transfer.Statement = evidence.Quote(file, span).Text
	t.trace.Record(transfer)
	t.last = v.stmt
}
