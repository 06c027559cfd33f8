package samples_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// TestDocs runs every console block of the README and of docs/. A line that
// starts with "$ " is a command, "> " continues it, and the rest is its output,
// in which the line "..." stands for any lines. The blocks of a page run in
// order, in one copy of the project.
func TestDocs(t *testing.T) {
	files, err := projectFiles()
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range files {
		if page != "README.md" && (!strings.HasPrefix(page, "docs/") || !strings.HasSuffix(page, ".md")) {
			continue
		}
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			blocks := consoleBlocks(t, read(t, filepath.Join("..", page)))
			if len(blocks) == 0 {
				return
			}
			dir := copyProject(t, files)
			for _, block := range blocks {
				t.Run(fmt.Sprint("line ", block[0].line), func(t *testing.T) { checkBlock(t, dir, block) })
			}
		})
	}
}

// An example is a command and what it prints.
type example struct {
	line    int
	command string
	output  []string
}

func consoleBlocks(t *testing.T, page string) (blocks [][]example) {
	var block []example
	inside, indent := false, ""
	for i, line := range strings.Split(page, "\n") {
		if !inside {
			indent, inside = strings.CutSuffix(line, "```console")
			inside = inside && strings.TrimSpace(indent) == ""
			continue
		}
		line = strings.TrimPrefix(line, indent)
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			block = append(block, example{line: i + 1, command: command})
			continue
		}
		if len(block) == 0 {
			t.Fatalf("line %d: a console block must start with a command", i+1)
		}
		last := &block[len(block)-1]
		continues := strings.HasSuffix(last.command, `\`) ||
			strings.HasPrefix(line+" ", "> ") && (strings.Contains(last.command, "<<") || strings.Count(last.command, "'")%2 == 1)
		switch {
		case line == "```":
			blocks, block, inside = append(blocks, block), nil, false
		case continues && last.output == nil:
			last.command += "\n" + strings.TrimPrefix(strings.TrimPrefix(line, ">"), " ")
		default:
			last.output = append(last.output, line)
		}
	}
	return blocks
}

// checkBlock runs a block in one shell, so that a command can read $?.
func checkBlock(t *testing.T, dir string, block []example) {
	const separator = "\x1e"
	script := "exec 2>&1\n"
	for _, e := range block {
		script += e.command + "\nlast=$?; printf '" + separator + "'; (exit $last)\n"
	}
	stdout, _, _ := shell(t, dir, script)
	outputs := strings.Split(stdout, separator)
	if len(outputs) != len(block)+1 {
		t.Fatalf("the shell stopped early:\n%s", stdout)
	}
	for i, e := range block {
		if want := strings.Join(e.output, "\n"); !matches(plainLines(want), plainLines(outputs[i])) {
			t.Errorf("line %d: $ %s\nprints\n%s\nbut the page shows\n%s", e.line, e.command, outputs[i], want)
		}
	}
}

// plainLines splits text into lines, less what a reader cannot see or rely on.
func plainLines(text string) (lines []string) {
	for line := range strings.Lines(strings.TrimRight(withoutTimes(text), "\n")) {
		lines = append(lines, strings.TrimRight(line, " \t\n"))
	}
	return lines
}

// matches reports whether got is want, where "..." in want stands for any lines.
func matches(want, got []string) bool {
	gap := slices.Index(want, "...")
	if gap < 0 {
		return slices.Equal(want, got)
	}
	if len(got) < gap || !slices.Equal(want[:gap], got[:gap]) {
		return false
	}
	for resume := gap; resume <= len(got); resume++ {
		if matches(want[gap+1:], got[resume:]) {
			return true
		}
	}
	return false
}

func TestMatches(t *testing.T) {
	for _, c := range []struct {
		want, got string
		match     bool
	}{
		{"a b", "a b", true},
		{"a b", "a b c", false},
		{"a ... d", "a b c d", true},
		{"a ... d", "a d", true},
		{"a ... d", "a d e", false},
		{"... b ...", "a c", false},
		{"", "a", false},
	} {
		if matches(strings.Fields(c.want), strings.Fields(c.got)) != c.match {
			t.Errorf("matches(%q, %q) is not %v", c.want, c.got, c.match)
		}
	}
}

// copyProject gives the examples a project in which they may write files.
func copyProject(t *testing.T, files []string) string {
	dir := t.TempDir()
	for _, path := range files {
		to := filepath.Join(dir, path)
		if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(to, []byte(read(t, filepath.Join("..", path))), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}
