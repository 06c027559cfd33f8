package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// A site is one mechanical mutant: a changed comparison or constant, or a dropped condition or statement.
type site struct {
	path           string
	line, from, to int
	change         string // in words
	before, after  string // what goes round the text, with # for the mutant's number
	operator       [2]int // a part of the text that becomes a comma
}

// edits nest, since each opens before and closes after those of shorter sites.
func (s site) edits(number int) []edit {
	size := 2 * (s.to - s.from)
	var edits []edit
	if s.operator[1] > 0 {
		size--
		edits = append(edits, edit{from: s.operator[0], to: s.operator[1], text: ","})
	}
	const far = 1 << 30
	rank, fill := size<<12|number, strings.NewReplacer("#", fmt.Sprint(number)).Replace
	return append(edits, edit{s.from, s.from, fill(s.before), far - rank}, edit{s.to, s.to, fill(s.after), rank - far})
}

// A listed package is what `go list` says of one.
type listed struct {
	ImportPath, Dir, Export string
	GoFiles                 []string
	DepOnly                 bool
}

// sitesOf returns the sites of each package that matches a pattern, by its import path.
func sitesOf(ctx context.Context, root string, patterns ...string) (map[string][]site, error) {
	cmd := exec.CommandContext(ctx, "go", append([]string{"list", "-export", "-deps", "-json=ImportPath,Dir,Export,GoFiles,DepOnly"}, patterns...)...)
	cmd.Dir, cmd.Stderr = root, os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return nil, fmt.Errorf("go list: %w", err)
	}
	exports, fset, sites := map[string]string{}, token.NewFileSet(), map[string][]site{}
	imports := importer.ForCompiler(fset, "gc", func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) })
	for list := json.NewDecoder(bytes.NewReader(out)); list.More(); {
		var p listed
		if err := list.Decode(&p); err != nil {
			return nil, err
		}
		if exports[p.ImportPath] = p.Export; !p.DepOnly {
			if sites[p.ImportPath], err = p.sites(fset, imports); err != nil {
				return nil, err
			}
		}
	}
	return sites, nil
}

func (p listed) sites(fset *token.FileSet, imports types.Importer) ([]site, error) {
	var files []*ast.File
	for _, name := range p.GoFiles {
		file, err := parser.ParseFile(fset, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	f := &finder{fset: fset, info: &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}}
	var err error
	if f.pkg, err = (&types.Config{Importer: imports}).Check(p.ImportPath, fset, files, f.info); err != nil {
		return nil, err
	}
	for _, f.file = range files {
		ast.Inspect(f.file, f.visit)
	}
	return f.sites, nil
}

// A finder collects the sites of one package.
type finder struct {
	fset  *token.FileSet
	info  *types.Info
	pkg   *types.Package
	file  *ast.File
	sites []site
}

func (f *finder) add(n ast.Node, change, before, after string) *site {
	from, to := f.fset.Position(n.Pos()), f.fset.Position(n.End())
	f.sites = append(f.sites, site{path: from.Filename, line: from.Line, from: from.Offset, to: to.Offset, change: change, before: before, after: after})
	return &f.sites[len(f.sites)-1]
}

func (f *finder) always(e ast.Expr) { f.add(e, "always true", "((", ") || mutation.On(#))") }
func (f *finder) never(e ast.Expr)  { f.add(e, "always false", "((", ") && !mutation.On(#))") }

func (f *finder) visit(n ast.Node) bool {
	if e, ok := n.(ast.Expr); ok && f.info.Types[e].Value != nil {
		f.constant(e)
		return false
	}
	switch n := n.(type) {
	case *ast.GenDecl:
		return n.Tok == token.VAR
	case *ast.ArrayType:
		return false
	case *ast.KeyValueExpr: // the index of an array's element must stay a constant
		ast.Inspect(n.Value, f.visit)
		return false
	case *ast.IfStmt:
		f.always(n.Cond)
		f.never(n.Cond)
	case *ast.BinaryExpr:
		f.binary(n)
	case *ast.BlockStmt:
		f.statements(n.List)
	case *ast.CaseClause:
		f.statements(n.Body)
	}
	return true
}

func (f *finder) binary(e *ast.BinaryExpr) {
	switch e.Op {
	case token.LAND:
		f.always(e.X)
		f.always(e.Y)
	case token.LOR:
		f.never(e.X)
		f.never(e.Y)
	case token.EQL, token.NEQ:
		f.add(e, "negated", "mutation.Not(#, ", ")")
	case token.LSS, token.LEQ, token.GTR, token.GEQ:
		at := f.fset.Position(e.OpPos).Offset
		f.add(e, "equality the other way", fmt.Sprintf("mutation.Order(#, %q, ", e.Op), ")").operator = [2]int{at, at + len(e.Op.String())}
	}
}

// constant changes true, false, and the numbers that are written with a literal.
func (f *finder) constant(e ast.Expr) {
	value := f.info.Types[e]
	if name, ok := e.(*ast.Ident); ok && (name.Name == "true" || name.Name == "false") {
		f.add(e, "negated", "mutation.Not(#, ", ")")
		return
	}
	literal := slices.ContainsFunc(slices.Collect(ast.Preorder(e)), func(n ast.Node) bool { _, ok := n.(*ast.BasicLit); return ok })
	nameable := true
	name := types.TypeString(value.Type, func(p *types.Package) string {
		if p == f.pkg {
			return ""
		}
		nameable = slices.ContainsFunc(f.file.Imports, func(i *ast.ImportSpec) bool { return i.Path.Value == `"`+p.Path()+`"` })
		return p.Name()
	})
	if kind := value.Value.Kind(); literal && nameable && (kind == constant.Int || kind == constant.Float) && !strings.HasPrefix(name, "untyped") {
		f.add(e, "one more", "mutation.Next["+name+"](#, ", ")")
	}
}

func (f *finder) statements(list []ast.Stmt) {
	for _, s := range list {
		droppable := false
		switch s := s.(type) {
		case *ast.AssignStmt:
			droppable = s.Tok != token.DEFINE
		case *ast.IncDecStmt, *ast.DeferStmt:
			droppable = true
		case *ast.BranchStmt:
			droppable = s.Tok == token.BREAK || s.Tok == token.CONTINUE
		case *ast.ExprStmt: // a function may need its panic in order to compile
			call, ok := s.X.(*ast.CallExpr)
			droppable = !ok || types.ExprString(call.Fun) != "panic"
		}
		if droppable {
			f.add(s, "dropped", "if !mutation.On(#) { ", " }")
		}
	}
}
