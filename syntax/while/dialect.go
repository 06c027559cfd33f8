package while

import (
	"fmt"
	"strings"
)

// This file holds what the parser knows of the ways in which courses differ:
// how a file closes its bodies, which layouts could mean two things, and which
// extensions it should name rather than stumble over.

// A dialect is how one file closes its loops and conditionals.
type dialect struct {
	loopCloser   string // "od", "end" or ""
	ifCloser     string // "fi", "end" or ""
	sharedCloser bool   // one closer ends a whole chain of "else if"
	guessed      bool   // so the layout must bear out what each closer closes
}

// dialects returns the dialects that tokens may be in, the likeliest first.
func dialects(tokens []token) []dialect {
	count := map[string]int{}
	for _, t := range tokens {
		count[t.kind]++
	}
	var plain dialect
	if count["od"] > 0 {
		plain.loopCloser = "od"
	}
	if count["fi"] > 0 {
		plain.ifCloser = "fi"
	}
	all := []dialect{plain}
	if count["end"] > count["begin"] {
		switch plain {
		case dialect{}:
			all = []dialect{
				{loopCloser: "end", ifCloser: "end"},
				{loopCloser: "end", guessed: true},
				{ifCloser: "end", guessed: true},
			}
		case dialect{loopCloser: "od"}:
			all = append(all, dialect{loopCloser: "od", ifCloser: "end"})
		case dialect{ifCloser: "fi"}:
			all = append(all, dialect{loopCloser: "end", ifCloser: "fi"})
		}
	}
	for _, d := range all {
		if d.ifCloser != "" {
			d.sharedCloser, d.guessed = true, true
			all = append(all, d)
		}
	}
	return all
}

// close reads the bracket that matches open.
func (p *parser) close(open token, closer string) {
	if p.accept(closer) {
		return
	}
	if p.at("else") && p.ifCloser == "" && !p.annotating {
		p.unopened(p.peek())
	}
	p.expected(fmt.Sprintf("'%s' to close the %s of line %d", closer, p.describe(open), p.lineOf(open)))
}

// closeConstruct reads the word that closes a loop or a conditional.
func (p *parser) closeConstruct(keyword token, closer string) {
	t := p.peek()
	linesUp := t.line == keyword.line || t.first && (t.column == keyword.indent || t.column == keyword.column)
	if t.kind != closer || p.guessed && !linesUp {
		p.failf(t.Start, "expected '%s' to close the %s of line %d, found %s; a file that closes one %[2]s so must close them all",
			closer, p.describe(keyword), p.lineOf(keyword), p.describe(t))
	}
	p.take()
}

// unopened reports a token that continues or closes nothing.
func (p *parser) unopened(t token) {
	switch t.kind {
	case "else":
		p.failf(t.Start, "this 'else' belongs to no 'if'; a branch of several statements needs brackets: 'if b then (S1; S2) else S3'")
	case "handle":
		p.failf(t.Start, "this 'handle' belongs to no 'begin'; write 'begin S handle e: S end'")
	case name:
		p.failf(t.Start, "this %s belongs to nothing; write 'repeat S until b' or 'try S catch S'", p.describe(t))
	}
	p.failf(t.Start, "this %s closes nothing", p.describe(t))
}

// looksInside reports whether t is laid out as part of the body that starts
// with the token first and belongs to keyword.
func looksInside(t, keyword, first token) bool {
	if t.line == keyword.line {
		return false
	}
	bodyIsIndented := first.first && first.column > keyword.indent
	return t.indent > keyword.column || bodyIsIndented && t.indent >= first.column
}

// indentedNext returns the start of the statement that follows a body with no
// closer, and whether it is laid out as part of that body.
func (p *parser) indentedNext(keyword, first token) (next token, inside bool) {
	n := p.semicolons(0)
	for length := p.assertionLength(n); length > 0; length = p.assertionLength(n) {
		n = p.semicolons(n + length)
	}
	t, last := p.ahead(n), p.previous().kind
	afterBracket := !t.first && (last == ")" || last == "end" || last == "}") && first.kind != name
	startsStatement := (t.kind == name || t.kind == "(" || isKeyword(t.kind)) && !p.sequenceEnds(n)
	return t, startsStatement && (n > 0 || t.first) && !afterBracket && looksInside(t, keyword, first)
}

// ambiguousBody refuses such a statement, since courses disagree on what it means.
func (p *parser) ambiguousBody(keyword, t token) {
	form := "while b do (S1; S2)"
	switch strings.ToLower(p.text(keyword)) {
	case "if":
		form = "if b then (S1; S2) else (S3; S4)"
	case "for":
		form = "for x := a to b do (S1; S2)"
	case "try":
		form = "try S catch (S1; S2)"
	case "proc", "procedure":
		form = "proc p is (S1; S2)"
	}
	p.failf(t.Start, "ambiguous body: this statement is indented as if it were inside the %s of line %d, but ';' ends a body. "+
		"To put it inside, use parentheses: '%s', or --bodies indented. To run it afterwards, indent it no further than the %[1]s",
		p.describe(keyword), p.lineOf(keyword), form)
}

// dangles reports whether an else is lined up with an if outside that of keyword.
func (p *parser) dangles(keyword, word token) bool {
	return p.awaitElse && word.first && word.column < keyword.indent
}

func (p *parser) checkDanglingElse(keyword, word token) {
	if p.dangles(keyword, word) {
		p.failf(word.Start, "ambiguous 'else': it belongs to the 'if' of line %d, but is indented as if it belonged to an outer one. "+
			"Put the inner 'if' in parentheses, with or without this 'else', or use --bodies indented", p.lineOf(keyword))
	}
}

// assertionEndsBody reports whether the assertion that comes next belongs to the
// body before it. The last one in a file never does: it is the postcondition.
func (p *parser) assertionEndsBody(keyword, first token) bool {
	n := p.assertionLength(0)
	last := p.ahead(p.semicolons(n)).kind == eof
	for length := n; length > 0; n += length {
		length = p.assertionLength(n)
	}
	return p.ahead(p.semicolons(n)).kind == "else" || !last && p.peek().first && looksInside(p.peek(), keyword, first)
}

const bracesHoldAssertion = "these braces hold an assertion, which leaves no statement here; " +
	"for a block, use parentheses, or put the braces straight after the condition, with no 'do' or 'then'"

func (p *parser) checkNotAllAssertions(stmts []Stmt) {
	for _, s := range stmts {
		if _, ok := s.(*Assert); !ok {
			return
		}
	}
	if len(stmts) > 0 {
		p.failf(stmts[0].Span().Start, bracesHoldAssertion)
	}
}

// checkAssertionIsNoBlock refuses "do { x = x + 1 }" unless a body plainly follows.
func (p *parser) checkAssertionIsNoBlock(keyword token, assertions []Stmt) {
	t, cond := p.peek(), assertions[0].(*Assert).Cond
	equation, ok := cond.(*Compare)
	mayAssign := cond == nil || ok && equation.Op == Eq
	if t.kind == ";" || endsSequence(t.kind) || mayAssign && t.first && t.kind != "(" && t.kind != "begin" && t.column <= keyword.indent {
		p.checkNotAllAssertions(assertions)
	}
}

// extension refuses a construct that some course adds to While.
func (p *parser) extension(t token, what string) {
	p.failf(t.Start, "%s is an extension of the language: While has no %s", p.describe(t), what)
}

// checkExtension refuses t if it is a word of a well-known extension.
func (p *parser) checkExtension(t token) {
	switch strings.ToLower(p.text(t)) {
	case "def", "fun", "func", "function":
		p.extension(t, "functions; write 'proc p is S' and 'call p'")
	case "var", "int", "proc", "procedure":
		p.failf(t.Start, "a declaration starts a statement of a block, as in 'begin var x := 1; proc p is S; S end'")
	case "vars", "integer", "bool", "local", "new", "newvar", "const", "declare":
		p.extension(t, "such declaration; write 'begin var x := a; S end'")
	case "loop":
		p.extension(t, "loops but 'while', 'repeat' and 'for'")
	case "print", "write", "writeln", "output", "read", "input":
		p.extension(t, "input or output; give the first state as x=5 after the file, and the last is printed")
	case "break", "continue", "goto", "exit", "return":
		p.extension(t, "jumps but 'raise e' and 'abort'")
	case "throw":
		p.extension(t, "such word; write 'raise e'")
	case "case", "switch":
		p.extension(t, "such statement; write 'if b then S else if ...'")
	case "protect", "atomic", "await":
		p.extension(t, "synchronisation: 'par' interleaves every assignment and test")
	case "random", "havoc":
		p.extension(t, "choice among all the integers; write 'S or S', or give a range such as x=1..9 after the file")
	case "elif", "elsif", "elseif":
		p.extension(t, "such word; write 'else if'")
	case "mod", "div":
		p.extension(t, "such operator; write '%' or '/'")
	}
}

// checkForeignComment refuses a comment of Haskell, ML or LaTeX where a statement should start.
func (p *parser) checkForeignComment() {
	start := p.peek().Start
	for _, opener := range []string{"--", "(*", "%"} {
		if strings.HasPrefix(p.file.Text[start:], opener) {
			p.failf(start, "'%s' starts no comment in While; write // or # to the end of the line, or /* */", opener)
		}
	}
}

// notAnAssignment says what a statement is that starts with a name but does not assign to it.
func (p *parser) notAnAssignment(target token) {
	p.checkExtension(target)
	switch t := p.peek(); t.kind {
	case "(":
		p.extension(target, "functions; write 'proc p is S' and 'call p'")
	case "[":
		p.extension(t, "arrays")
	case ",":
		p.extension(t, "simultaneous assignment")
	}
	p.expected("':=' after " + p.describe(target))
}
