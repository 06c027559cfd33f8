package lua

import (
	"testing"

	"denote/denote/style"
	"denote/props/lua/internal/generate"
	"denote/props/needs"
	"denote/props/quick"
	"denote/syntax/lua"
)

// These programs once showed a fault, in suites that take more than a file of testdata/found.

func TestPrintKeepsTheStepLimit(t *testing.T) {
	p := generate.Promise{Source: `print((...)) print("survived")`, Limits: style.Limits{MaxSteps: 200}, Ends: style.Steps}
	if err := promiseProperty(lua.Lua51).Check(t.Context(), p, new(quick.Tally)); err != nil {
		t.Error(err)
	}
}

func TestADebugCommandMayLackItsLineEnd(t *testing.T) {
	needs.Tool(t, "lua5.1")
	p := generate.Process{Source: "debug.debug()", Input: "x"}
	if err := processProperty(judge(lua.Lua51)).Check(t.Context(), p, new(quick.Tally)); err != nil {
		t.Error(err)
	}
}

func TestAWaitingScriptYieldsNothing(t *testing.T) {
	p := program{source: "coroutine.wrap(print)()"}
	if err := property(lua.Lua51, agreeWhenHosted).Check(t.Context(), p, new(quick.Tally)); err != nil {
		t.Error(err)
	}
}
