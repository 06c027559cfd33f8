package listing

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"denote/props/needs"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// TestListingsAreThoseOfLuac compares the order of lines in the main function
// of each script. The script tests compare the events of runs.
func TestListingsAreThoseOfLuac(t *testing.T) {
	paths, _ := filepath.Glob("../../../testdata/*/*.lua")
	lua55, _ := filepath.EvalSymlinks(needs.Tool(t, "lua5.5"))
	for v, luac := range map[lua.Version]string{lua.Lua51: "luac5.1", lua.Lua55: filepath.Join(filepath.Dir(lua55), "luac")} {
		compared := 0
		for _, path := range paths {
			text, _ := os.ReadFile(path)
			chunk, err := v.Parse(source.New(path, string(text)))
			out, luacErr := exec.Command(needs.Tool(t, luac), "-l", "-p", path).Output()
			if err != nil || luacErr != nil {
				continue
			}
			compared++
			main, _, _ := strings.Cut(string(out), "\nfunction <")
			if got, want := order(New(chunk, chunk.Main)), orderIn(main); !slices.Equal(got, want) {
				t.Errorf("%s in Lua %s:\n got %v\nwant %v", path, v, got, want)
			}
		}
		if compared < 20 {
			t.Errorf("only %d scripts are Lua %s", compared, v)
		}
	}
}

func order(l *Listing) (lines []int) {
	for _, in := range l.code {
		lines = append(lines, int(in.line))
	}
	return slices.Compact(lines)
}

var listed = regexp.MustCompile(`(?m)^\t\d+\t\[(\d+)\]\t(\w+)`)

func orderIn(listing string) (lines []int) {
	previous := ""
	for _, m := range listed.FindAllStringSubmatch(listing, -1) {
		// These are never run as instructions of their own.
		silent := m[2] == "VARARGPREP" || m[2] == "EXTRAARG" || m[2] == "JMP" && previous == "TFORLOOP"
		if previous = m[2]; !silent {
			line, _ := strconv.Atoi(m[1])
			lines = append(lines, line)
		}
	}
	return slices.Compact(lines)
}
