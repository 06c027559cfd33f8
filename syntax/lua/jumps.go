package lua

import (
	"fmt"

	"denote/syntax/source"
)

// A jumpBlock is a block whose gotos are being matched with labels.
type jumpBlock struct {
	file   *source.File
	outer  *jumpBlock
	stmts  []Stmt
	at     int // the statement being visited
	labels map[string]landing
}

// A landing is where a label stands in its block.
type landing struct {
	label *Label
	// lastLocal is the index of the last declaration that is in scope at the
	// label, or -1. A goto that stands before it may not jump here.
	lastLocal int
}

// resolveJumps points each goto of f, inner functions aside, at its label.
// The rules and messages are Lua 5.2's.
func resolveJumps(file *source.File, f *Function) {
	(&jumpBlock{file: file}).enter(f.Body, false)
}

// enter visits a block inside b. If an until follows, its locals outlive its last statement.
func (b *jumpBlock) enter(block Block, until bool) {
	inner := &jumpBlock{file: b.file, outer: b, stmts: block.Stmts}
	inner.findLabels(until)
	for inner.at = range inner.stmts {
		inner.visit(inner.stmts[inner.at])
	}
}

func (b *jumpBlock) visit(s Stmt) {
	switch s := s.(type) {
	case *Goto:
		b.match(s)
	case *Do:
		b.enter(s.Body, false)
	case *While:
		b.enter(s.Body, false)
	case *Repeat:
		b.enter(s.Body, true)
	case *NumericFor:
		b.enter(s.Body, false)
	case *GenericFor:
		b.enter(s.Body, false)
	case *If:
		for _, c := range s.Clauses {
			b.enter(c.Body, false)
		}
		if s.Else != nil {
			b.enter(*s.Else, false)
		}
	}
}

func (b *jumpBlock) findLabels(until bool) {
	scopeEnd := len(b.stmts) // labels from here on are past the scope of every local
	for !until && scopeEnd > 0 {
		if _, ok := b.stmts[scopeEnd-1].(*Label); !ok {
			break
		}
		scopeEnd--
	}
	lastLocal := -1
	for i, s := range b.stmts {
		if i >= scopeEnd {
			lastLocal = -1
		} else if firstDeclared(s) != nil {
			lastLocal = i
		}
		label, ok := s.(*Label)
		if !ok {
			continue
		}
		if twin, ok := b.labels[label.Name]; ok {
			b.fail(label, "label '%s' already defined on line %d", label.Name, twin.label.Line)
		}
		if b.labels == nil {
			b.labels = map[string]landing{}
		}
		b.labels[label.Name] = landing{label, lastLocal}
	}
}

func (b *jumpBlock) match(g *Goto) {
	for in := b; in != nil; in = in.outer {
		to, ok := in.labels[g.Name]
		if !ok {
			continue
		}
		for i := in.at + 1; i <= to.lastLocal; i++ {
			if l := firstDeclared(in.stmts[i]); l != nil {
				b.fail(g, "<goto %s> at line %d jumps into the scope of local '%s'", g.Name, g.Line, l.Name)
			}
		}
		g.Label = to.label
		return
	}
	b.fail(g, "no visible label '%s' for <goto> at line %d", g.Name, g.Line)
}

func (b *jumpBlock) fail(s Stmt, format string, args ...any) {
	at := s.Location()
	panic(errorAt(b.file, at.Start, at.Line, fmt.Sprintf(format, args...)))
}

// firstDeclared returns the first local that s adds to its block, or nil.
func firstDeclared(s Stmt) *Local {
	switch s := s.(type) {
	case *LocalStmt:
		return s.Names[0]
	case *LocalFunction:
		return s.Name
	}
	return nil
}
