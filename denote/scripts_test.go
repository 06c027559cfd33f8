package denote_test

import (
	"bytes"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"denote/denote"
	"denote/denote/bigstep"
	"denote/props/needs"
	"denote/syntax/lua"
)

// A script test is a file testdata/KIND/NAME.lua, run in its folder under each
// version that it has an output for: NAME.out for 5.1, NAME.5.4.out and
// NAME.5.5.out. To add one, make its outputs empty and use -update. The kinds are
//
//	language, library   what the C interpreter prints too
//	debugger            the same, but only the engine has hooks and locals
//	own                 what only denote does
var updateScripts = flag.Bool("update", false, "rewrite the scripts' .out files: from C Lua, or in testdata/own from the engine")

// A script is a file, and the version to run it under.
type script struct {
	name    string
	version lua.Version
}

func (s script) outputFile() string {
	if s.version == lua.Lua51 {
		return strings.TrimSuffix(s.name, "lua") + "out"
	}
	return strings.TrimSuffix(s.name, "lua") + s.version.String() + ".out"
}

// eachScript runs a test in the folder of each script of these kinds.
func eachScript(t *testing.T, test func(*testing.T, script), kinds ...string) {
	for _, kind := range kinds {
		paths, _ := filepath.Glob(filepath.Join("testdata", kind, "*.lua"))
		if len(paths) == 0 {
			t.Fatalf("no scripts in testdata/%s", kind)
		}
		for _, path := range paths {
			versions := slices.DeleteFunc(lua.Versions(), func(v lua.Version) bool {
				_, err := os.Stat(script{path, v}.outputFile())
				return err != nil
			})
			if len(versions) == 0 {
				t.Errorf("%s has no output", path)
			}
			for _, v := range versions {
				t.Run(kind+"/"+filepath.Base(path)+"/"+v.String(), func(t *testing.T) {
					t.Chdir(filepath.Dir(path))
					test(t, script{filepath.Base(path), v})
				})
			}
		}
	}
}

// check compares output with the script's .out file, or with rewrite saves it there.
func (s script) check(t *testing.T, output []byte, rewrite bool) {
	t.Helper()
	name := s.outputFile()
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

func TestScriptsUnderCLua(t *testing.T) {
	eachScript(t, func(t *testing.T, s script) {
		output, err := exec.CommandContext(t.Context(), needs.Tool(t, "lua"+s.version.String()), s.name).CombinedOutput()
		if err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		s.check(t, output, *updateScripts)
	}, "language", "library", "debugger")
}

func scriptOutput(t *testing.T, evaluator denote.Evaluator, s script) []byte {
	t.Helper()
	text, err := os.ReadFile(s.name)
	if err != nil {
		t.Fatal(err)
	}
	program, err := denote.CompileFor(s.version, s.name, string(text))
	if err != nil {
		t.Fatal(err)
	}
	var output bytes.Buffer
	state := denote.NewState(denote.Options{Lua: s.version, Stdout: &output, Stderr: &output, Trusted: true, Evaluator: evaluator})
	_, err = state.Run(t.Context(), program)
	if err := errors.Join(err, state.Finalize(t.Context()), state.Close()); err != nil {
		t.Errorf("%v", err)
	}
	return output.Bytes()
}

func TestScriptsUnderTheEngine(t *testing.T) {
	run := func(rewrite bool) func(*testing.T, script) {
		return func(t *testing.T, s script) {
			s.check(t, scriptOutput(t, denote.Engine, s), rewrite)
		}
	}
	eachScript(t, run(false), "language", "library", "debugger")
	eachScript(t, run(*updateScripts), "own")
}

func TestScriptsUnderBigStep(t *testing.T) {
	eachScript(t, func(t *testing.T, s script) {
		s.check(t, scriptOutput(t, bigstep.Evaluator, s), false)
	}, "language", "library", "own")
}
