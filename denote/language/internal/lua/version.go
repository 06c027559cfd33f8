package lua

import (
	"errors"
	"regexp"
	"strings"

	"denote/syntax/lua"
	"denote/syntax/source"
)

// setting is the name of the setting that chooses the version.
const setting = "lua"

func versionNames() (names []string) {
	for _, v := range lua.Versions() {
		names = append(names, v.String())
	}
	return names
}

// parseAs parses a script as the version that is named here or on its first line,
// and otherwise as the earliest that takes it. If none does, the error is of the
// one that read furthest.
func parseAs(name string, file *source.File) (*lua.Chunk, error) {
	if name == "" {
		name = versionOnFirstLine(file.Text)
	}
	file = lua.SkipShebang(file)
	if v, err := lua.ParseVersion(name); err == nil {
		return v.Parse(file)
	}
	var furthest error
	for _, v := range lua.Versions() {
		tree, err := v.Parse(file)
		if err == nil {
			return tree, nil
		} else if furthest == nil || position(err) > position(furthest) {
			furthest = err
		}
	}
	return nil, furthest
}

func position(err error) source.Pos {
	if at, ok := errors.AsType[*source.Error](err); ok {
		return at.Pos
	}
	return 0
}

// versionOnFirstLine returns the version that a #! line asks for, or "".
func versionOnFirstLine(text string) string {
	if !strings.HasPrefix(text, "#") {
		return ""
	}
	line, _, _ := strings.Cut(strings.ReplaceAll(text[:min(len(text), 512)], "\r", "\n"), "\n")
	match := regexp.MustCompile(`\blua[-= ]?5\.?([1-5])(\s|\.\d|\.exe|$)`).FindStringSubmatch(line)
	switch {
	case match == nil:
		return ""
	case match[1] == "2", match[1] == "3":
		return lua.Lua54.String()
	}
	return "5." + match[1]
}
