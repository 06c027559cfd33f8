package lua

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"denote/denote"
	"denote/props/lua/internal/generate"
	"denote/props/quick"
	"denote/syntax/lua"
)

// cancelProperty cancels a program that has begun a long wait. The run must then end at once,
// with its output written and with no command left to hold the other end of that.
func cancelProperty(v lua.Version) quick.Property[string] {
	return quick.Property[string]{
		Generate: func(t *quick.Source) string { return generate.Waiting(t, v) },
		Show:     func(source string) string { return "-- ... cancels the run after so many microseconds\n" + source },
		Check: func(ctx context.Context, source string, _ *quick.Tally) error {
			p, err := denote.CompileFor(v, chunkName, source)
			if err != nil {
				return err
			}
			written, stdout, err := os.Pipe()
			if err != nil {
				return fmt.Errorf("%w: %w", quick.ErrCannotCheck, err)
			}
			defer written.Close()
			start := time.Now()
			err = runCancelled(ctx, p, stdout)
			output, failure := io.ReadAll(written)
			if late := time.Since(start) > generate.Wait/2; late || !errors.Is(err, context.Canceled) || string(output) != "before" {
				return fmt.Errorf("it writes %q, ends late: %t, and gives: %w", output, late, errors.Join(err, failure))
			}
			return nil
		},
	}
}

// runCancelled runs p on an input that does not come, and closes stdout.
func runCancelled(ctx context.Context, p *denote.Program, stdout *os.File) error {
	defer stdout.Close()
	ctx, cancel := context.WithTimeout(ctx, generate.Wait)
	defer cancel()
	stdin, silence := io.Pipe()
	defer time.AfterFunc(generate.Wait, func() { _ = silence.Close() }).Stop() // in case nothing else ends the wait
	defer silence.Close()
	state := denote.NewState(denote.Options{Lua: p.Lua(), Stdin: stdin, Stdout: stdout, Trusted: true})
	defer state.Close()
	_, err := state.Run(ctx, p, func(microseconds int) { time.AfterFunc(time.Duration(microseconds)*time.Microsecond, cancel) })
	return err
}
