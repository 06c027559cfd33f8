package samples_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// TestEmbedding follows docs/embedding.md in a module outside the project.
func TestEmbedding(t *testing.T) {
	page := read(t, "../docs/embedding.md")
	block := func(kind string) string {
		_, rest, _ := strings.Cut(page, "```"+kind+"\n")
		text, _, _ := strings.Cut(rest, "```")
		return text
	}
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, "main.go"), []byte(block("go")), 0o666); err != nil {
		t.Fatal(err)
	}
	stdout, stderr, code := shell(t, dir, "set -e\n"+strings.ReplaceAll(block("sh"), "/path/to/denote", "'"+root+"'"))
	if want := block("text"); code != 0 || stdout != want {
		t.Errorf("exit code %d, output\n%s\nwant\n%s\n%s", code, stdout, want, stderr)
	}
}
