package main

import (
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output inside the scripts")

func TestMain(m *testing.M) {
	if _, _, standalone := luaName(); standalone {
		main()
	}
	testscript.Main(m, map[string]func(){"denote": main})
}

// TestScripts runs testdata/script/*.txtar. Besides testscript's own commands, a
// script has $SAMPLES, $RELEASED (files that the last release wrote), and "exits N denote ...", which is exec with an exact exit
// code. The condition [needs:z3] holds if z3 is installed; in CI it must be.
func TestScripts(t *testing.T) {
	samples, err := filepath.Abs("../../samples")
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("SAMPLES", samples)
			env.Setenv("RELEASED", filepath.Join(samples, "../cmd/denote/testdata/released"))
			return nil
		},
		Condition: needsTool,
		Cmds:      map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func needsTool(condition string) (bool, error) {
	const prefix = "needs:"
	if len(condition) <= len(prefix) || condition[:len(prefix)] != prefix {
		return false, errors.New("unknown condition")
	}
	_, err := exec.LookPath(condition[len(prefix):])
	if os.Getenv("CI") == "true" {
		return err == nil, err
	}
	return err == nil, nil
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM [ARG...]")
	}
	want, err := strconv.Atoi(args[0])
	ts.Check(err)
	got := 0
	err = ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if got != want {
		ts.Fatalf("exit code %d, want %d", got, want)
	}
}
