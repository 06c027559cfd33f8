package main

import (
	"context"
	"math"
	"strings"

	gopher "github.com/yuin/gopher-lua"

	"denote/denote"
	"denote/values"
)

var ctx = context.Background()

type point struct{ X, Y float64 }

func (p *point) Len() float64 { return math.Sqrt(p.X*p.X + p.Y*p.Y) }

func contests() []contest {
	add := func(l *gopher.LState) int { l.Push(l.CheckNumber(1) + l.CheckNumber(2)); return 1 }
	return []contest{
		loop("Lua calls a `func(float64, float64) float64`", "f(i, 2)", func(a, b float64) float64 { return a + b }, add),
		loop("Lua calls a `func(int, int) (int, error)`", "f(i, 2)", func(a, b int) (int, error) { return a + b, nil }, add),
		loop("Lua calls a `func(string) string`", "#f(' text ')", strings.TrimSpace, func(l *gopher.LState) int {
			l.Push(gopher.LString(strings.TrimSpace(l.CheckString(1))))
			return 1
		}),
		loop("Lua calls a `func(*Call) error`", "f(i, 2)", func(c *denote.Call) error {
			return c.Return(values.Number(c.Float(1) + c.Float(2)))
		}, add),
		loop("Lua calls a func by reflection", "f(i, 2)", func(a float64, b uint8) float64 { return a + float64(b) }, add),
		loop("Lua calls a method of a declared type", "p:Len()", nil, nil),
		loop("Lua reads a field of one", "p.X", nil, nil),
		call(),
		resume(),
	}
}

// newStates returns a state of each kind in which p is a point, and a script has run.
func newStates(script string) (*denote.State, *gopher.LState) {
	p, ours, theirs := &point{3, 4}, denote.NewState(denote.Options{}), gopher.NewState()
	check(denote.Declare(ours, denote.Type[*point]{Fields: []string{"X", "Y"}}))
	check(ours.SetGlobal("p", p))
	must(ours.Run(ctx, must(denote.Compile("script", script))))

	length := theirs.NewFunction(func(l *gopher.LState) int {
		l.Push(gopher.LNumber(l.CheckUserData(1).Value.(*point).Len()))
		return 1
	})
	u, meta := theirs.NewUserData(), theirs.NewTable()
	meta.RawSetString("__index", theirs.NewFunction(func(l *gopher.LState) int {
		if p := l.CheckUserData(1).Value.(*point); l.CheckString(2) == "X" {
			l.Push(gopher.LNumber(p.X))
		} else {
			l.Push(length)
		}
		return 1
	}))
	u.Value, u.Metatable = p, meta
	theirs.SetGlobal("p", u)
	check(theirs.DoString(script))
	return ours, theirs
}

// callTheirs calls f with protection, as Call does.
func callTheirs(l *gopher.LState, f gopher.LValue, args ...gopher.LValue) float64 {
	check(l.CallByParam(gopher.P{Fn: f, NRet: 1, Protect: true}, args...))
	result := l.ToNumber(-1)
	l.Pop(1)
	return float64(result)
}

// loop sums an expression in Lua, in which f is the given Go function.
func loop(name, expression string, f any, g gopher.LGFunction) contest {
	ours, theirs := newStates("function run(n, f) local p, sum = p, 0 for i = 1, n do sum = sum + " + expression + " end return sum end")
	ourF, theirF := must(ours.Encode(f)), theirs.NewFunction(g)
	return contest{
		name,
		func(n int) float64 { return must(ours.Call(ctx, ours.Global("run"), n, ourF))[0].Float() },
		func(n int) float64 { return callTheirs(theirs, theirs.GetGlobal("run"), gopher.LNumber(n), theirF) },
	}
}

// repeatedly returns the task that sums an operation in Go.
func repeatedly(operation func(i int) float64) task {
	return func(n int) (sum float64) {
		for i := range n {
			sum += operation(i)
		}
		return sum
	}
}

func call() contest {
	ours, theirs := newStates("function add(a, b) return a + b end")
	ourF, theirF := ours.Global("add"), theirs.GetGlobal("add")
	return contest{
		"Go calls Lua: `State.Call`",
		repeatedly(func(i int) float64 { return must(ours.Call(ctx, ourF, i, 2))[0].Float() }),
		repeatedly(func(i int) float64 { return callTheirs(theirs, theirF, gopher.LNumber(i), gopher.LNumber(2)) }),
	}
}

func resume() contest {
	ours, theirs := newStates("function echo(x) while true do x = coroutine.yield(x + 1) end end")
	co, echo := must(ours.NewCoroutine(ours.Global("echo"))), theirs.GetGlobal("echo").(*gopher.LFunction)
	thread, _ := theirs.NewThread()
	return contest{
		"Go resumes a coroutine",
		repeatedly(func(i int) float64 { return must(co.Resume(ctx, i))[0].Float() }),
		repeatedly(func(i int) float64 { return resumeTheirs(theirs, thread, echo, i) }),
	}
}

func resumeTheirs(l, thread *gopher.LState, f *gopher.LFunction, arg int) float64 {
	_, err, results := l.Resume(thread, f, gopher.LNumber(arg))
	check(err)
	return float64(gopher.LVAsNumber(results[0]))
}

const waiter = "function handle(id) local answer = wait() return id + answer end"

func suspendOurs(n int) func(int) float64 {
	state, _ := newStates(waiter)
	check(state.SetGlobal("wait", func() error { return denote.Suspend(nil) }))
	scripts := make([]*denote.Coroutine, n)
	for i := range scripts {
		scripts[i] = must(state.NewCoroutine(state.Global("handle")))
		must(scripts[i].Resume(ctx, i))
	}
	return func(i int) float64 { return must(scripts[i].Resume(ctx, i))[0].Float() }
}

func suspendTheirs(n int) func(int) float64 {
	_, state := newStates(waiter)
	state.SetGlobal("wait", state.NewFunction(func(l *gopher.LState) int { return l.Yield() }))
	handle, scripts := state.GetGlobal("handle").(*gopher.LFunction), make([]*gopher.LState, n)
	for i := range scripts {
		scripts[i], _ = state.NewThread()
		resumeTheirs(state, scripts[i], handle, i)
	}
	return func(i int) float64 { return resumeTheirs(state, scripts[i], handle, i) }
}
