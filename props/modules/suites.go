// Package modules holds the built-in modules lpeg, re and cjson to their
// namesakes in C, on random patterns and documents.
package modules

import (
	"context"
	_ "embed"
	"fmt"
	"os/exec"
	"strings"

	"denote/denote"
	"denote/denote/style"
	"denote/props/quick"
	"denote/syntax/lua"
)

// SuitesOf returns the properties of the modules under a version of Lua.
func SuitesOf(v lua.Version) []quick.Suite {
	return []quick.Suite{judge{v, "lpeg"}.suite(lpegProgram), judge{v, "cjson"}.suite(cjsonProgram)}
}

//go:embed prelude.lua
var prelude string

func (j judge) suite(generate func(*quick.Source) string) quick.Suite {
	return quick.Suite{
		Name:       j.module,
		About:      "the built-in " + j.module + " does what the C module does under " + j.command(),
		Needs:      []string{j.command() + " -l " + j.module + " -e x=1"},
		Constructs: []string{"result", "nothing", "error"},
		TestRuns:   700,
		Property: quick.Property[string]{
			Generate:   generate,
			Show:       func(program string) string { return prelude + "\n" + program },
			CheckBatch: j.agrees,
			Check: func(ctx context.Context, program string, tally *quick.Tally) error {
				return j.agrees(ctx, []string{program}, tally)
			},
		},
	}
}

// A judge is a C interpreter that has a module.
type judge struct {
	version lua.Version
	module  string
}

func (j judge) command() string { return "lua" + j.version.String() }

// agrees runs the programs as one script, and counts the first word of each line that they print.
func (j judge) agrees(ctx context.Context, programs []string, tally *quick.Tally) error {
	script := prelude + "do\n" + strings.Join(programs, "end do\n") + "end\n"
	want, err := j.theirs(ctx, script)
	if err != nil {
		return err
	}
	got, err := j.ours(ctx, script)
	if err != nil {
		return fmt.Errorf("denote fails: %w", err)
	}
	wanted := strings.Split(want, "\n")
	for i, line := range strings.Split(got, "\n") {
		if theirs := wanted[min(i, len(wanted)-1)]; line != theirs {
			return fmt.Errorf("line %d differs\ndenote: %s\n%s: %s", i+1, line, j.command(), theirs)
		} else if word, _, found := strings.Cut(line, " "); found {
			tally.Ran(word)
		}
	}
	return nil
}

// ours runs in the sandbox, where no installed re.lua can take the place of ours.
func (j judge) ours(ctx context.Context, script string) (string, error) {
	program, err := denote.CompileFor(j.version, "stdin", script)
	if err != nil {
		return "", err
	}
	var output strings.Builder
	state := denote.NewState(denote.Options{Lua: j.version, Stdout: &output, Limits: style.Limits{MaxMemory: 1 << 30}})
	defer state.Close()
	_, err = state.Run(ctx, program)
	return output.String(), err
}

func (j judge) theirs(ctx context.Context, script string) (string, error) {
	var complaint strings.Builder
	cmd := exec.CommandContext(ctx, j.command(), "-")
	cmd.Stdin, cmd.Stderr = strings.NewReader(script), &complaint
	output, err := cmd.Output()
	if err != nil && cmd.ProcessState == nil && ctx.Err() == nil {
		return "", fmt.Errorf("%w: %w", quick.ErrCannotCheck, err)
	} else if err != nil {
		first, _, _ := strings.Cut(complaint.String(), "\n")
		return "", fmt.Errorf("%s fails: %w %s", j.command(), err, first)
	}
	return strings.ReplaceAll(string(output), "\r\n", "\n"), nil
}
