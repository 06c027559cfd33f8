package lua

import (
	"fmt"
	"sync"

	"denote/syntax/source"
)

// Parse returns the resolved tree of a Lua 5.1 program, as Lua51.Parse does.
func Parse(f *source.File) (chunk *Chunk, err error) { return Lua51.Parse(f) }

// Parse returns the resolved tree of a program. The error is a *SyntaxError.
// Names and strings in the tree share the memory of f.Text.
func (v Version) Parse(f *source.File) (chunk *Chunk, err error) {
	defer catch(&err)
	p := parsers.Get().(*parser)
	defer p.release()
	// C Lua has used one of its levels before it starts to read a file.
	p.lexer, p.depth = lexer{dialect: dialects[v], file: f, src: f.Text, line: 1}, 1
	main := &Function{Vararg: true}
	main.End = source.Pos(len(f.Text))
	p.openChunk(main, &p.dialect, f, p)
	p.next()
	main.Body = p.statements()
	main.Body.EndLine = p.lastLine
	p.check(tEOF)
	p.closeFunction()
	return &Chunk{File: f, Main: main, Version: v}, nil
}

// A parser reads a program by recursive descent and resolves its names in the
// same pass. It panics with a *SyntaxError.
type parser struct {
	lexer
	scopes
	nodes
	depth    int
	literals map[string]string
}

// parsers keeps a parser's stacks from one chunk to the next: for a short chunk
// they would cost as much as its tree.
var parsers = sync.Pool{New: func() any { return new(parser) }}

// release lets go of all that belongs to the chunk, and returns p to the pool.
func (p *parser) release() {
	outer, visible := emptied(p.outer), bindings{emptied(p.visible.list), emptied(p.visible.buckets)}
	visible.buckets = visible.buckets[:cap(visible.buckets)]
	exprs, stmts, fields := emptied(p.exprs.stack), emptied(p.stmts.stack), emptied(p.fields.stack)
	clauses, declared := emptied(p.clauses.stack), emptied(p.declared.stack)
	*p = parser{}
	p.outer, p.visible = outer, visible
	p.exprs.stack, p.stmts.stack, p.fields.stack, p.clauses.stack, p.declared.stack = exprs, stmts, fields, clauses, declared
	parsers.Put(p)
}

// emptied returns the room of a stack, cleared, unless it is too large to keep.
func emptied[T any](stack []T) []T {
	if cap(stack) > 128 {
		return nil
	}
	clear(stack[:cap(stack)])
	return stack[:0]
}

// blame implements reader.
func (p *parser) blame() (source.Pos, int32) {
	if p.checksLate {
		return max(p.lastEnd-1, 0), p.lastLine
	}
	return max(p.lastEnd-1, 0), p.line
}

func (p *parser) enter() {
	if p.depth++; p.depth > MaxNesting {
		p.tooDeep()
	}
}

func (p *parser) tooDeep() {
	err := errorAt(p.lexer.file, p.tok.Start, p.line, tooDeep)
	if p.revised {
		err.Message = "C stack overflow"
	}
	panic(err)
}

// accept skips the current token if it is a k.
func (p *parser) accept(k kind) bool {
	if p.tok.kind != k {
		return false
	}
	p.next()
	return true
}

func (p *parser) check(k kind) {
	if p.tok.kind != k {
		panic(p.errorAtToken(p.quote(k) + " expected"))
	}
}

func (p *parser) expect(k kind) {
	p.check(k)
	p.next()
}

// expectCloser skips the token that closes an opener met on the given line.
func (p *parser) expectCloser(closer, opener kind, line int32) {
	if p.tok.kind != closer && line != p.line {
		panic(p.errorAtToken(fmt.Sprintf("'%s' expected (to close '%s' at line %d)", closer, opener, line)))
	}
	p.expect(closer)
}

// here returns the Loc of the current token.
func (p *parser) here() Loc { return Loc{p.tok.Span, p.line} }

// since returns at, extended to the end of the last token read.
func (p *parser) since(at Loc) Loc {
	at.End = p.lastEnd
	return at
}

func (p *parser) word() string {
	p.check(tName)
	text := p.spelling()
	p.next()
	return text
}
