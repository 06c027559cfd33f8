package machine

import (
	"slices"
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

// This file reads the stack for tracebacks, debuggers and the collector.

// An activation is a frame, with what only the frame above it knows.
type activation struct {
	*Frame
	at  *Place
	top Slot // beyond the slots in use
}

// innermost returns the top activation of co.
func (co *coroutine) innermost() activation {
	if t := co.thread; co == t.running {
		return activation{t.Frame, t.place(), t.top()}
	}
	if co.at != nil {
		return activation{co.frame, co.at, co.at.Scope.Top()}
	}
	return activation{co.frame, nil, FirstSlot}
}

func (a activation) outer() activation {
	f := a.origin()
	return activation{f.Caller(), f.Site.At, f.back()}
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
	a, ok := coroutineOf(co.Value()).activation(level)
	if a.Frame == nil {
		return lib.Frame{Line: -1}, ok
	}
	info := lib.Frame{Function: &a.Closure().Function, Line: -1}
	if a.at != nil && a.luaCode() != nil {
		info.Line = int(a.at.Line)
	}
	if info.TailCall = a.tailCalls() > 0; !info.TailCall {
		name := e.t.calleeName(a.origin().Caller().luaCode(), a.origin().Site)
		info.Name, info.NameWhat = name.text, name.kind
	}
	return info, true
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

// local finds local n of a level. After the variables come the temporaries.
func local(co *values.Coroutine, level, n int) (string, *values.Value) {
	a, _ := coroutineOf(co.Value()).activation(level)
	if a.Frame == nil || n < 1 {
		return "", nil
	}
	variables, s := a.variables(), FirstSlot
	if n <= len(variables) {
		return variables[n-1].Name, a.Cell(variables[n-1].Slot)
	}
	if len(variables) > 0 {
		s = a.at.Scope.Top()
	}
	if s = s.Plus(n - len(variables) - 1); s >= a.top {
		return "", nil
	}
	return temporaryName, a.Frame.At(s)
}

const temporaryName = "(*temporary)"

func (e evaluator) Local(co *values.Coroutine, level, n int) (string, values.Value) {
	name, v := local(co, level, n)
	if v == nil || v.Type() == values.TypeNil {
		return name, values.Value{}
	}
	return name, *v
}

// SetLocal does not change the type or kind of a temporary or of a for's hidden
// variables, which the engine relies on.
func (e evaluator) SetLocal(co *values.Coroutine, level, n int, v values.Value) string {
	name, variable := local(co, level, n)
	typed := name == temporaryName || strings.HasPrefix(name, "(for ") && variable != nil && variable.IsNumber()
	if variable != nil && (!typed || !v.IsNil() && v.Type() == variable.Type() && v.IsFloat() == variable.IsFloat()) {
		*variable = v
	}
	return name
}

func upvalue(f *values.Function, n int) (string, *values.Value) {
	if !IsLua(f) {
		return "", nil
	}
	upvalues := f.Code.(*Code).tree.Upvalues
	if n < 1 || n > len(upvalues) {
		return "", nil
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
	var lines []int
	for _, line := range e.t.compiled(chunk, tree).Lines {
		lines = append(lines, int(line))
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

// References implements values.Stack.
func (co *coroutine) References(visit func(values.Value)) int {
	if co.hook != nil {
		visit(co.hook.Function)
	}
	if co.failure != nil {
		visit(co.failure.Value)
	}
	f, top := co.frame, co.innermost().top
	if t := co.thread; co == t.running {
		f = t.Frame
		if code := f.luaCode(); code != nil && t.paused != nil {
			if step := code.plain.find(t.paused); step.idle {
				top = step.At.Scope.Top()
			}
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
