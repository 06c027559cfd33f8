package lua

import (
	"errors"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"denote/denote"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// advise names the version of Lua in which an uncaught error would not have
// happened.
func advise(err error, main *source.File, settings map[string]string) string {
	current, _ := lua.ParseVersion(settings[setting]) // with no setting, the default
	for _, other := range nearest(current) {
		switch cause := explain(err, main, current, other); {
		case cause == "":
		case main != nil && parses(current, main) && !parses(other, main):
			return fmt.Sprintf("%s; but %s cannot read this script", cause, other)
		default:
			return fmt.Sprintf("%s; run with --lua %s", cause, other)
		}
	}
	return ""
}

// nearest returns the versions after v, and then those before it.
func nearest(v lua.Version) []lua.Version {
	all := lua.Versions()
	i := slices.Index(all, v)
	slices.Reverse(all[:i])
	return slices.Concat(all[i+1:], all[:i])
}

// explain says what other has that would have spared current an error, or "".
func explain(err error, main *source.File, current, other lua.Version) string {
	e, raised := errors.AsType[*denote.Error](err)
	if !raised {
		if at, ok := errors.AsType[*source.Error](err); ok && errors.As(err, new(*lua.SyntaxError)) && parses(other, at.File) {
			return fmt.Sprintf("this is the syntax of Lua %s", other)
		}
		return ""
	}
	message := e.Message[:min(len(e.Message), 2000)]
	for _, match := range regexp.MustCompile(`(?:^|\t|: )([^\t\n:]+):\d+: `).FindAllStringSubmatch(strings.ReplaceAll(message, ": ", ": : "), 4) {
		if file := read(match[1]); file != nil && !parses(current, file) && parses(other, file) {
			return fmt.Sprintf("%s has the syntax of Lua %s", file.Name, other)
		}
	}
	text := ""
	if main != nil && main.Name == e.File {
		text = main.Text
	} else if file := read(e.File); file != nil {
		text = file.Text
	}
	if name := missingName(message, text, current, other); name != "" {
		return fmt.Sprintf("%s is in Lua %s, not in %s", name, other, current)
	}
	switch {
	case other.HasEnv() && !current.HasEnv() && strings.Contains(message, "global '_ENV'"):
		return fmt.Sprintf("_ENV is in Lua %s, not in %s", other, current)
	case other.HasEnv() && !current.HasEnv() && strings.Contains(message, "to 'load' (function expected, got string)"):
		return fmt.Sprintf("load takes a string in Lua %s, and in %s only a function", other, current)
	case current.HasIntegers() && !other.HasIntegers() && strings.Contains(message, "(number has no integer representation)"):
		return fmt.Sprintf("the library takes a fraction for an integer in Lua %s, not in %s", other, current)
	case other.YieldsAnywhere() && !current.YieldsAnywhere() && strings.Contains(message, "yield across metamethod"):
		return fmt.Sprintf("a metamethod or an iterator may yield in Lua %s, not in %s", other, current)
	}
	return ""
}

func parses(v lua.Version, file *source.File) bool {
	_, err := v.Parse(lua.SkipShebang(file))
	return err == nil
}

// read returns the regular file at path, or nil.
func read(path string) *source.File {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() || info.Size() > source.MaxSize {
		return nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	file, _ := source.Decode(path, data)
	return file
}

// missingName returns the name, in other's library and not in current's, that a
// message finds to be nil. Unless that is a global, the text must mention it: a
// field or a local may be the program's own.
func missingName(message, text string, current, other lua.Version) string {
	match := regexp.MustCompile(`(global|field|method|local|upvalue|module) '(\w+)'`).FindStringSubmatch(message)
	if match == nil || !strings.Contains(message, "a nil value") && !strings.Contains(message, "' not found") {
		return ""
	}
	kind, word, had := match[1], match[2], libraryNames(current)
	for _, name := range libraryNames(other) {
		library, field, qualified := strings.Cut(name, ".")
		switch {
		case slices.Contains(had, name):
		case kind == "global" || kind == "module":
			if name == word {
				return name
			}
		case kind == "method":
			if library == "string" && field == word && strings.Contains(text, ":"+word) {
				return name
			}
		case qualified && field == word && strings.Contains(text, name), name == word && kind != "field":
			return name
		case kind != "field" && aliases(text, word, name):
			return name
		}
	}
	return ""
}

// aliases reports whether text has `local variable = name`, perhaps among others.
func aliases(text, variable, name string) bool {
	if !strings.Contains(text, name) {
		return false
	}
	for _, match := range regexp.MustCompile(`local\s+([\w\s,]+)=\s*([\w.]+(?:\s*,\s*[\w.]+)*)`).FindAllStringSubmatch(text, -1) {
		words := func(list string) []string { return strings.Fields(strings.ReplaceAll(list, ",", " ")) }
		values := words(match[2])
		if i := slices.Index(words(match[1]), variable); i >= 0 && i < len(values) && values[i] == name {
			return true
		}
	}
	return false
}

// libraryNames returns the globals of a version and their fields, as "print" and "table.concat".
func libraryNames(v lua.Version) (names []string) {
	state := denote.NewState(denote.Options{Lua: v, Trusted: true})
	defer func() { _ = state.Close() }() // it has written nothing
	for global, value := range state.Globals().All {
		names = append(names, global.Str())
		if value.IsTable() && value.Table() != state.Globals() {
			for field := range value.Table().All {
				names = append(names, global.Str()+"."+field.String())
			}
		}
	}
	slices.Sort(names)
	return names
}
