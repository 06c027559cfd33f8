package denote_test

import (
	"bytes"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/props/needs"
)

// A script test is a file testdata/KIND/NAME.lua that prints NAME.out when it is
// run in its folder. The kinds are
//
//	language, library   what lua5.1 prints too
//	debugger            the same, but only the engine has hooks, locals and upvalues
//	own                 what only denote does
var updateScripts = flag.Bool("update", false, "rewrite the scripts' .out files: from lua5.1, or in testdata/own from the engine")

// eachScript runs a test in the folder of each script of these kinds.
func eachScript(t *testing.T, test func(t *testing.T, script string), kinds ...string) {
	for _, kind := range kinds {
		paths, _ := filepath.Glob(filepath.Join("testdata", kind, "*.lua"))
		if len(paths) == 0 {
			t.Fatalf("no scripts in testdata/%s", kind)
		}
		for _, path := range paths {
			t.Run(kind+"/"+filepath.Base(path), func(t *testing.T) {
				t.Chdir(filepath.Dir(path))
				test(t, filepath.Base(path))
			})
		}
	}
}

// checkScriptOutput compares output with a script's .out file, or with rewrite saves it there.
func checkScriptOutput(t *testing.T, script string, output []byte, rewrite bool) {
	t.Helper()
	name := strings.TrimSuffix(script, ".lua") + ".out"
	if rewrite {
		if err := os.WriteFile(name, output, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	want, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(string(want), string(output)); diff != "" {
		t.Errorf("-%s +output:\n%s", name, diff)
	}
}

func TestScriptsUnderLua51(t *testing.T) {
	lua := needs.Tool(t, "lua5.1")
	eachScript(t, func(t *testing.T, script string) {
		output, err := exec.CommandContext(t.Context(), lua, script).CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		checkScriptOutput(t, script, output, *updateScripts)
	}, "language", "library", "debugger")
}

func scriptOutput(t *testing.T, evaluator denote.Evaluator, script string) []byte {
	t.Helper()
	text, err := os.ReadFile(script)
	if err != nil {
		t.Fatal(err)
	}
	program, err := denote.Compile(script, string(text))
	if err != nil {
		t.Fatal(err)
	}
	var output bytes.Buffer
	state := denote.NewState(denote.Options{Stdout: &output, Stderr: &output, Trusted: true, Evaluator: evaluator})
	_, err = state.Run(t.Context(), program)
	if err := errors.Join(err, state.Finalize(t.Context()), state.Close()); err != nil {
		t.Errorf("%v", err)
	}
	return output.Bytes()
}

func TestScriptsUnderTheEngine(t *testing.T) {
	run := func(rewrite bool) func(*testing.T, string) {
		return func(t *testing.T, script string) {
			checkScriptOutput(t, script, scriptOutput(t, denote.Engine, script), rewrite)
		}
	}
	eachScript(t, run(false), "language", "library", "debugger")
	eachScript(t, run(*updateScripts), "own")
}

func TestScriptsUnderBigStep(t *testing.T) {
	eachScript(t, func(t *testing.T, script string) {
		checkScriptOutput(t, script, scriptOutput(t, bigstep.Evaluator, script), false)
	}, "language", "library", "own")
}
