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

// Tracing returns the engine, made to record in trace each statement and the
// continuation that it takes. Code from elsewhere than file, such as a module,
// is shown with no position.
func Tracing(engine evaluator, trace *evidence.Trace, file *source.File) evaluator {
	return func(rt *lib.Runtime) lib.Evaluator {
		t := &tracer{rt: rt, trace: trace, file: file, positions: positions{}, strands: map[*values.Coroutine]*strand{}}
		rt.Observer = lib.Observer{Enter: t.enter, Leave: t.leave, Finish: t.finish}
		made := engine(rt)
		t.status = rt.Globals.GetString("coroutine").Table().GetString("status").Function().Code.(*values.Native)
		return made
	}
}

// A tracer turns the engine's reports, which nest as statements do, into a line
// of transfers: a break is recorded once, not for each statement that it leaves.
type tracer struct {
	rt        *lib.Runtime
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
	if _, isLabel := stmt.(*lua.Label); isLabel || !t.trace.On() {
		return
	}
	s, at := t.running(), t.position(stmt)
	jump, _ := t.last.(*lua.Goto)
	v := visit{chunk: chunk, stmt: stmt}
	if outer := s.top(); outer != nil {
		v.calls, outer.innerExit = outer.calls, lib.ExitNext
		switch starts := at.startsBlock(jump); {
		case at.inBody:
			v.calls++
			if starts && !isTailCall(t.last) {
				t.record(s, outer, evidence.Call, t.callee())
			}
		case starts:
			if test := testOnEntry(outer, at.branch); test != "" {
				t.record(s, outer, evidence.Next, test)
			}
			outer.entered = true
		}
	}
	s.open = append(s.open, v)

	// Only now are the locals in scope that the latest continuation was given.
	if n := len(t.trace.Transfers); n > 0 {
		if latest := t.trace.Transfers[n-1]; latest.Took == evidence.Call || latest.Took == evidence.Next && latest.Depth == s.base+v.calls {
			t.trace.Restate(t.state(s)...)
		}
	}
	if isEmptyLoop(stmt) { // its turns go unreported, and it may never end
		t.record(s, s.top(), evidence.Next, "empty body")
	}
}

func (t *tracer) leave(_ *lib.Chunk, stmt lua.Stmt, exit lib.Exit) {
	if _, isLabel := stmt.(*lua.Label); isLabel || !t.trace.On() {
		return
	}
	s := t.running()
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
	case v.innerExit != lib.ExitNext: // recorded where it began
	case exit != lib.ExitNext:
		t.record(s, &v, continuation(exit), jumpDetail(stmt, exit))
	case blocks(stmt) == nil:
		t.noteGlobals(stmt)
		t.record(s, &v, evidence.Next, "")
	default:
		if test, ok := testOnExit(&v); ok {
			t.record(s, &v, evidence.Next, test)
		}
	}
}

// finish shows the locals that the last statement of the program declared.
func (t *tracer) finish([]lib.Binding) {
	if n := len(t.trace.Transfers); n > 0 && t.trace.On() && t.trace.Transfers[n-1].Took == evidence.Next {
		t.trace.Restate(t.state(t.running())...)
	}
}

func continuation(exit lib.Exit) evidence.Continuation {
	return [...]evidence.Continuation{
		lib.ExitNext: evidence.Next, lib.ExitBreak: evidence.Break, lib.ExitGoto: evidence.Goto,
		lib.ExitReturn: evidence.Return, lib.ExitError: evidence.Error,
	}[exit]
}

func jumpDetail(s lua.Stmt, exit lib.Exit) string {
	if jump, ok := s.(*lua.Goto); ok {
		return jump.Name
	}
	if exit == lib.ExitReturn && isTailCall(s) {
		return "tail call"
	}
	return ""
}

func isTailCall(s lua.Stmt) bool {
	r, ok := s.(*lua.Return)
	return ok && len(r.Values) == 1 && lua.IsMulti(r.Values[0]) && lua.Spine(r.Values[0]) != nil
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
// or the resume by which control came to it.
func (t *tracer) running() *strand {
	co := t.rt.Evaluator.Running()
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
			t.record(s, s.top(), evidence.Yield, "")
		}
	}
	if t.strands[co] == nil {
		t.strands[co] = &strand{co: co}
	}
	s := t.strands[co]
	if n := len(t.active); n > 0 && t.active[n-1].top() != nil {
		resumer := t.active[n-1]
		s.base = resumer.base + resumer.top().calls + 1
		t.record(resumer, resumer.top(), evidence.Call, "resume")
		t.trace.Restate(t.state(s)...)
	}
	t.active = append(t.active, s)
	return s
}

func (t *tracer) position(stmt lua.Stmt) position {
	if _, ok := t.positions[stmt]; !ok {
		frame, _ := t.rt.Evaluator.Frame(t.rt.Evaluator.Running(), 0)
		_, function := t.rt.Evaluator.Source(frame.Function)
		t.positions.add(function.Body, true, 0)
	}
	return t.positions[stmt]
}

// callee returns the name by which the running function was called, if it has one.
func (t *tracer) callee() string {
	frame, _ := t.rt.Evaluator.Frame(t.rt.Evaluator.Running(), 0)
	return strings.Trim(frame.Name, "?()")
}

func (t *tracer) record(s *strand, v *visit, took evidence.Continuation, detail string) {
	transfer := evidence.Transfer{Took: took, Detail: detail, Depth: s.base + v.calls, State: t.state(s)}
	file, span := v.chunk.Tree.File, v.stmt.Location().Span
	if file == t.file {
		transfer.Span = span
	}
	if file == nil || span.Start == span.End {
		file = source.New("", lua.Format(v.stmt))
		span = source.Span{End: source.Pos(len(file.Text))}
	}
	transfer.Statement = evidence.Quote(file, span).Text
	t.trace.Record(transfer)
	t.last = v.stmt
}

func (t *tracer) noteGlobals(s lua.Stmt) {
	var targets []lua.Expr
	switch s := s.(type) {
	case *lua.Assign:
		targets = s.Targets
	case *lua.FunctionStmt:
		targets = []lua.Expr{s.Target}
	}
	for _, target := range targets {
		if name, ok := target.(*lua.Name); ok && name.Local == nil && !slices.Contains(t.globals, name.Name) {
			t.globals = append(t.globals, name.Name)
		}
	}
}

// state returns the variables of the innermost Lua function of s, and the program's globals.
func (t *tracer) state(s *strand) []evidence.Part {
	var variables, globals []lib.Binding
	debugger := t.rt.Evaluator.(lib.Debugger)
	for level := 0; ; level++ {
		frame, ok := t.rt.Evaluator.Frame(s.co, level)
		if !ok {
			break
		}
		if frame.Function == nil {
			continue
		}
		if _, function := t.rt.Evaluator.Source(frame.Function); function != nil {
			variables = visibleBindings(
				func(n int) (string, values.Value) { return debugger.Upvalue(frame.Function, n) },
				func(n int) (string, values.Value) { return debugger.Local(s.co, level, n) })
			break
		}
	}
	for _, name := range t.globals {
		globals = append(globals, lib.Binding{Name: name, Value: t.rt.Globals.GetString(name)})
	}
	if len(globals) == 0 {
		return []evidence.Part{t.bindings(variables).Named("locals")}
	}
	return []evidence.Part{t.bindings(variables).Named("locals"), t.bindings(globals).Named("globals")}
}

// visibleBindings collects the variables of each scope, outermost first, less those that are hidden.
func visibleBindings(scopes ...func(n int) (string, values.Value)) []lib.Binding {
	var list []lib.Binding
	for _, variable := range scopes {
		for n := 1; ; n++ {
			name, v := variable(n)
			if name == "" {
				break
			}
			if lua.IsName(name) && (name != "arg" || !v.IsNil()) {
				list = slices.DeleteFunc(list, func(b lib.Binding) bool { return b.Name == name })
				list = append(list, lib.Binding{Name: name, Value: v})
			}
		}
	}
	return list
}

func (t *tracer) bindings(list []lib.Binding) evidence.Part {
	const longestString = 120
	var shown []string
	for size := 0; len(list) > 0 && size <= evidence.MaxText; list = list[1:] {
		text, v := list[0].Name+" ↦ ", list[0].Value
		if v.IsString() && len(v.Str()) > longestString {
			text += lua.Quote(v.Str()[:longestString]) + "…"
		} else {
			text += t.addresses.Show(v)
		}
		shown, size = append(shown, text), size+len(text)
	}
	return evidence.State("[" + strings.Join(shown, ", ") + "]")
}
