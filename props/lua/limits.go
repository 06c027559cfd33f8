package lua

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"denote/denote"
	"denote/denote/style"
	"denote/props/quick"
	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/values"
)

// progress is the global in which a program counts the statements of its main chunk that are over.
const progress = "STATEMENTS"

// The engine and the library each count up to the limit before they hear of the other,
// and a run takes lastSteps more after the last look at it.
const lastSteps = 4

// A limited run is an observation, with what its error and its state then tell.
type limited struct {
	observation
	steps    int64
	resource style.Resource // that ran out, or ""
	line     int            // of the main chunk then, if that was running
	done     int            // its progress
	after    error          // of a second run in the same state
}

// obeysLimits claims that a run with enough steps is unchanged, and that one with too few, or
// perhaps too little memory, stops in the statement that it says, having printed a prefix.
func obeysLimits(ctx context.Context, p program, tree *lua.Chunk, tally *quick.Tally) error {
	counted, err := denote.CompileFor(p.version, chunkName, withProgress(tree))
	if err != nil {
		return p.blame(err)
	}
	whole := runLimited(ctx, counted, style.Limits{MaxSteps: mostPatience * engineSteps})
	if whole.resource != "" {
		return p.blame(fmt.Errorf("cps does not finish: %s", whole.ending))
	}
	chance := int64(crc32.ChecksumIEEE([]byte(p.source)))
	trials := []style.Limits{{MaxSteps: 1 + chance%whole.steps}, {MaxSteps: 1 + chance>>8%min(whole.steps, 200)}}
	collects := strings.Contains(p.source, "collectgarbage") // which can depend on the moment, and takes steps
	if !collects {
		trials = append(trials, style.Limits{MaxSteps: whole.steps}, style.Limits{MaxMemory: 12<<10 + chance%(24<<10)})
	}
	for _, limits := range trials {
		cut := runLimited(ctx, counted, limits)
		tally.Ended(cut.outcome)
		switch stmts := tree.Main.Body.Stmts; {
		case cut.resource == "" && limits.MaxSteps > 0 && 2*limits.MaxSteps+lastSteps < whole.steps && whole.outcome == quick.Normal && !collects:
			err = fmt.Errorf("it ends, although it needs %d steps", whole.steps)
		case cut.resource == "":
			err = differ("limited", cut.String(), "unlimited", whole.String())
		case cut.resource == style.Steps && (limits.MaxSteps == 0 || limits.MaxSteps >= whole.steps && !collects):
			err = fmt.Errorf("it stops, although %d steps were enough", whole.steps)
		case !strings.HasPrefix(whole.output, cut.output[:strings.LastIndexByte(cut.output, '\n')+1]):
			err = differ("limited", cut.output, "unlimited", whole.output)
		case cut.resource == style.Steps && cut.line != 0 && cut.done < len(stmts) && !slices.ContainsFunc(stmts, isLabel) && !spans(cut.line, stmts[cut.done], tree.File):
			err = fmt.Errorf("it stops in the statement on line %d, and says %d", stmts[cut.done].Location().Line, cut.line)
		}
		if err = cmp.Or(err, cut.after); err != nil {
			return fmt.Errorf("under %+v:\n%w", limits, err)
		}
	}
	return nil
}

func isLabel(s lua.Stmt) bool {
	_, ok := s.(*lua.Label)
	return ok
}

// spans reports whether a line is one of s.
func spans(line int, s lua.Stmt, file *source.File) bool {
	return file.Line(s.Location().Start) <= line && line <= file.Line(s.Location().End)
}

// withProgress returns the text of a program that counts its statements, on the same lines.
func withProgress(tree *lua.Chunk) string {
	var out strings.Builder
	text, at := tree.File.Text, 0
	for i, s := range tree.Main.Body.Stmts {
		if _, returns := s.(*lua.Return); !returns {
			end := int(s.Location().End)
			fmt.Fprintf(&out, "%s %s = %d;", text[at:end], progress, i+1)
			at = end
		}
	}
	return out.String() + text[at:]
}

func runLimited(ctx context.Context, p *denote.Program, limits style.Limits) (l limited) {
	l.observation = observeRun(ctx, denote.Options{Lua: p.Lua(), Limits: limits}, func(state *denote.State) ([]values.Value, error) {
		state.Globals().SetString(progress, values.Int(0))
		protected := state.Global("pcall")
		results, err := state.Run(ctx, p)
		l.steps, l.done = state.Steps(), int(state.Global(progress).Float())
		limit, stopped := errors.AsType[*style.LimitError](err)
		if failure, ok := errors.AsType[*denote.Error](err); ok && stopped {
			l.resource = limit.Resource
			if before, _, found := strings.Cut(failure.Traceback, ": in main chunk"); found && strings.Contains(before[strings.LastIndexByte(before, '\t'):], chunkName) {
				l.line, _ = strconv.Atoi(before[strings.LastIndexByte(before, ':')+1:]) // there is none between some steps
			}
		}
		if l.resource == style.Steps && limits.MaxSteps > 9 {
			if again, err := state.Call(ctx, protected, protected, 1); err != nil || len(again) != 3 {
				l.after = fmt.Errorf("the state then gives %v, %w", again, err)
			}
		}
		return results, err
	})
	return l
}
