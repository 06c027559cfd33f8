package console

import (
	"errors"
	"os"
	"path/filepath"
	"testing"
)

func TestOutputIsWholeOrNothing(t *testing.T) {
	dir := t.TempDir()
	out := OutputFlag{Output: filepath.Join(dir, "out")}
	if err := out.WriteString(nil, "old"); err != nil {
		t.Fatal(err)
	}
	failure := errors.New("failure")
	err := out.Write(nil, func(s *Stream) error {
		_, _ = s.Write(make([]byte, 1<<16))
		return failure
	})
	text, _ := os.ReadFile(out.Output)
	entries, _ := os.ReadDir(dir)
	if !errors.Is(err, failure) || string(text) != "old" || len(entries) != 1 {
		t.Errorf("got %v, %d bytes and %d files", err, len(text), len(entries))
	}
}
