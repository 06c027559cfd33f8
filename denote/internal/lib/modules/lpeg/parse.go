package lpeg

import (
	"slices"
	"strconv"
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

// A parser reads the syntax of re. Each method that may not apply returns nil, having read nothing.
type parser struct {
	*arguments
	rest        string
	definitions values.Value
	inGrammar   bool
	depth       int
}

const maxBrackets = 1000

func parse(a *arguments, text string, definitions values.Value) *pattern {
	a.worked(len(text))
	p := &parser{arguments: a, rest: text, definitions: definitions}
	e := p.expression()
	if p.rest != "" {
		p.unexpected()
	}
	return e
}

// unexpected finds fault with the text from here. As in re, the message has no position.
func (p *parser) unexpected() {
	const shown = 21
	near := p.rest
	if len(near) > shown {
		near = near[:shown] + "..."
	}
	if p.Err == nil {
		p.Err = lib.Throw("pattern error near '" + near + "'")
	}
}

func (p *parser) take(prefix string) (found bool) {
	p.rest, found = strings.CutPrefix(p.rest, prefix)
	return found
}

// token takes a prefix and the space after it.
func (p *parser) token(prefix string) bool { return p.take(prefix) && p.space() }

// takeAll takes the bytes that lie in some ranges.
func (p *parser) takeAll(ranges string) (taken string) {
	set, n := inRanges(ranges), 0
	for set.has(symbolAt(p.rest, n)) {
		n++
	}
	taken, p.rest = p.rest[:n], p.rest[n:]
	return taken
}

// space takes spaces and comments, and reports true.
func (p *parser) space() bool {
	for p.takeAll("\t\r  "); p.take("--"); p.takeAll("\t\r  ") {
		_, p.rest, _ = strings.Cut(p.rest, "\n")
	}
	return true
}

func (p *parser) name() string {
	if p.rest == "" || p.rest[0]-'0' <= 9 {
		return ""
	}
	return p.takeAll("09AZ__az")
}

// nameBefore takes a name if next comes after it, and takes that too.
func (p *parser) nameBefore(next string, spaced bool) string {
	start := p.rest
	if name := p.name(); name != "" && (!spaced || p.space()) && p.take(next) {
		return name
	}
	p.rest = start
	return ""
}

func (p *parser) number() (int, bool) {
	digits := p.takeAll("09")
	n, _ := strconv.ParseInt(digits, 10, 32) // the greatest, if it is beyond that
	return int(n), digits != ""
}

func (p *parser) quoted() (text string, ok bool) {
	if strings.HasPrefix(p.rest, `"`) || strings.HasPrefix(p.rest, "'") {
		if text, rest, closed := strings.Cut(p.rest[1:], p.rest[:1]); closed {
			p.rest = rest
			return text, true
		}
	}
	return "", false
}

// expression <- grammar / sequence ('/' sequence)*
func (p *parser) expression() *pattern {
	if p.depth++; p.depth > maxBrackets {
		p.Fail(tooLarge)
	}
	defer func() { p.depth-- }()
	p.space()
	if name := p.nameBefore("<-", true); name != "" {
		return p.grammar(name)
	}
	e := p.sequence()
	for p.token("/") {
		e = choice(e, p.sequence())
	}
	return e
}

// grammar <- (name '<-' expression)+
func (p *parser) grammar(name string) *pattern {
	g, outer := p.newGrammar(), p.inGrammar
	for p.inGrammar = true; name != ""; name = p.nameBefore("<-", true) {
		if g.find(values.String(name)) != nil {
			p.Fail("'" + name + "' already defined as a rule")
		}
		g.add(values.String(name), p.expression())
	}
	if p.inGrammar = outer; p.Err != nil {
		return empty()
	}
	return p.closed(g)
}

// sequence <- prefixed*, up to something that can end one
func (p *parser) sequence() *pattern {
	e := empty()
	for next := p.prefixed(); next != nil; next = p.prefixed() {
		e = sequence(e, next)
	}
	if ahead := *p; p.rest != "" && ahead.nameBefore("<-", true) == "" &&
		!ahead.take("/") && !ahead.take(")") && !ahead.take("}") && !ahead.take(":}") && !ahead.take("~}") && !ahead.take("|}") {
		p.unexpected()
	}
	return e
}

// prefixed <- ('&' / '!')* primary suffix*
func (p *parser) prefixed() *pattern {
	start := p.rest
	var predicates []func(*pattern) *pattern
	for {
		if p.token("&") {
			predicates = append(predicates, and)
		} else if p.token("!") {
			predicates = append(predicates, not)
		} else {
			break
		}
	}
	e := p.primary()
	if e == nil || p.Err != nil {
		p.rest = start
		return nil
	}
	for p.space() && p.Err == nil {
		before := p.rest
		next := p.suffixed(e)
		if next == nil {
			p.rest = before
			break
		}
		e = next
	}
	for _, predicate := range slices.Backward(predicates) {
		e = predicate(e)
	}
	return e
}

// suffixed reads one suffix of e. It may read something though it returns nil.
func (p *parser) suffixed(e *pattern) *pattern {
	switch {
	case p.take("+"):
		return p.repeated(e, 1)
	case p.take("*"):
		return p.repeated(e, 0)
	case p.take("?"):
		return p.repeated(e, -1)
	case p.take("^"):
		least := p.take("+")
		most := !least && p.take("-")
		if n, ok := p.number(); ok && least {
			return p.repeated(e, n)
		} else if ok && most {
			return p.repeated(e, -n)
		} else if ok {
			return exactly(e, n)
		}
	case p.token("->"):
		if text, ok := p.quoted(); ok {
			return p.divided(e, values.String(text))
		} else if n, ok := p.number(); ok {
			return p.divided(e, values.Int(n))
		} else if p.take("{}") {
			return captured(captureTable, e)
		} else if name := p.name(); name != "" {
			return p.divided(e, p.definition(name))
		}
	case p.token("=>"):
		return p.applied(captureMatchTime, e)
	case p.token("~>"):
		return p.applied(captureFold, e)
	case p.token(">>"):
		return p.applied(captureAccumulator, e)
	}
	return nil
}

// applied reads the name of a function, for a capture of e.
func (p *parser) applied(kind captureKind, e *pattern) *pattern {
	name := p.name()
	if name == "" {
		return nil
	}
	f := p.definition(name)
	if kind != captureAccumulator && !f.IsFunction() {
		p.Fail("'" + name + "' is not a function")
	}
	return captured(kind, e, f)
}

func (p *parser) lookUp(name string) (v values.Value) {
	if p.definitions.Truth() && p.Err == nil {
		v, p.Err = p.rt.Evaluator.Index(p.definitions, values.String(name))
	}
	return v
}

func (p *parser) definition(name string) values.Value {
	v := p.lookUp(name)
	if !v.Truth() {
		p.Fail("undefined name: " + name)
	}
	return v
}

// primary may read something though it returns nil.
func (p *parser) primary() *pattern {
	if text, ok := p.quoted(); ok {
		return literal(text)
	} else if e := p.defined(); e != nil || p.Err != nil {
		return e
	}
	switch {
	case p.take("("):
		return p.until(")", 0)
	case p.take("["):
		return p.class()
	case p.take("."):
		return anyBytes(1)
	case p.take("{}"):
		return captured(capturePosition, empty())
	case p.take("{:"):
		if name := p.nameBefore(":", false); name != "" {
			return p.until(":}", captureNamed, values.String(name))
		}
		return p.until(":}", captureGroup)
	case p.take("{~"):
		return p.until("~}", captureSubstitution)
	case p.take("{|"):
		return p.until("|}", captureTable)
	case p.take("{"):
		return p.until("}", captureSimple)
	case p.take("="):
		if name := p.name(); name != "" {
			return captured(captureMatchTime, captured(captureBack, empty(), values.String(name)), p.rt.Function(p.matchAgain))
		}
		return nil
	case p.take("<"):
		return p.nonTerminal(p.nameBefore(">", false))
	case p.nameBefore("<-", true) != "":
		return nil
	}
	return p.nonTerminal(p.name())
}

// until reads an expression and its closing bracket, for a capture of some kind or none.
func (p *parser) until(bracket string, kind captureKind, constants ...values.Value) *pattern {
	if e := p.expression(); !p.take(bracket) {
		return nil
	} else if kind == 0 {
		return e
	} else {
		return captured(kind, e, constants...)
	}
}

func (p *parser) nonTerminal(name string) *pattern {
	if name == "" {
		return nil
	} else if !p.inGrammar {
		p.Fail("rule '" + name + "' used outside a grammar")
	}
	return variable(values.String(name))
}
