// Package language finds a language by its name or a file's, parses a program,
// and runs, compares or explains it in the language's styles of semantics. It is
// what the denote command is built on, and it builds for WebAssembly.
//
// The zero Options give a sandbox with no input, no output and no limits.
package language

import (
	"errors"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"denote/denote/internal/driver"
	"denote/denote/language/internal/lua"
	_ "denote/denote/rho" // sets driver.Rho
	"denote/denote/style"
	_ "denote/denote/tiny"  // sets driver.Tiny
	_ "denote/denote/while" // sets driver.While and driver.Machine
	"denote/syntax/source"
)

// drivers is the registry. The first is the default.
func drivers() []driver.Language {
	return []driver.Language{
		lua.Driver(),
		lua.TermDriver(),
		driver.While(),
		driver.Machine(),
		driver.Tiny(),
		driver.Rho(),
	}
}

// A Language is one that denote can read. All and Find make them.
type Language struct {
	Name       string       // as Find takes it
	Title      string       // as a sentence spells it
	Extensions []string     // in lower case, with the dot
	Styles     []style.Name // the first is the default of Run
	Formats    []string     // of Show; the first is the default

	// Settings has the name of each setting that Parse takes, with its values if
	// they are few. The first value is the default.
	Settings map[string][]string

	driver driver.Language
}

// Settings choose how a program is read and what it means, such as "lua": "5.4"
// or "scope": "dynamic". Each is named as its flag is. An empty value is no choice.
type Settings map[string]string

// Variants returns s once for each way to pick from values such as "5.1,5.4".
func (s Settings) Variants() (all []Settings) {
	for _, name := range slices.Sorted(maps.Keys(s)) {
		if strings.Contains(s[name], ",") {
			for value := range strings.FieldsSeq(strings.ReplaceAll(s[name], ",", " ")) {
				one := maps.Clone(s)
				one[name] = value
				all = append(all, one.Variants()...)
			}
			break
		}
	}
	if all == nil {
		all = append(all, s)
	}
	return all
}

// A UsageError is a fault of the request rather than of the program: an unknown
// language, style, format or setting, or arguments that the program cannot take.
type UsageError = driver.UsageError

// All returns the languages. The first is the default.
func All() (all []*Language) {
	for _, d := range drivers() {
		l := &Language{d.Name, d.Title, d.Extensions, d.Styles, d.Formats, map[string][]string{}, d}
		for _, s := range d.Settings {
			l.Settings[s.Name] = s.Values
		}
		all = append(all, l)
	}
	return all
}

// Find returns the language that has this name or extension. If name is empty,
// the extension of path picks it, and failing that it is the default.
func Find(name, path string) (*Language, error) {
	all := All()
	if name == "" {
		extension := strings.ToLower(filepath.Ext(path))
		i := slices.IndexFunc(all, func(l *Language) bool { return slices.Contains(l.Extensions, extension) })
		return all[max(i, 0)], nil
	}
	var names []string
	for _, l := range all {
		if strings.EqualFold(name, l.Name) || slices.Contains(l.Extensions, "."+strings.ToLower(name)) {
			return l, nil
		}
		names = append(names, l.Name)
	}
	return nil, driver.Usagef("unknown language %q; choose %s", name, list(names, "or"))
}

// Style returns the style of l that has this name or alias. The empty name gives
// the empty style, which Options take for the default.
func (l *Language) Style(name string) (style.Name, error) {
	s, known := style.Parse(strings.ToLower(name))
	switch {
	case name == "":
		return "", nil
	case !known:
		return "", driver.Usagef("unknown style %q; %s has %s", name, l.Title, list(l.Styles, "and"))
	case !slices.Contains(l.Styles, s):
		return "", driver.Usagef("%s has no %s style; it has %s", l.Title, s, list(l.Styles, "and"))
	}
	return s, nil
}

// Parse reads a program. A syntax error wraps a *source.Error.
func (l *Language) Parse(file *source.File, settings Settings) (*Program, error) {
	p := &Program{Language: l, File: file, Settings: Settings{}}
	for _, name := range slices.Sorted(maps.Keys(settings)) {
		value := settings[name]
		switch values, known := l.Settings[name]; {
		case value == "":
			continue
		case !known:
			return nil, driver.Usagef("%s has no --%s", l.Title, name)
		case values != nil && !slices.Contains(values, value):
			return nil, driver.Usagef("%s has no --%s %s; choose %s", l.Title, name, value, list(values, "or"))
		}
		p.Settings[name] = value
	}
	var err error
	p.parsed, err = l.driver.Parse(file, p.Settings, func(warning string) { p.Warnings = append(p.Warnings, warning) })
	if err != nil {
		return nil, err
	}
	return p, nil
}

// Advise returns a line that names the setting which would have spared a program
// this error, or "". It was met in file, which may be nil, under these settings.
// Advise may read another file that the error names, such as a module.
func (l *Language) Advise(err error, file *source.File, settings Settings) string {
	if err == nil || l.driver.Advise == nil {
		return ""
	}
	return l.driver.Advise(err, file, settings)
}

// is reports whether err is or wraps an E.
func is[E error](err error) bool {
	_, ok := errors.AsType[E](err)
	return ok
}

// list joins words as a sentence would: "a, b or c".
func list[S ~string](words []S, conjunction string) string {
	var b strings.Builder
	for i, word := range words {
		switch {
		case i == 0:
		case i == len(words)-1:
			b.WriteString(" " + conjunction + " ")
		default:
			b.WriteString(", ")
		}
		b.WriteString(string(word))
	}
	return b.String()
}
