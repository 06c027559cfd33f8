package lua

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"denote/denote"
	"denote/denote/style"
	"denote/props/lua/internal/generate"
	"denote/props/quick"
	"denote/syntax/lua"
)

// Against returns the suite that compares the engine with another interpreter,
// on programs of standard Lua 5.1 and ignoring the wording of errors. The
// command is given the name of a file as one more argument. An error means that
// it cannot run the simplest program.
func Against(ctx context.Context, command []string) (quick.Suite, error) {
	v := voice{command: command}
	ctx, cancel := context.WithTimeout(ctx, 20*time.Second)
	defer cancel()
	got, err := v.actual(ctx, "return 1")
	if err != nil {
		return quick.Suite{}, err
	}
	if got != "return 1\n" {
		first, _, _ := strings.Cut(got, "\n")
		return quick.Suite{}, fmt.Errorf("%s does not run a file of Lua 5.1; it gave %q", v.name(), printable(first))
	}
	return quick.Suite{Name: "against", About: "the engine does what " + v.name() + " does", Property: v.property(generate.Portable)}, nil
}

// A voice is another interpreter. It and the engine run the same script: the driver, then some programs.
type voice struct {
	command []string
	exact   bool // compare the wording of errors, and the sign of zero
}

//go:embed driver.lua
var driver string

func (v voice) name() string { return filepath.Base(v.command[0]) }

func (v voice) script(sources []string) string {
	var script strings.Builder
	fmt.Fprintf(&script, "local exact = %t\n%s", v.exact, driver)
	for _, source := range sources {
		fmt.Fprintf(&script, "run([====[\n%s]====])\n", source)
	}
	return script.String()
}

func (v voice) property(dialect generate.Dialect) quick.Property[program] {
	p := property(dialect, func(ctx context.Context, p program, _ *lua.Chunk, tally *quick.Tally) error {
		return v.agrees(ctx, []program{p}, tally)
	})
	p.CheckBatch = v.agrees
	return p
}

func (v voice) agrees(ctx context.Context, programs []program, tally *quick.Tally) error {
	var sources []string
	for _, p := range programs {
		tree, err := parse(p.source)
		if err != nil {
			return err
		}
		if reference, _ := p.reference(ctx, tree, tally); reference.outcome == quick.Limit {
			return p.blame(fmt.Errorf("bigstep does not finish: %s", reference.ending))
		}
		if hideFromCompiler(tree) {
			p.source = lua.Format(tree)
		}
		sources = append(sources, p.source)
	}
	want, err := v.expected(ctx, sources...)
	if err != nil {
		return programs[0].blame(err)
	}
	got, err := v.actual(ctx, sources...)
	if err != nil {
		return err
	}
	return differ("denote", want, v.name(), got)
}

// expected returns what the engine writes for the programs.
func (v voice) expected(ctx context.Context, sources ...string) (string, error) {
	script, err := denote.Compile("driver.lua", v.script(sources))
	if err != nil {
		return "", err
	}
	var output strings.Builder
	limits := style.Limits{MaxSteps: engineSteps * int64(len(sources)), MaxMemory: maxMemory}
	state := denote.NewState(denote.Options{Stdout: &output, Limits: limits})
	defer state.Close()
	if _, err := state.Run(ctx, script); err != nil {
		return "", fmt.Errorf("cps does not finish: %w", err)
	}
	return masked(output.String()), nil
}

// actual returns what the other interpreter writes for the programs, and how it failed if it did.
func (v voice) actual(ctx context.Context, sources ...string) (string, error) {
	file, err := os.CreateTemp("", "denote-*.lua")
	if err != nil {
		return "", fmt.Errorf("%w: %w", quick.ErrCannotCheck, err)
	}
	defer os.Remove(file.Name())
	_, err = file.WriteString(v.script(sources))
	if err := errors.Join(err, file.Close()); err != nil {
		return "", fmt.Errorf("%w: %w", quick.ErrCannotCheck, err)
	}

	var stdout, stderr boundedBuffer
	cmd := exec.CommandContext(ctx, v.command[0], append(v.command[1:len(v.command):len(v.command)], file.Name())...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &stdout, &stderr, 500*time.Millisecond
	if err := cmd.Start(); err != nil && ctx.Err() == nil {
		return "", fmt.Errorf("%w: %w", quick.ErrCannotCheck, err)
	}
	err = cmd.Wait()
	output := masked(strings.ReplaceAll(stdout.kept.String(), "\r\n", "\n"))
	switch complaint, _, _ := strings.Cut(strings.TrimSpace(stderr.kept.String()), "\n"); {
	case ctx.Err() != nil:
		return output + "(does not finish)\n", nil
	case err != nil:
		return output + strings.TrimSpace(fmt.Sprintf("(%v) %s", err, complaint)) + "\n", nil
	}
	return output, nil
}

// A boundedBuffer keeps the start of what an interpreter writes, which may be endless.
type boundedBuffer struct{ kept bytes.Buffer }

func (b *boundedBuffer) Write(p []byte) (int, error) {
	b.kept.Write(p[:min(len(p), 64<<20-b.kept.Len())])
	return len(p), nil
}
