package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// A mutant is one small fault, and the suite or test that must notice it.
// The mutants of props/LANG are listed in props/LANG/mutants.txt:
//
//	# A comment.
//	== loop-tests-once
//	file: denote/while/internal/cps/cps.go
//	suite: styles
//	after: func whileStmt(
//	-body(env, loop)
//	+body(env, k)
//
// The "-" lines are the exact old text and the "+" lines, if any, the new; neither
// need be whole lines. The old text must occur once in the file or, given "after",
// is its first occurrence after that text, which must occur once.
// In place of a suite, "test: ./denote/hoare TestName" names a Go test.
type mutant struct {
	language, name string
	file, after    string
	old, new       []string
	suite          string
	pkg, test      string
}

func (m *mutant) String() string { return m.language + "/" + m.name }

// readMutants returns the mutants of every language in the repository at root.
func readMutants(root string) ([]*mutant, error) {
	paths, err := filepath.Glob(filepath.Join(root, "props", "*", "mutants.txt"))
	if err != nil {
		return nil, err
	}
	var all []*mutant
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		mutants, err := parseMutants(filepath.Base(filepath.Dir(path)), string(text))
		if err != nil {
			return nil, fmt.Errorf("%s:%w", path, err)
		}
		all = append(all, mutants...)
	}
	return all, nil
}

func parseMutants(language, text string) ([]*mutant, error) {
	var mutants []*mutant
	starts := map[string]int{}
	for i, line := range strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n") {
		name, isHeading := strings.CutPrefix(line, "== ")
		switch {
		case strings.TrimSpace(line) == "" || line[0] == '#':
		case isHeading && starts[name] != 0:
			return nil, fmt.Errorf("%d: a second mutant named %s", i+1, name)
		case isHeading:
			starts[name] = i + 1
			mutants = append(mutants, &mutant{language: language, name: name})
		case len(mutants) == 0:
			return nil, fmt.Errorf(`%d: expected "== NAME"`, i+1)
		default:
			if err := mutants[len(mutants)-1].addLine(line); err != nil {
				return nil, fmt.Errorf("%d: %w", i+1, err)
			}
		}
	}
	for _, m := range mutants {
		if m.file == "" || m.old == nil || (m.suite == "") == (m.test == "") {
			return nil, fmt.Errorf("%d: %s needs a file, old text, and either a suite or a test", starts[m.name], m.name)
		}
	}
	return mutants, nil
}

func (m *mutant) addLine(line string) error {
	key, value, _ := strings.Cut(line, ": ")
	switch {
	case line[0] == '-':
		m.old = append(m.old, line[1:])
	case line[0] == '+':
		m.new = append(m.new, line[1:])
	case key == "file":
		m.file = value
	case key == "after":
		m.after = value
	case key == "suite":
		m.suite, m.pkg = value, "./props/"+m.language
	case key == "test":
		m.pkg, m.test, _ = strings.Cut(value, " ")
	default:
		return errors.New(`expected "file:", "after:", "suite:", "test:", "-" or "+"`)
	}
	return nil
}

// mutatedSource returns the text of the mutant's file with the fault in it.
func (m *mutant) mutatedSource(root string) (string, error) {
	source, err := os.ReadFile(filepath.Join(root, m.file))
	if err != nil {
		return "", err
	}
	return m.apply(string(source))
}

func (m *mutant) apply(source string) (string, error) {
	from, to, err := m.place(source)
	if err != nil {
		return "", err
	}
	return source[:from] + strings.Join(m.new, "\n") + source[to:], nil
}

// place returns where the old text is.
func (m *mutant) place(source string) (from, to int, err error) {
	old := strings.Join(m.old, "\n")
	if old == strings.Join(m.new, "\n") {
		return 0, 0, errors.New("the new text is the old")
	}
	anchor := cmp.Or(m.after, old)
	if n := strings.Count(source, anchor); n != 1 {
		return 0, 0, fmt.Errorf("%q occurs %d times in %s, not once", anchor, n, m.file)
	}
	from = strings.Index(source, anchor) + len(m.after)
	skipped := strings.Index(source[from:], old)
	if skipped < 0 {
		return 0, 0, fmt.Errorf("%q does not follow %q in %s", old, m.after, m.file)
	}
	return from + skipped, from + skipped + len(old), nil
}
