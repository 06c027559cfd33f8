package lua

import "fmt"

// A jumpBlock is a block whose gotos are being matched with labels.
type jumpBlock struct {
	*scopes
	Block
	outer     *jumpBlock
	inLoop    bool
	closeLine int32 // where its scope ends
	at        int   // the statement being visited
	labels    map[string]landing
}

// A landing is where a label stands in its block.
type landing struct {
	label *Label
	at    int
	// lastLocal is the index of the last declaration that is in scope at the
	// label, or -1. A goto that stands before it may not jump here.
	lastLocal int
}

// resolveJumps points each goto of the open function, inner functions aside, at
// its label. Under 5.1 the rules and messages are Lua 5.2's.
func (s *scopes) resolveJumps() { (&jumpBlock{scopes: s}).enter(s.fn.Body, nil) }

// enter visits a block inside b, which is the body of loop if that is not nil.
func (b *jumpBlock) enter(block Block, loop Stmt) {
	inner := &jumpBlock{scopes: b.scopes, Block: block, outer: b, inLoop: b.inLoop || loop != nil}
	repeat, until := loop.(*Repeat) // its locals outlive its last statement
	if inner.closeLine = block.LastLine; until {
		inner.closeLine = int32(b.file.Line(repeat.End))
	}
	inner.findLabels(until)
	for inner.at = range inner.Stmts {
		inner.visit(inner.Stmts[inner.at])
	}
}

func (b *jumpBlock) visit(s Stmt) {
	switch s := s.(type) {
	case *Goto:
		b.match(s)
	case *Break:
		if !b.inLoop {
			b.fail(s, b.endLine(), "break outside loop at line %d", s.Line)
		}
	case *Do:
		b.enter(s.Body, nil)
	case *While:
		b.enter(s.Body, s)
	case *Repeat:
		b.enter(s.Body, s)
	case *NumericFor:
		b.enter(s.Body, s)
	case *GenericFor:
		b.enter(s.Body, s)
	case *If:
		for _, c := range s.Clauses {
			b.enter(c.Body, nil)
		}
		if s.Else != nil {
			b.enter(*s.Else, nil)
		}
	}
}

func (b *jumpBlock) findLabels(until bool) {
	scopeEnd := len(b.Stmts) // labels from here on are past the scope of every local
	for !until && scopeEnd > 0 {
		if _, ok := b.Stmts[scopeEnd-1].(*Label); !ok {
			break
		}
		scopeEnd--
	}
	lastLocal := -1
	for i, s := range b.Stmts {
		if i >= scopeEnd {
			lastLocal = -1
		} else if firstDeclared(s) != "" {
			lastLocal = i
		}
		label, ok := s.(*Label)
		if !ok {
			continue
		}
		b.checkUnique(label, i)
		if b.labels == nil {
			b.labels = map[string]landing{}
		}
		b.labels[label.Name] = landing{label, i, lastLocal}
	}
}

// checkUnique checks that the label at index i has no twin in its block or,
// after 5.1, among the labels of enclosing blocks that come before it.
func (b *jumpBlock) checkUnique(label *Label, i int) {
	for in := b; in == b || in != nil && b.rules.revised; in = in.outer {
		twin, ok := in.labels[label.Name]
		if !ok || in != b && twin.at > in.at {
			continue
		}
		line, first := label.Line, twin.label.Line
		if b.rules.revised {
			line = b.lineAfterLabels(i)
			if in == b && b.lastOfLabels(twin.at) >= i { // C Lua takes a run of labels from its end
				first = label.Line
			}
		}
		b.fail(label, line, "label '%s' already defined on line %d", label.Name, first)
	}
}

func (b *jumpBlock) match(g *Goto) {
	for in := b; in != nil; in = in.outer {
		to, ok := in.labels[g.Name]
		if !ok {
			continue
		}
		for i := in.at + 1; i <= to.lastLocal; i++ {
			if name := firstDeclared(in.Stmts[i]); name != "" {
				in.failInScope(g, to, name)
			}
		}
		g.Label = to.label
		return
	}
	line := g.Line
	if b.rules.revised {
		line = b.endLine()
	}
	b.fail(g, line, "no visible label '%s' for <goto> at line %d", g.Name, g.Line)
}

func (b *jumpBlock) failInScope(g *Goto, to landing, name string) {
	line, kind := g.Line, "local "
	if b.rules.checksLate {
		line, kind = b.closeLine, ""
	} else if b.rules.revised {
		line = b.lineAfterLabels(to.at)
	}
	b.fail(g, line, "<goto %s> at line %d jumps into the scope of %s'%s'", g.Name, g.Line, kind, name)
}

// fail reports a fault in s. The line is where C Lua notices it.
func (b *jumpBlock) fail(s Stmt, line int32, format string, args ...any) {
	panic(errorAt(b.file, s.Location().Start, line, fmt.Sprintf(format, args...)))
}

// endLine returns the line to blame once the whole function has been read.
func (b *jumpBlock) endLine() int32 {
	_, line := b.reader.blame()
	return line
}

// lastOfLabels returns the index of the last of the run of labels that starts at i.
func (b *jumpBlock) lastOfLabels(i int) int {
	for ; i+1 < len(b.Stmts); i++ {
		if _, ok := b.Stmts[i+1].(*Label); !ok {
			break
		}
	}
	return i
}

// lineAfterLabels returns the line to blame once that run has been read.
func (b *jumpBlock) lineAfterLabels(i int) int32 {
	if i = b.lastOfLabels(i); !b.rules.checksLate {
		i++
	}
	if i == len(b.Stmts) {
		return b.EndLine
	}
	return b.Stmts[i].Location().Line
}

// firstDeclared returns the first name that s adds to its block, or "".
func firstDeclared(s Stmt) string {
	switch s := s.(type) {
	case *LocalStmt:
		return s.Names[0].Name
	case *LocalFunction:
		return s.Name.Name
	case *Global:
		if len(s.Names) == 0 {
			return "*"
		}
		return s.Names[0].Name
	}
	return ""
}
