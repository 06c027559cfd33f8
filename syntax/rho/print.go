package rho

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// String returns the program as indented source, which parses to the same tree.
func (p *Program) String() string {
	var out printer
	for _, s := range p.Body.Stmts {
		out.stmt(s)
		out.WriteByte('\n')
	}
	return out.String()
}

// Brief returns s on one line, cut short with "…" after about width bytes.
// Its cost depends on width, not on the size of s. A block that is a statement
// of another, which only a running program has, is shown in parentheses.
func Brief(s Stmt, width int) string {
	out := printer{width: max(width, 1)}
	if b, ok := s.(*Block); ok {
		out.sequence(b)
	} else {
		out.stmt(s)
	}
	if !out.full() {
		return out.String()
	}
	return strings.TrimRight(cut(out.String(), out.width), " …") + "…"
}

// cut returns the whole characters among the first n bytes of text.
func cut(text string, n int) string {
	if len(text) <= n {
		return text
	}
	for n > 0 && !utf8.RuneStart(text[n]) {
		n--
	}
	return text[:n]
}

// Quote returns the string literal that stands for text.
func Quote(text string) string {
	var b strings.Builder
	b.WriteByte('"')
	for _, r := range text {
		switch i := strings.IndexRune(escaped, r); {
		case i >= 0 && r != '\'':
			b.WriteString(`\` + escapeLetters[i:i+1])
		case unicode.IsPrint(r):
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, `\u{%x}`, r)
		}
	}
	b.WriteByte('"')
	return b.String()
}

type printer struct {
	strings.Builder
	width  int // of the one line to fill; 0 for indented lines without end
	indent int
}

func (p *printer) full() bool { return p.width > 0 && p.Len() > p.width }

// fit drops the part of text that could not be shown.
func (p *printer) fit(text string) string {
	if p.width > 0 {
		return cut(text, p.width+utf8.UTFMax)
	}
	return text
}

func (p *printer) put(texts ...string) {
	for _, text := range texts {
		p.WriteString(p.fit(text))
	}
}

func (p *printer) newline() {
	if p.width > 0 {
		p.put(" ")
	} else {
		p.put("\n", strings.Repeat("  ", p.indent))
	}
}

// each prints items with a separator, for as long as there is room.
func each[T any](p *printer, items []T, separator string, show func(T)) {
	for i := 0; i < len(items) && !p.full(); i++ {
		if i > 0 {
			p.put(separator)
		}
		show(items[i])
	}
}

func (p *printer) sequence(b *Block) {
	if len(b.Stmts) == 0 {
		p.put("skip")
	}
	each(p, b.Stmts, "; ", p.stmt)
}

// block prints the statements between two keywords, and the second of them.
func (p *printer) block(b *Block, closer string) {
	if p.width > 0 {
		p.put(" ")
		p.sequence(b)
	} else {
		p.indent++
		for _, s := range b.Stmts {
			p.newline()
			p.stmt(s)
		}
		p.indent--
	}
	p.newline()
	p.put(closer)
}

func (p *printer) body(b *Block) {
	p.put(" do")
	p.block(b, "end")
}

func (p *printer) binder(name string) {
	if name != "" {
		p.put(" as ", name)
	}
}

// lead prints a keyword and the expression after it.
func (p *printer) lead(keyword string, e Expr) {
	p.put(keyword)
	p.expr(e)
}

func (p *printer) stmt(s Stmt) {
	switch s := s.(type) {
	case Expr:
		p.expr(s)
	case *Block:
		p.put("(")
		p.sequence(s)
		p.put(")")
	case *Skip:
		p.put("skip")
	case *Decl:
		p.put(string(s.Kind), " ", s.Name)
		p.lead(" = ", s.Value)
	case *Assign:
		p.put(s.Name)
		each(p, s.Path, "", p.index)
		p.lead(" = ", s.Value)
	case *Scope:
		p.put("do")
		p.block(s.Body, "end")
	case *FnDef:
		p.function(s.Fn)
	case *If:
		p.ifStatement(s)
	case *Match:
		p.matching(s.Matching)
	case *While:
		p.lead("while ", s.Cond)
		p.body(s.Body)
	case *For:
		p.put("for ", s.Name)
		p.lead(" in ", s.Over)
		p.body(s.Body)
	case *TryCatch:
		p.put("try")
		p.body(s.Body)
		each(p, s.Catches, "", func(c Catch) {
			p.put(" catch ", c.Type.String())
			p.binder(c.Name)
			p.body(c.Body)
		})
	case *Return:
		if p.put("return"); s.Value != nil {
			p.lead(" ", s.Value)
		}
	case *Break:
		p.put("break")
	}
}

func (p *printer) ifStatement(s *If) {
	p.lead("if ", s.Cond)
	if s.Else == nil {
		p.body(s.Then)
		return
	}
	p.put(" do")
	p.block(s.Then, "else")
	p.block(s.Else, "end")
}

func (p *printer) matching(m Matching) {
	p.lead("match ", m.Subject)
	p.binder(m.Name)
	p.indent++
	each(p, m.Cases, "", func(c Case) {
		p.newline()
		switch {
		case c.Guard != nil:
			p.lead("case if ", c.Guard)
		case c.Literal != nil:
			p.lead("case ", c.Literal)
		default:
			p.put("case ", c.Type.String())
		}
		switch body := c.Body.(type) {
		case *Block:
			p.body(body)
		case Expr:
			p.lead(" => ", body)
		}
	})
	p.indent--
	p.newline()
	p.put("end")
}

func (p *printer) function(fn *Fn) {
	p.put("fn ", fn.Name, "(")
	each(p, fn.Params, ", ", func(name string) { p.put(name) })
	p.put(")")
	if fn.Closed {
		p.put(" [")
		each(p, fn.Captures, ", ", func(v *Var) { p.put(v.Name) })
		p.put("]")
	}
	if fn.Result != Any {
		p.put(" -> ", fn.Result.String())
	}
	p.body(fn.Body)
}

func precedence(e Expr) int {
	switch e := e.(type) {
	case *Binary:
		return e.Op.precedence()
	case *Unary, *Ref:
		return prefix
	case *IfExpr, *Throw, *TryElse:
		return open
	}
	return postfix
}

// encloses reports whether link must put its first operand in parentheses.
func encloses(link Expr) bool { return precedence(firstOperand(link)) < precedence(link) }

// spine is Spine, but leaves out the inner part of a chain too long for the line.
func (p *printer) spine(e Expr) (first Expr, around []Expr) {
	if p.width == 0 {
		return Spine(e)
	}
	for ; firstOperand(e) != nil; e = firstOperand(e) {
		if around = append(around, e); len(around) > p.width/2 {
			return &Var{Name: "…"}, around
		}
	}
	return e, around
}

func (p *printer) expr(e Expr) {
	if p.full() {
		return
	}
	first, around := p.spine(e)
	for _, link := range around {
		if u, ok := link.(*Unary); ok {
			p.put(u.Op.String())
		}
		if encloses(link) {
			p.put("(")
		}
	}
	p.primary(first)
	for _, link := range slices.Backward(around) {
		if encloses(link) {
			p.put(")")
		}
		p.suffix(link)
	}
}

// suffix prints the part of a link that follows its first operand.
func (p *printer) suffix(link Expr) {
	switch e := link.(type) {
	case *Binary:
		p.put(" ", e.Op.String(), " ")
		if precedence(e.Right) > e.Op.precedence() {
			p.expr(e.Right)
		} else {
			p.bracketed("(", ")", e.Right)
		}
	case *Call:
		p.bracketed("(", ")", e.Args...)
	case *Subscript:
		p.index(e.Index)
	}
}

func (p *printer) index(e Expr) { p.bracketed("[", "]", e) }

func (p *printer) bracketed(opener, closer string, items ...Expr) {
	p.put(opener)
	each(p, items, ", ", p.expr)
	p.put(closer)
}

func (p *printer) primary(e Expr) {
	switch e := e.(type) {
	case *Literal:
		if e.Type == StringType {
			p.put(Quote(p.fit(e.Text)))
		} else {
			p.put(e.Text)
		}
	case *Var:
		p.put(e.Name)
	case *Ref:
		p.put("&", e.Name)
	case *List:
		p.bracketed("[", "]", e.Items...)
	case *Fn:
		p.function(e)
	case *IfExpr:
		p.lead("if ", e.Cond)
		p.lead(" then ", e.Then)
		p.lead(" else ", e.Else)
	case *MatchExpr:
		// With no case to tell by, it would be read back as a statement.
		if len(e.Cases) == 0 && p.width == 0 {
			p.put("(")
			defer p.put(")")
		}
		p.matching(e.Matching)
	case *Throw:
		p.lead("throw ", e.Value)
	case *TryElse:
		p.lead("try ", e.Body)
		p.lead(" else ", e.Else)
	}
}
