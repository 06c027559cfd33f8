package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// A schema is the source with many faults in it, each behind a switch, so that
// one build serves them all. It holds the edits of each file, by its path.
type schema map[string][]edit

// An edit replaces some bytes of a file. Of those at one place, the lower rank comes first.
type edit struct {
	from, to int
	text     string
	rank     int
}

// The switch is built as if it stood at the module's root, where any package may import it.
const (
	switchPackage = "denote/props/mutate/internal/mutation"
	movedSwitch   = "denote/internal/mutation"
)

func applied(source string, edits []edit) string {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Or(a.from-b.from, a.rank-b.rank) })
	var out strings.Builder
	at := 0
	for _, e := range edits {
		out.WriteString(source[at:e.from] + e.text)
		at = e.to
	}
	return out.String() + source[at:]
}

// overlay writes the schema's files, and returns the flag that makes go build them.
func (b *bench) overlay(s schema) (string, error) {
	files := map[string]string{}
	for path, edits := range s {
		source, err := os.ReadFile(path)
		if err != nil {
			return "", err
		}
		text := applied(string(source), edits)
		clause, err := parser.ParseFile(token.NewFileSet(), path, text, parser.PackageClauseOnly)
		if err != nil {
			return "", err
		}
		end := int(clause.Name.End() - clause.FileStart)
		files[path] = fmt.Sprintf("%s; import %q%s", text[:end], movedSwitch, text[end:])
	}
	internal := filepath.Join(b.root, "props", "mutate", "internal")
	for from, to := range map[string]string{
		filepath.Join(internal, "mutation", "mutation.go"): filepath.Join(b.root, "internal", "mutation", "mutation.go"),
		filepath.Join(internal, "rounds", "main.go"):       filepath.Join(internal, "rounds", "main.go"),
	} {
		source, err := os.ReadFile(from)
		if err != nil {
			return "", err
		}
		files[to] = strings.Replace(string(source), switchPackage, movedSwitch, 1)
	}
	return b.overlayOf(files)
}

// overlayOf is overlay for the new texts of some files.
func (b *bench) overlayOf(files map[string]string) (string, error) {
	folder, err := os.MkdirTemp(b.scratch, "overlay")
	if err != nil {
		return "", err
	}
	replace := map[string]string{}
	for path, text := range files {
		replace[path] = filepath.Join(folder, fmt.Sprint(len(replace), ".go"))
		if err := os.WriteFile(replace[path], []byte(text), 0o600); err != nil {
			return "", err
		}
	}
	list, err := json.Marshal(map[string]map[string]string{"Replace": replace})
	if err != nil {
		return "", err
	}
	path := filepath.Join(folder, "overlay.json")
	return "-overlay=" + path, os.WriteFile(path, list, 0o600)
}

// switched returns the edit that makes the innermost function around a mutant
// start with `if the mutant is on { its faulty body }`. There is none for a
// mutant outside any function, or in one with labels, which cannot be declared twice.
func (m *mutant) switched(source string, number int) (e edit, ok bool) {
	from, to, err := m.place(source)
	if err != nil {
		return e, false
	}
	file, err := parser.ParseFile(token.NewFileSet(), m.file, source, parser.SkipObjectResolution)
	if err != nil {
		return e, false
	}
	ast.Inspect(file, func(n ast.Node) bool {
		var signature *ast.FuncType
		var body *ast.BlockStmt
		switch n := n.(type) {
		case *ast.FuncDecl:
			signature, body = n.Type, n.Body
		case *ast.FuncLit:
			signature, body = n.Type, n.Body
		}
		if body == nil {
			return true
		}
		start, end := int(body.Lbrace-file.FileStart)+1, int(body.Rbrace-file.FileStart)
		if start > from || to > end {
			return false
		}
		faulty := source[start:from] + strings.Join(m.new, "\n") + source[to:end]
		if signature.Results == nil {
			faulty += "\nreturn"
		}
		e, ok = edit{start, start, fmt.Sprintf("if mutation.On(%d) {%s\n};", number, faulty), number}, !hasLabel(body)
		return true
	})
	return e, ok
}

func hasLabel(body *ast.BlockStmt) bool {
	for n := range ast.Preorder(body) {
		if _, ok := n.(*ast.LabeledStmt); ok {
			return true
		}
	}
	return false
}
