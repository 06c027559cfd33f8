package machine

import (
	"slices"
	"strings"

	"denote/denote/internal/cps/listing"
	"denote/denote/internal/lib"
	"denote/values"
)

// This file reads the stack for tracebacks, debuggers and the collector.

// An activation is a frame, with what only the frame above it knows.
type activation struct {
	*Frame
	at  *Place
	top Slot  // beyond the slots in use
	by  *Site // of the call that it is making, or nil
}

// innermost returns the top activation of co.
func (co *coroutine) innermost() activation {
	if t := co.thread; co == t.running {
		return activation{t.Frame, t.place(), t.top(), nil}
	}
	if co.at != nil {
		return activation{co.frame, co.at, co.at.Scope.Top(), nil}
	}
	return activation{co.frame, nil, FirstSlot, nil}
}

// outer returns the caller of a. For a __close that runs for an error, that is
// whatever will catch the error: the calls between are over.
func (a activation) outer() activation {
	f := a.origin()
	if f.Site.unwinding {
		for f.Site.catcher == passes && !f.Caller().isBase() {
			f = f.Caller()
		}
	}
	return activation{f.Caller(), f.Site.At, f.back(), f.Site}
}

// activation returns the call at a level of co. Its frame is nil if a tail call replaced it.
func (co *coroutine) activation(level int) (activation, bool) {
	for a := co.innermost(); level >= 0 && !a.isBase(); a = a.outer() {
		if level == 0 {
			return a, true
		}
		if level--; !co.thread.tailLevels {
			continue
		} else if level -= a.tailCalls(); level < 0 {
			return activation{}, true
		}
	}
	return activation{}, false
}

func (e evaluator) Frame(co *values.Coroutine, level int) (lib.Frame, bool) {
	c := coroutineOf(co.Value())
	a, ok := c.activation(level)
	if a.Frame == nil {
		return lib.Frame{Line: -1}, ok
	}
	info, site := lib.Frame{Function: &a.Closure().Function, Line: -1, TailCall: a.tailCalls() > 0}, a.origin().Site
	if code := a.luaCode(); a.at != nil && code != nil && !code.Chunk.Stripped {
		info.Line = int(a.at.Line)
	}
	switch {
	case info.TailCall:
	case e.t.revised && c.hook != nil && site == c.hook.site:
		info.Name, info.NameWhat = "?", "hook"
	default:
		name := e.t.calleeName(a.origin().Caller().luaCode(), site)
		info.Name, info.NameWhat, info.ExtraArguments = name.text, name.kind, int(site.extra)
	}
	if h := c.hookOver(a); h != nil && h.results != nil {
		info.FirstTransfer, info.Transfers = len(a.variables())+1, len(h.results)
	} else if h != nil && h.arguments > 0 {
		info.FirstTransfer, info.Transfers = 1, h.arguments
	}
	return info, true
}

// hookOver returns the hook that has interrupted a, or nil.
func (co *coroutine) hookOver(a activation) *hook {
	if co.hook != nil && a.by != nil && a.by == co.hook.site {
		return co.hook
	}
	return nil
}

// variables returns the locals in scope in a, outermost first.
func (a activation) variables() []*Scope {
	var variables []*Scope
	if a.at != nil && a.luaCode() != nil {
		for s := a.at.Scope; s != nil; s = s.Outer {
			if s.Name != "" {
				variables = append(variables, s)
			}
		}
	}
	slices.Reverse(variables)
	return variables
}

// local finds local n of a level. After the variables come the temporaries, which
// during a return hook are the results. Below 0 are the extra arguments.
func (t *Thread) local(c *values.Coroutine, level, n int) (string, *values.Value) {
	co := coroutineOf(c.Value())
	a, _ := co.activation(level)
	if a.Frame == nil || n == 0 {
		return "", nil
	}
	code, variables, s := a.luaCode(), a.variables(), FirstSlot
	temporary := t.word("(*temporary)", "(temporary)")
	if code == nil && t.revised {
		temporary = "(C temporary)"
	}
	switch h, i := co.hookOver(a), n-len(variables)-1; {
	case n < 0 && t.revised && a.Site.Want == lifted && -n <= len(a.Varargs(code.Params)):
		return "(vararg)", &a.Varargs(code.Params)[-n-1]
	case n < 0:
		return "", nil
	case i < 0 && code.Chunk.Stripped:
		return temporary, a.Cell(variables[n-1].Slot)
	case i < 0:
		return variables[n-1].Name, a.Cell(variables[n-1].Slot)
	case h != nil && t.revised && i < len(h.results):
		return temporary, &h.results[i]
	case len(variables) > 0:
		s = a.at.Scope.Top()
	}
	if n > maxStack || s.Plus(n-len(variables)-1) >= a.top {
		return "", nil
	}
	return temporary, a.At(s.Plus(n - len(variables) - 1))
}

func (e evaluator) Local(co *values.Coroutine, level, n int) (string, values.Value) {
	name, v := e.t.local(co, level, n)
	if v == nil || v.Type() == values.TypeNil {
		return name, values.Value{}
	}
	return name, *v
}

// SetLocal does not change the type or kind of a temporary or of a for's hidden
// variables, which the engine relies on.
func (e evaluator) SetLocal(co *values.Coroutine, level, n int, v values.Value) string {
	name, variable := e.t.local(co, level, n)
	typed := strings.HasSuffix(name, "temporary)") || strings.HasPrefix(name, "(for ") && variable != nil && variable.IsNumber()
	if variable != nil && (!typed || !v.IsNil() && v.Type() == variable.Type() && v.IsFloat() == variable.IsFloat()) {
		*variable = v
	}
	return name
}

func upvalue(f *values.Function, n int) (string, *values.Value) {
	upvalues := f.Code.(*Code).tree.Upvalues
	if n < 1 || n > len(upvalues) {
		return "", nil
	}
	if f.Code.(*Code).Chunk.Stripped {
		return "(no name)", *closureOf(f).Upvalue(n - 1)
	}
	return upvalues[n-1].Name, *closureOf(f).Upvalue(n - 1)
}

func (e evaluator) Upvalue(f *values.Function, n int) (string, values.Value) {
	if name, cell := upvalue(f, n); cell != nil {
		return name, *cell
	}
	return "", values.Value{}
}

func (e evaluator) SetUpvalue(f *values.Function, n int, v values.Value) string {
	name, cell := upvalue(f, n)
	if cell != nil {
		*cell = v
	}
	return name
}

func (e evaluator) UpvalueCell(f *values.Function, n int) *values.Value {
	_, cell := upvalue(f, n)
	return cell
}

func (e evaluator) JoinUpvalue(f *values.Function, n int, g *values.Function, m int) {
	*closureOf(f).Upvalue(n - 1) = *closureOf(g).Upvalue(m - 1)
}

func (e evaluator) ActiveLines(f *values.Function) []int {
	chunk, tree := e.Source(f)
	if tree == nil {
		return nil
	}
	return listing.New(chunk.Tree, tree).Lines()
}

// References implements values.Stack.
func (co *coroutine) References(visit func(values.Value)) int {
	if co.hook != nil {
		visit(co.hook.Function)
		for _, v := range co.hook.results {
			visit(v)
		}
	}
	if co.failure != nil {
		visit(co.failure.Value)
	}
	f, top := co.frame, co.innermost().top
	if t := co.thread; co == t.running {
		f = t.Frame
		if idle, ok := t.idleTop(); ok {
			top = idle
		}
	} else if f.isBase() && co.status == suspended {
		top = FirstSlot.Plus(2) // the function that it will start with
	}
	used := min(Slot(f.Address()-co.base.Address())+top, co.size)
	for ; !f.isBase(); f = f.Caller() {
		visit(f.Closure().Value())
		for g := f.Site.Gaps; g != nil; g = g.Outer {
			clear(f.Caller().Values(g.From, int((g.To-g.From)/slotSize)))
		}
	}
	for s := FirstSlot; s < used; s += slotSize {
		if v := *co.base.Cell(s); v.Type() != values.TypeNil {
			visit(v)
		}
	}
	return 128 + int(max(used, Slot(0).Plus(initialStack)))
}
