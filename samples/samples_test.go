// Package samples_test runs every sample, and every example in the documentation,
// through the real command.
package samples_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"denote/props/needs"
)

var update = flag.Bool("update", false, "rewrite each sample's .out file")

var (
	extensions = []string{".lua", ".term", ".while", ".imp", ".am", ".tiny", ".rho", ".txt"}
	runWith    = regexp.MustCompile(`run with: (denote [^\r\n]*?)(?:[;,]? *\(?exits \d+\)?)? *(?:\*/|\]\])? *(?:\r|\n|$)`)
	exitsWith  = regexp.MustCompile(`(?m)(?://|--|#|%|/\*).*\bexits (\d+)`)
)

// TestSamples checks each sample against NAME.out, which holds its standard
// output and then its standard error. A comment "run with: denote ..." gives the
// command, to be run in the sample's folder, and a comment "exits 1" its code.
func TestSamples(t *testing.T) {
	found := 0
	err := filepath.WalkDir(".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case path == "bench" || path == "testdata":
			return filepath.SkipDir
		case !entry.IsDir() && slices.Contains(extensions, filepath.Ext(path)):
			found++
			t.Run(filepath.ToSlash(path), func(t *testing.T) {
				t.Parallel()
				checkSample(t, path)
			})
		}
		return nil
	})
	if err != nil || found == 0 {
		t.Fatalf("found %d samples: %v", found, err)
	}
}

func checkSample(t *testing.T, path string) {
	text := read(t, path)
	command, wantCode := "denote "+filepath.Base(path), 0
	if match := runWith.FindStringSubmatch(text); match != nil {
		command = match[1]
	}
	if match := exitsWith.FindStringSubmatch(text); match != nil {
		wantCode, _ = strconv.Atoi(match[1])
	}
	stdout, stderr, code := shell(t, filepath.Dir(path), command)
	if code != wantCode {
		t.Fatalf("%s exits %d, want %d\n%s%s", command, code, wantCode, stdout, stderr)
	}
	got, expected := stdout+stderr, strings.TrimSuffix(path, filepath.Ext(path))+".out"
	if *update {
		if err := os.WriteFile(expected, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if want := read(t, expected); withoutTimes(got) != withoutTimes(want) {
		t.Errorf("%s prints\n%s\nbut %s holds\n%s", command, got, expected, want)
	}
}

var (
	elapsed = regexp.MustCompile(` +\d+\.\d\d ms\b`)
	law     = regexp.MustCompile(`(?m)^ +\d+  holds +by induction, .*\n(?: {17}\S.*\n)*`)
)

// withoutTimes drops what depends on the machine's speed: the times that compare
// reports, and the laws that prove turns to when the solver is slow without them.
func withoutTimes(output string) string {
	return law.ReplaceAllString(elapsed.ReplaceAllString(output, " TIME"), "")
}

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// shell runs a script in dir, with a fresh build of denote first on the PATH.
func shell(t *testing.T, dir, script string) (stdout, stderr string, code int) {
	t.Helper()
	for mention, tool := range map[string]string{
		"denote prove": "z3", "denote equiv": "z3", "lua5.1": "lua5.1", "luajit": "luajit", "glua": "glua", "swipl": "swipl",
	} {
		if strings.Contains(script, mention) {
			needs.Tool(t, tool)
		}
	}
	if err := build(); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
	defer cancel()
	var out, errOut strings.Builder
	cmd := exec.CommandContext(ctx, needs.Tool(t, "sh"), "-c", script)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &out, &errOut, time.Second
	cmd.Env = slices.DeleteFunc(os.Environ(), func(v string) bool { return strings.HasPrefix(v, "LUA_") })
	cmd.Env = append(cmd.Env, "PATH="+binDir+string(os.PathListSeparator)+os.Getenv("PATH"))
	err := cmd.Run()
	if _, exited := errors.AsType[*exec.ExitError](err); err != nil && !exited {
		t.Fatal(err)
	}
	return out.String(), errOut.String(), cmd.ProcessState.ExitCode()
}

var binDir string

var build = sync.OnceValue(func() error {
	// go test caches a result until a file that the test looked at changes.
	if _, err := projectFiles(); err != nil {
		return err
	}
	if output, err := exec.Command("go", "build", "-o", binDir, "../cmd/denote").CombinedOutput(); err != nil {
		return fmt.Errorf("go build: %w\n%s", err, output)
	}
	return nil
})

// projectFiles lists the files of the project that are not hidden, from its root.
var projectFiles = sync.OnceValues(func() (paths []string, err error) {
	err = fs.WalkDir(os.DirFS(".."), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == ".":
			return err
		case entry.IsDir() && (entry.Name()[0] == '.' || path == "bin"):
			return fs.SkipDir
		case entry.Type().IsRegular():
			paths = append(paths, path)
			_, err = os.Stat(filepath.Join("..", path))
		}
		return err
	})
	return paths, err
})

func TestMain(m *testing.M) {
	var err error
	if binDir, err = os.MkdirTemp("", "denote-samples"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(binDir) }()
	m.Run()
}
