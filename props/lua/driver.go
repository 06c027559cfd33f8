package lua

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"strings"
	"sync"

	"denote/denote"
	"denote/denote/style"
	"denote/syntax/lua"
)

//go:embed driver.lua
var driverText string

// endOfProgram is what the driver writes after each program.
const endOfProgram = "-- end of program\n"

// A driver turns programs into transcripts, in the engine and in other interpreters alike.
type driver struct {
	version  lua.Version
	exact    bool // show the wording of errors, every digit, and the sign of zero
	compiled func() (*denote.Program, error)
}

func newDriver(version lua.Version, exact bool) driver {
	d := driver{version: version, exact: exact}
	d.compiled = sync.OnceValues(func() (*denote.Program, error) {
		return denote.CompileFor(version, "="+chunkName, d.script()+"run(...)")
	})
	return d
}

// script returns a file that runs the programs in turn.
func (d driver) script(sources ...string) string {
	var script strings.Builder
	fmt.Fprintf(&script, "local exact = %t\n%s", d.exact, driverText)
	for _, source := range sources {
		fmt.Fprintf(&script, "run([====[\n%s]====])\n", source)
	}
	return script.String()
}

// transcript returns what the engine writes for a program. An error means that it does not finish.
func (d driver) transcript(ctx context.Context, source string, steps int64) (string, error) {
	script, err := d.compiled()
	if err != nil {
		return "", err
	}
	output, err := runScript(ctx, script, steps, source)
	if stopped(ctx, err) {
		return "", fmt.Errorf("cps does not finish: %w", err)
	} else if err != nil {
		return output + "(" + err.Error() + ")\n", nil
	}
	return strings.TrimSuffix(output, endOfProgram), nil
}

// runScript runs a program with the machine's files, and returns its output, masked.
func runScript(ctx context.Context, script *denote.Program, steps int64, args ...any) (string, error) {
	var output boundedBuffer
	limits := style.Limits{MaxSteps: steps, MaxMemory: maxMemory}
	state := denote.NewState(denote.Options{Lua: script.Lua(), Stdout: &output, Limits: limits, Trusted: true})
	defer state.Close()
	_, err := state.Run(ctx, script, args...)
	return masked(output.kept.String()), err
}

// stopped reports whether a run ended at a limit.
func stopped(ctx context.Context, err error) bool {
	_, limited := errors.AsType[*style.LimitError](err)
	return limited || err != nil && ctx.Err() != nil
}

// A boundedBuffer keeps the start of what an interpreter writes, which may be endless.
type boundedBuffer struct{ kept bytes.Buffer }

func (b *boundedBuffer) Write(p []byte) (int, error) {
	b.kept.Write(p[:min(len(p), 64<<20-b.kept.Len())])
	return len(p), nil
}
