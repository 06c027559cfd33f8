package lua

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/denote/evidence"
	"denote/denote/inspect"
	"denote/denote/style"
	"denote/props/quick"
	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/values"
)

// survivesTracing claims that recording the engine's continuations does not change the run,
// and that the record is of the statements and the final environment that the reference has.
func survivesTracing(ctx context.Context, p program, tree *lua.Chunk, _ *quick.Tally) error {
	ran := map[lua.Node]int{}
	want, left := watch(ctx, tree, bigstep.Visiting(func(n lua.Node) {
		switch n.(type) {
		case *lua.LocalStmt, *lua.Assign, *lua.CallStmt, *lua.Return, *lua.Break, *lua.Goto:
			ran[n]++
		}
	}))
	if want.outcome == quick.Limit {
		return p.blame(fmt.Errorf("bigstep does not finish: %s", want.ending))
	}
	trace := &evidence.Trace{Budget: evidence.Budget{Limit: 1500}}
	engine, traced := denote.Evaluator(denote.Engine), len(p.source)%4 > 0 // the environment must not need a trace
	if traced {
		engine = inspect.Tracing(engine, trace, tree.File)
	}
	got, environment := watch(ctx, tree, engine)
	// The engine does not list a constant, or a variable that is gone when a __close fails. A weak table may be cleared at any time.
	if strings.Contains(p.source, "<c") || strings.Contains(p.source, "__close") || strings.Contains(p.source, "__mode") {
		environment = left
	}
	if err := differ("traced", got.String()+environment, "bigstep", want.String()+left); err != nil || !traced || trace.Cut || deepest(trace) > 100 {
		return err
	}
	return cmp.Or(tracesEach(tree, trace, ran), followsGraph(trace), endsEachClose(trace), endsInState(tree, trace, left))
}

// deepest returns how deep the calls go. The evaluators overflow a call or two apart.
func deepest(trace *evidence.Trace) (depth int) {
	for _, t := range trace.Transfers {
		depth = max(depth, t.Depth)
	}
	return depth
}

// watch is observe, and also shows the environment that the run leaves.
func watch(ctx context.Context, tree *lua.Chunk, evaluator denote.Evaluator) (o observation, left string) {
	const slowdown = 10 // the reports are steps too
	var environment inspect.Environment
	limits := style.Limits{MaxSteps: slowdown * engineSteps, MaxMemory: maxMemory}
	options := denote.Options{Lua: tree.Version, Evaluator: environment.Watch(evaluator), Limits: limits}
	o = observeRun(ctx, options, func(state *denote.State) ([]values.Value, error) {
		environment.Begin()
		defer func() { left = masked(environment.String()) }()
		return state.Run(ctx, denote.CompileTree(chunkName, tree))
	})
	return o, left
}

// tracesEach checks that each simple statement ends as often as it ran, unless it was left suspended.
func tracesEach(tree *lua.Chunk, trace *evidence.Trace, ran map[lua.Node]int) error {
	ended, suspended := map[source.Span]int{}, false
	for _, t := range trace.Transfers {
		if suspended = suspended || t.Took == evidence.Yield || t.Detail == "resume"; t.Took != evidence.Call && t.Took != evidence.Yield && t.Detail != "closed" {
			ended[t.Span]++
		}
	}
	for _, n := range nodes(tree.Main) {
		span := n.Location().Span
		if times := ran[n]; times > 0 && (ended[span] > times || ended[span] < times && !suspended) {
			return fmt.Errorf("the statement on line %d ran %d times, and the trace ends it %d times", n.Location().Line, times, ended[span])
		}
	}
	return nil
}

// endsInState checks that the main chunk's return shows the numbers and booleans that its locals are left with.
func endsInState(tree *lua.Chunk, trace *evidence.Trace, left string) error {
	stmts := tree.Main.Body.Stmts
	if len(trace.Transfers) == 0 || len(stmts) == 0 {
		return nil
	}
	last := trace.Transfers[len(trace.Transfers)-1]
	if last.Span != stmts[len(stmts)-1].Location().Span || last.Took != evidence.Return {
		return nil
	}
	locals, _, _ := strings.Cut(left, "\nglobals")
	for binding := range strings.SplitSeq(strings.Trim(masked(last.State[0].Text), "[]"), ", ") {
		name, value, _ := strings.Cut(binding, " ↦ ")
		_, err := strconv.ParseFloat(value, 64)
		if plain := err == nil || value == "true" || value == "false" || value == "nil"; plain && strings.Contains(locals, "\n  "+name+" = ") && !strings.Contains(locals+"\n", "\n  "+name+" = "+value+"\n") {
			return fmt.Errorf("the trace ends with %s, and the reference with\n%s", binding, locals)
		}
	}
	return nil
}

// endsEachClose checks that the trace tells of each call of a __close and of its end, if nothing yields.
func endsEachClose(trace *evidence.Trace) error {
	open := 0
	for _, t := range trace.Transfers {
		switch {
		case t.Took == evidence.Yield || t.Detail == "resume":
			return nil
		case strings.HasPrefix(t.Detail, "close, on "):
			open++
		case t.Detail == "closed":
			open--
		}
	}
	if open != 0 {
		return fmt.Errorf("the trace starts %d more calls of __close than it ends", open)
	}
	return nil
}

// followsGraph checks that where a statement simply goes on to another, the graph has that edge.
func followsGraph(trace *evidence.Trace) error {
	points := trace.Points()
	for i := 1; i < len(trace.Transfers); i++ {
		from, to := trace.Transfers[i-1], trace.Transfers[i]
		at := slices.IndexFunc(points, func(p evidence.Point) bool { return p.Span == from.Span })
		if at < 0 || from.Span == (source.Span{}) || from.Depth != to.Depth || from.Detail == "closed" || to.Took != evidence.Next || to.Detail != "" {
			continue
		}
		if (from.Took == evidence.Next || from.Took == evidence.Goto || from.Took == evidence.Break) && from.Detail != "empty body" &&
			!slices.ContainsFunc(points[at].Exits, func(exit evidence.Exit) bool { return exit.Took == from.Took }) {
			return fmt.Errorf("transfer %d leaves %q by %s, and the graph does not", from.Number, from.Statement, from.Took)
		}
		for _, exit := range points[at].Exits {
			next := points[exit.To]
			if exit.Took == from.Took && (exit.Detail == from.Detail || from.Took == evidence.Goto) && next.Span != to.Span && next.Span != (source.Span{}) {
				return fmt.Errorf("transfer %d goes from %q to %q, and the graph to %q", from.Number, from.Statement, to.Statement, next.Statement)
			}
		}
	}
	return nil
}
