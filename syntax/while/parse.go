package while

import (
	"fmt"

	"denote/syntax/source"
)

// Parse reads a program in any of the spellings of While, with its
// annotations. The error is a *source.Error.
func Parse(file *source.File) (*Program, error) {
	program, _, err := ParseWith(file, Options{})
	return program, err
}

// ParseLenient is Parse for those who will not use the annotations: it leaves
// out an assertion that it cannot read, such as {y is even}, and gives a warning.
func ParseLenient(file *source.File) (program *Program, warnings []*source.Error, err error) {
	return ParseWith(file, Options{Lenient: true})
}

// Options say how to read a program.
type Options struct {
	Lenient  bool // as ParseLenient
	Indented bool // a body that nothing closes is all that is indented under it
}

// ParseExpr reads a file that holds one expression: an Aexp or a Bexp.
func ParseExpr(file *source.File) (Node, error) {
	return parseAll(file, func(p *parser) Node { return p.expr(loosest) })
}

// ParseAexp reads a file that holds one arithmetic expression.
func ParseAexp(file *source.File) (Aexp, error) { return parseAll(file, (*parser).aexp) }

func parseAll[N Node](file *source.File, read func(*parser) N) (N, error) {
	p := &parser{file: file, tokens: scan(file.Text), annotating: true}
	var node, none N
	if err := p.try(func() { node = read(p); p.expect(eof) }); err != nil {
		return none, err
	}
	return node, nil
}

// ParseWith is Parse and ParseLenient, with options. It takes the first dialect
// in which the file is a program. Failing that, it reports the fault of the one
// that got furthest.
func ParseWith(file *source.File, o Options) (program *Program, skipped []*source.Error, err error) {
	tokens := outlineTokens(file.Text, scan(file.Text))
	promoteKeywords(file.Text, tokens)
	var fault *source.Error
	furthest := -1
	for _, d := range dialects(tokens) {
		p := &parser{file: file, tokens: tokens, dialect: d, lenient: o.Lenient, indented: o.Indented}
		err := p.try(func() { program = p.finish(p.program()) })
		if err == nil {
			return program, p.warnings, nil
		}
		if p.next > furthest {
			fault, furthest = p.explained(err), p.next
		}
	}
	return nil, nil, fault
}

type parser struct {
	file   *source.File
	tokens []token
	next   int // index of the token to read
	dialect
	preamble
	lenient  bool
	indented bool
	warnings []*source.Error
	doubts   []*source.Error
	words    map[string]bool // the texts of the tokens, once a doubt needs them

	depth      int  // of nesting
	annotating bool // within an annotation, where expressions have more forms
	awaitElse  bool // within a then-branch that only an else can end
	juxtaposed bool // within the a of "let x a b", where "y (" starts no call
	trailing   bool // within a condition that ends its statement
	calls      []*Call
	asked      map[*Call]bool // the calls that stand for conditions
	predicates map[*Function]bool

	abbreviations map[string]*Function // the predicates that speak of the state
}

// try runs read, and returns the fault with which it gave up, if it did.
func (p *parser) try(read func()) (fault *source.Error) {
	defer func() {
		if r := recover(); r != nil {
			var ok bool
			if fault, ok = r.(*source.Error); !ok {
				panic(r)
			}
		}
	}()
	read()
	return nil
}

// failf gives up. An illegal character at that point is the likelier cause.
func (p *parser) failf(at source.Pos, format string, args ...any) {
	if t := p.peek(); t.kind == illegal {
		panic(p.file.Errorf(t.Start, "%s", describeIllegal(p.text(t))))
	}
	panic(p.file.Errorf(at, format, args...))
}

func (p *parser) peek() token         { return p.tokens[p.next] }
func (p *parser) ahead(n int) token   { return p.tokens[min(p.next+n, len(p.tokens)-1)] }
func (p *parser) previous() token     { return p.tokens[max(p.next-1, 0)] }
func (p *parser) at(kind string) bool { return p.peek().kind == kind }
func (p *parser) text(t token) string { return p.file.Text[t.Start:t.End] }
func (p *parser) lineOf(t token) int  { return p.file.Line(t.Start) }

// atWord reports whether a word that is special only here comes next.
func (p *parser) atWord(word string) bool { return p.at(name) && p.text(p.peek()) == word }

// since returns the span from start to the end of the last token read.
func (p *parser) since(start source.Pos) At { return At{start, max(start, p.previous().End)} }

func (p *parser) take() token {
	t := p.peek()
	if t.kind != eof {
		p.next++
	}
	return t
}

func (p *parser) accept(kind string) bool {
	if !p.at(kind) {
		return false
	}
	p.take()
	return true
}

func (p *parser) expect(kind string) token {
	if !p.at(kind) {
		if kind == name || kind == eof {
			p.expected(kind)
		}
		p.expected("'" + kind + "'")
	}
	return p.take()
}

func (p *parser) expected(what string) {
	p.failf(p.peek().Start, "expected %s, found %s", what, p.describe(p.peek()))
}

func (p *parser) describe(t token) string {
	if t.kind == eof {
		return eof
	}
	return fmt.Sprintf("'%.40s'", p.text(t))
}

// nest enters one more level, and returns the function that leaves it.
func (p *parser) nest() (leave func()) {
	if p.depth++; p.depth > MaxNesting {
		p.failf(p.peek().Start, "this is nested more than %d levels deep", MaxNesting)
	}
	return func() { p.depth-- }
}
