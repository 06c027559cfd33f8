package main

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"time"

	"denote/props/needs"
)

func TestTable(t *testing.T) {
	took := func(ms int) result { return result{time: time.Duration(ms) * time.Millisecond} }
	rows := []row{
		{program{name: "a"}, []result{took(100), took(200), {fault: errDiffers}}},
		{program{name: "b"}, []result{took(400), took(50), took(1200)}},
		{program{name: "c", file: "c.while"}, []result{took(10), took(90), {fault: errors.New("crash")}}},
	}
	const want = `| program        | x        | denote        | y                 |
| -------------- | -------- | ------------- | ----------------- |
| a              | 100 ms   | 2.00 (200 ms) | differs           |
| b              | 400 ms   | 0.12 (50 ms)  | 3.00 (1200 ms)    |
| geometric mean |          | **0.50**      | **3.00** (1 of 2) |
| c (While)      | 10.00 ms | 9.00 (90 ms)  | fails             |
`
	if got := markdown(table(elapsed(), []interpreter{{name: "x"}, {name: "denote"}, {name: "y"}}, rows)); got != want {
		t.Errorf("got\n%s", got)
	}
}

// TestRun has cat for denote and sh for its peer, so that one prints a file and the other runs it.
func TestRun(t *testing.T) {
	cat, sh := needs.Tool(t, "cat"), needs.Tool(t, "sh")
	dir := t.TempDir()
	for name, text := range map[string]string{
		"same.lua": `cat "$0"`, "other.lua": "echo", "slow.lua": "exec sleep 60", "broken.lua": "echo why >&2; exit 3",
		"loop.while": "i = 1\n", "loop.lua": "echo i = 1", "apart/one.lua": `cat "$0"`, "testdata/helper.lua": "exit 1",
	} {
		if err := os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, c := range []struct {
		args, want string
		code       int
	}{
		{"same loop startup", `(?s)\| same .* ms\) .*\| loop \(While\) .*\| startup `, 0},
		{"apart", `\| apart/one .* ms\)`, 0},
		{"-also absent same", `"absent": executable file not found`, 2},
		{"other", `(?s)denote: the output differs from that of sh.*\| differs`, 1},
		{"broken", `(?s)sh: exit status 3: why.*\| fails`, 0},
		{"-timeout 300ms slow", `sh: it took more than 300ms`, 0},
		{"absent", `no program is called "absent"; there are broken, other, same, slow, apart/one, loop, startup`, 2},
		{"-peers absent same", `"absent": executable file not found`, 2},
	} {
		var out strings.Builder
		args := append([]string{"-dir", dir, "-denote", cat, "-peers", sh, "-rounds", "1"}, strings.Fields(c.args)...)
		if code := run(t.Context(), args, &out, &out); code != c.code || !regexp.MustCompile(c.want).MatchString(out.String()) {
			t.Errorf("bench %s exits %d with\n%s", c.args, code, out.String())
		}
	}
}

// TestVersions has scripts for interpreters, which print what they were asked to be.
func TestVersions(t *testing.T) {
	needs.Tool(t, "sh")
	dir := t.TempDir()
	for name, text := range map[string]string{
		"a.lua":  "",
		"lua5.1": "printf 'Lua 5.1'",
		"lua5.4": "printf 'Lua 5.4'",
		"new":    `[ "$1" = --lua ] && printf "Lua $2" || printf 'Lua 5.1'`,
		"old":    `[ "$1" != --lua ] && printf 'Lua 5.1'`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte("#!/bin/sh\n"+text), 0o700); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(dir)
	var out strings.Builder
	code := run(t.Context(), strings.Fields("-dir . -denote ./new -also ./old -peers ./lua5.1,./lua5.4 -rounds 1 mean"), &out, &out)
	want := regexp.MustCompile(`(?s)\| lua5.1 +\| denote +\| old +\|\n.*\| lua5.4 +\| denote --lua 5.4 +\|\n`)
	if code != 0 || !want.MatchString(out.String()) {
		t.Errorf("bench exits %d with\n%s", code, out.String())
	}
}

func TestPeakMemoryIsTheCommandsOwn(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("memory is measured only on Linux")
	}
	const size = 64 << 20
	lua := needs.Tool(t, "lua5.1")
	ballast := bytes.Repeat([]byte{1}, size)
	for script, large := range map[string]bool{"x = 1": false, "x = ('x'):rep(2^26)": true} {
		peak, err := peakMemory(t.Context(), []string{lua, "-e", script}, os.Stdout, os.Stderr)
		if err != nil || peak == 0 || (peak > size) != large {
			t.Errorf("%s peaks at %d bytes: %v", script, peak, err)
		}
	}
	runtime.KeepAlive(ballast)
}
