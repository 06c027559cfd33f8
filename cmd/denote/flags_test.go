package main

import (
	"encoding"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func checkFlag[T comparable, P interface {
	*T
	encoding.TextUnmarshaler
}](t *testing.T, good map[string]T, bad ...string) {
	t.Helper()
	for text, want := range good {
		var got T
		if err := P(&got).UnmarshalText([]byte(text)); err != nil || got != want {
			t.Errorf("%q gives %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range bad {
		var got T
		if P(&got).UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q is accepted as %v", text, got)
		}
	}
}

func TestFlagValues(t *testing.T) {
	checkFlag(t, map[string]count{"0": {0, true}, "10_000": {1e4, true}, "1e6": {1e6, true}}, "", "-1", "1.5", "1e30", "NaN", "-Inf")
	checkFlag(t, map[string]duration{"2": duration(2 * time.Second), "0.5": duration(time.Second / 2), "1m": duration(time.Minute)}, "", "-1s", "1x")
	checkFlag(t, map[string]byteSize{"100": 100, "64MB": 64 << 20, "64m": 64 << 20, "1.5 GiB": 3 << 29, "1kb": 1024}, "", "MB", "-1MB", "5XB", "1KM", "9e9TB")
	checkFlag(t, map[string]lineRange{"5": {5, 5}, "3-10": {3, 10}, "3:10": {3, 10}, "20-": {20, 0}, "..4": {1, 4}}, "", "-", "0", "9-3", "a")
}

func TestInitialState(t *testing.T) {
	const want = "x = 5\ny = -7\n"
	for _, args := range [][]string{{"y=-7", "x=5"}, {"x=5,y=-7"}, {"x", "=", "+5,", "y", "=-7"}, {"x=0b101", "y=-007"}} {
		if state, err := initialState(args); err != nil || formatState(state) != want {
			t.Errorf("%q gives %q, %v", args, formatState(state), err)
		}
	}
	for arg, message := range map[string]string{
		"x": "does not set", "5=x": "does not set", "x=1.5": "not an integer", "x=": "not an integer",
		"x=1 x=2": "twice", "--style=cps": "before the file",
	} {
		if _, err := initialState([]string{arg}); exitCode(err) != exitUsage || !strings.Contains(err.Error(), message) {
			t.Errorf("%q gives %v, want %q", arg, err, message)
		}
	}
}

func TestOutputIsWholeOrNothing(t *testing.T) {
	dir := t.TempDir()
	out := outputFlag{Output: filepath.Join(dir, "out")}
	if err := out.writeString(nil, "old"); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("failure")
	err := out.write(nil, func(s *stream) error {
		_, _ = s.Write(make([]byte, 1<<16))
		return failure
	})
	text, _ := os.ReadFile(out.Output)
	entries, _ := os.ReadDir(dir)
	if !errors.Is(err, failure) || string(text) != "old" || len(entries) != 1 {
		t.Errorf("got %v, %d bytes and %d files", err, len(text), len(entries))
	}
}
