package lua

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"

	"denote/denote"
	"denote/denote/style"
	"denote/props/lua/internal/generate"
	"denote/props/quick"
)

// processProperty gives each program a process of the judge to itself, and so compares what the
// driver cannot: standard input and error, the exit status, and what happens at the end.
func processProperty(judge *Peer) quick.Property[generate.Process] {
	return quick.Property[generate.Process]{
		Generate: func(t *quick.Source) generate.Process { return generate.Whole(t, judge.version) },
		Show:     func(p generate.Process) string { return fmt.Sprintf("-- with the input %q\n%s", p.Input, p.Source) },
		Check: func(ctx context.Context, p generate.Process, _ *quick.Tally) error {
			script := "print(pcall((loadstring or load)([====[\n" + p.Source + "]====], '@" + chunkName + "')))"
			got, err := withStreams(p.Input, func(stdin, stdout *os.File, stderr io.Writer) int {
				return runWhole(ctx, denote.Options{Lua: judge.version, Stdin: stdin, Stdout: stdout, Stderr: stderr}, script)
			})
			want, failure := withStreams(p.Input, func(stdin, stdout *os.File, stderr io.Writer) int {
				cmd := exec.CommandContext(ctx, judge.command[0], "-e", script)
				cmd.Stdin, cmd.Stdout, cmd.Stderr = stdin, stdout, stderr
				_ = cmd.Run() // the status tells the rest
				return cmd.ProcessState.ExitCode()
			})
			if err := errors.Join(err, failure); err != nil {
				return fmt.Errorf("%w: %w", quick.ErrCannotCheck, err)
			}
			return differ("denote", got, judge.name(), want)
		},
	}
}

// runWhole runs a script as the standalone interpreter would, and returns its exit status.
func runWhole(ctx context.Context, options denote.Options, script string) int {
	options.Trusted, options.Limits = true, style.Limits{MaxSteps: engineSteps}
	state := denote.NewState(options)
	defer state.Close()
	p, err := denote.CompileFor(options.Lua, "=(command line)", script)
	if err == nil {
		_, err = state.Run(ctx, p)
	}
	if exit, ok := errors.AsType[*denote.ExitError](err); ok {
		return exit.Code & 0xff
	}
	if errors.Join(err, state.Finalize(ctx)) != nil {
		return 1
	}
	return 0
}

// withStreams returns the status of a run, and what it wrote.
func withStreams(input string, run func(stdin, stdout *os.File, stderr io.Writer) int) (string, error) {
	folder, err := os.MkdirTemp("", "denote")
	if err != nil {
		return "", err
	}
	defer os.RemoveAll(folder)
	in, out := filepath.Join(folder, "in"), filepath.Join(folder, "out")
	if err := os.WriteFile(in, []byte(input), 0o600); err != nil {
		return "", err
	}
	stdin, err := os.Open(in)
	if err != nil {
		return "", err
	}
	defer stdin.Close()
	stdout, err := os.Create(out)
	if err != nil {
		return "", err
	}
	defer stdout.Close()
	var stderr boundedBuffer
	status := run(stdin, stdout, &stderr)
	written, err := os.ReadFile(out)
	return masked(fmt.Sprintf("%s\nstderr: %s\nstatus %d\n", written, &stderr.kept, status)), err
}
