package cps

import (
	"slices"

	"denote/denote/internal/lib"
	"denote/values"
)

// This file reads the stack for tracebacks, debuggers and the collector.

// An activation is a frame, with what only the frame above it knows.
type activation struct {
	*frame
	at  *place
	top slot // beyond the slots in use
}

// innermost returns the top activation of co.
func (co *coroutine) innermost() activation {
	if t := co.thread; co == t.running {
		return activation{t.frame, t.place(), t.top()}
	}
	if co.at != nil {
		return activation{co.frame, co.at, co.at.scope.top()}
	}
	return activation{co.frame, nil, firstSlot}
}

func (a activation) outer() activation {
	f := a.origin()
	return activation{f.caller(), f.site.at, f.back()}
}

// activation returns the call at a level of co. Its frame is nil if a tail call replaced it.
func (co *coroutine) activation(level int) (activation, bool) {
	for a := co.innermost(); level >= 0 && !a.isBase(); a = a.outer() {
		if level == 0 {
			return a, true
		}
		if level -= 1 + a.tailCalls(); level < 0 {
			return activation{}, true
		}
	}
	return activation{}, false
}

func (t *thread) Frame(co *values.Coroutine, level int) (lib.Frame, bool) {
	a, ok := coroutineOf(co.Value()).activation(level)
	if a.frame == nil {
		return lib.Frame{Line: -1}, ok
	}
	info := lib.Frame{Function: &a.closure().Function, Line: -1}
	if a.at != nil && a.luaCode() != nil {
		info.Line = int(a.at.line)
	}
	if a.tailCalls() == 0 {
		name := a.origin().site.at.calleeName()
		info.Name, info.NameWhat = name.text, name.kind
	}
	return info, true
}

// variables returns the locals in scope in a, outermost first.
func (a activation) variables() []*scope {
	var variables []*scope
	if a.at != nil && a.luaCode() != nil {
		for s := a.at.scope; s != nil; s = s.outer {
			if s.name != "" {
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
	if a.frame == nil || n < 1 {
		return "", nil
	}
	variables, s := a.variables(), firstSlot
	if n <= len(variables) {
		return variables[n-1].name, a.cell(variables[n-1].slot)
	}
	if len(variables) > 0 {
		s = a.at.scope.top()
	}
	if s = s.plus(n - len(variables) - 1); s >= a.top {
		return "", nil
	}
	return temporaryName, a.frame.at(s)
}

const temporaryName = "(*temporary)"

func (t *thread) Local(co *values.Coroutine, level, n int) (string, values.Value) {
	name, v := local(co, level, n)
	if v == nil || v.Type() == values.TypeNil {
		return name, values.Value{}
	}
	return name, *v
}

// SetLocal does not change the type of a temporary or of a numeric for's hidden
// variables, which the engine relies on.
func (t *thread) SetLocal(co *values.Coroutine, level, n int, v values.Value) string {
	name, variable := local(co, level, n)
	typed := name == temporaryName || slices.Contains(counterNames[:], name)
	if variable != nil && (!typed || !v.IsNil() && v.Type() == variable.Type()) {
		*variable = v
	}
	return name
}

func upvalue(f *values.Function, n int) (string, *values.Value) {
	if !isLua(f) {
		return "", nil
	}
	upvalues := f.Code.(*code).tree.Upvalues
	if n < 1 || n > len(upvalues) {
		return "", nil
	}
	return upvalues[n-1].Name, *closureOf(f).upvalue(n - 1)
}

func (t *thread) Upvalue(f *values.Function, n int) (string, values.Value) {
	if name, cell := upvalue(f, n); cell != nil {
		return name, *cell
	}
	return "", values.Value{}
}

func (t *thread) SetUpvalue(f *values.Function, n int, v values.Value) string {
	name, cell := upvalue(f, n)
	if cell != nil {
		*cell = v
	}
	return name
}

func (t *thread) ActiveLines(f *values.Function) []int {
	chunk, tree := t.Source(f)
	if tree == nil {
		return nil
	}
	var lines []int
	for _, line := range compiled(chunk, tree).lines {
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
	f, top := co.frame, co.innermost().top
	if t := co.thread; co == t.running {
		f = t.frame
		if code := f.luaCode(); code != nil && t.paused != nil {
			if step := code.plain.find(t.paused); step.idle {
				top = step.at.scope.top()
			}
		}
	} else if f.isBase() && co.status == suspended {
		top = firstSlot.plus(2) // the function that it will start with
	}
	used := min(slot(f.address()-co.base.address())+top, co.size)
	for ; !f.isBase(); f = f.caller() {
		visit(f.closure().Value())
		for g := f.site.gaps; g != nil; g = g.outer {
			clear(f.caller().values(g.from, int((g.to-g.from)/slotSize)))
		}
	}
	for s := firstSlot; s < used; s += slotSize {
		if v := *co.base.cell(s); v.Type() != values.TypeNil {
			visit(v)
		}
	}
	return 128 + int(max(used, slot(0).plus(initialStack)))
}
