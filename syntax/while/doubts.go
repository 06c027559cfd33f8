package while

import (
	"slices"
	"strings"
	"unicode/utf8"

	"denote/syntax/source"
)

// Some text is While here and other While elsewhere. It keeps its meaning, and
// gets a warning that names the other reading.

func (p *parser) doubt(at source.Pos, message string) {
	if n := len(p.doubts); n == 0 || p.doubts[n-1].Pos < at {
		p.doubts = append(p.doubts, p.file.Errorf(at, "%s", message))
	}
}

// doubtComment is for an infix operator that has just been read.
func (p *parser) doubtComment(op token) {
	if strings.HasPrefix(p.file.Text[op.Start:], "--") {
		p.doubt(op.Start, "'--' subtracts a negative, and starts no comment; write // or # for a comment, or '- -' to subtract")
	}
}

// doubtDivision is for an integer that has just been read. The comment after it
// may be meant as a division if it starts with an expression of the file's own
// names, or of single letters, which may be those of the initial state.
func (p *parser) doubtDivision() {
	gap := p.file.Text[p.previous().End:]
	comment, ok := strings.CutPrefix(strings.TrimLeft(gap, " \t"), "//")
	if !ok {
		return
	}
	at := p.previous().End + source.Pos(len(gap)-len(comment)-len("//"))
	if end := strings.IndexAny(comment, "\r\n"); end >= 0 {
		comment = comment[:end]
	}
	comment, _, _ = strings.Cut(comment, "//")
	inner := &parser{file: source.New("", comment), tokens: scan(comment)}
	var divisor Aexp
	if inner.try(func() { divisor = inner.aexp() }) != nil {
		return
	}
	next := inner.peek().kind
	goesOn := precedenceOf(next) == comparison && slices.ContainsFunc(inner.tokens, func(t token) bool { return t.kind == "then" || t.kind == "do" })
	if (next == ";" || endsSequence(next) || next == "then" || next == "do" || goesOn) && p.usesAll(FreeVars(divisor)) {
		p.doubt(at, "'//' starts a comment, so nothing is divided; write / to divide, or # for a comment")
	}
}

func (p *parser) usesAll(names []string) bool {
	if p.words == nil {
		p.words = map[string]bool{}
		for _, t := range p.tokens {
			p.words[p.text(t)] = true
		}
	}
	return !slices.ContainsFunc(names, func(x string) bool { return !p.words[x] && utf8.RuneCountInString(x) > 1 })
}

// explained returns a fault with its likely cause, if there was a doubt just before it.
func (p *parser) explained(fault *source.Error) *source.Error {
	if n := len(p.doubts); n > 0 && p.file.Line(p.doubts[n-1].Pos) == p.lineOf(p.previous()) {
		return p.file.Errorf(fault.Pos, "%s (%s)", fault.Message, p.doubts[n-1].Message)
	}
	return fault
}
