package lua

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/denote/style"
	"denote/props/quick"
	"denote/syntax/lua"
	"denote/values"
)

// pausing makes print ask the host to suspend the script, which it cannot always do.
// It tells the host if a local is collected meanwhile.
const pausing = `local pause, lost = ...
local print, pcall, weak = print, pcall, setmetatable({}, {__mode = "k"})
function _G.print(...)
  local mine = {}
  weak[mine] = true
  local ok, answer, more = pcall(pause)
  if not weak[mine] then lost() end
  print(ok, answer, more, ...)
end`

const lostLocal = "a local of a waiting script is collected"

// agreeWhenHosted compares the evaluators on a program that runs as a coroutine of the host.
func agreeWhenHosted(ctx context.Context, p program, tree *lua.Chunk, tally *quick.Tally) error {
	want, wanted := hosted(ctx, tree, bigstep.Evaluator, len(p.source))
	if tally.Ended(want.outcome); want.outcome == quick.Limit {
		return p.blame(fmt.Errorf("bigstep does not finish: %s", want.ending))
	}
	got, seen := hosted(ctx, tree, denote.Engine, len(p.source))
	if strings.Contains(seen, lostLocal) {
		return errors.New(lostLocal)
	}
	return differ("cps", got.String()+seen, "bigstep", want.String()+wanted)
}

// hosted answers each pause with values or an error, collects meanwhile, and may close
// the script at a pause that depends on chance. It also returns what only the host sees.
func hosted(ctx context.Context, tree *lua.Chunk, evaluator denote.Evaluator, chance int) (observation, string) {
	var seen strings.Builder
	options := denote.Options{Lua: tree.Version, Evaluator: evaluator, Limits: style.Limits{MaxSteps: mostPatience * referenceSteps}}
	o := observeRun(ctx, options, func(state *denote.State) (results []values.Value, err error) {
		collect := state.Global("collectgarbage")
		co, err := start(ctx, state, tree, func() { seen.WriteString(lostLocal) })
		for turn := 0; err == nil && !co.Done(); turn++ {
			switch _, waiting := co.Waiting(); {
			case turn == 1+chance%64:
				return nil, co.Close(ctx)
			case waiting && turn%5 == 4:
				results, err = co.Fail(ctx, errors.New("refused"))
			default:
				results, err = co.Resume(ctx, turn, 0.5)
			}
			if turn%4 == 2 && err == nil && !co.Done() {
				_, err = state.Call(ctx, collect)
			}
			for _, v := range results {
				seen.WriteString(masked(v.String()) + "\n")
			}
		}
		if failure, ok := errors.AsType[*denote.Error](err); ok {
			fmt.Fprintln(&seen, masked(failure.Message), failure.File)
		}
		return results, err
	})
	return o, seen.String()
}

// start returns a coroutine that will run a program, with a print that pauses.
func start(ctx context.Context, state *denote.State, tree *lua.Chunk, lost func()) (*denote.Coroutine, error) {
	prelude, err := denote.CompileFor(tree.Version, "prelude", pausing)
	if err != nil {
		return nil, err
	}
	if _, err := state.Run(ctx, prelude, func(*denote.Call) error { return denote.Suspend(nil) }, lost); err != nil {
		return nil, err
	}
	main, err := state.Load(denote.CompileTree(chunkName, tree))
	if err != nil {
		return nil, err
	}
	return state.NewCoroutine(main)
}
