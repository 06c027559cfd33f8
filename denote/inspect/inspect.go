// Package inspect watches a Lua program run: which continuation each statement
// takes, and what environment the program leaves. Each watcher wraps an
// evaluator, for denote.Options.Evaluator, and serves one state.
package inspect

import (
	"strconv"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// An evaluator is denote.Engine, bigstep.Evaluator, or one of them wrapped.
type evaluator = func(*lib.Runtime) lib.Evaluator

// addresses numbers objects in order of first appearance, so that what is shown
// is the same on every run. It keeps them alive, so that none shares a number.
type addresses struct {
	objects []values.Value
	numbers map[uintptr]int // from 1
}

func isObject(v values.Value) bool { return v.Type() >= values.TypeTable }

// show writes v as Lua source would, or as table#1 if it is an object. It runs no metamethod.
func (a *addresses) show(v values.Value) string {
	if v.IsString() {
		return lua.Quote(v.Str())
	}
	if !isObject(v) {
		return v.String()
	}
	if a.numbers[v.Address()] == 0 {
		if a.numbers == nil {
			a.numbers = map[uintptr]int{}
		}
		a.objects = append(a.objects, v)
		a.numbers[v.Address()] = len(a.objects)
	}
	return v.Type().String() + "#" + strconv.Itoa(a.numbers[v.Address()])
}
