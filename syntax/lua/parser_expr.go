package lua

import (
	"math"

	"denote/syntax/source"
)

// C Lua gives an operation the line of the last token that it had read when it
// made the code for it. For most that is the operation's own last token. But a
// global or a field might yet turn out to be assigned, so its code waits until
// the parser has seen what follows: an operator, a comma or a closing bracket.
// After 5.1, an operator other than a comparison has the line that it stands on.

// setAccessLine sets the line of e if it is a global or a field.
func setAccessLine(e Expr, line int32) {
	switch e := e.(type) {
	case *Index:
		e.Line = line
	case *Name:
		if e.Local == nil {
			e.Line = line
		}
	}
}

// from returns the Loc of an operation that runs from start to the last token read.
func (p *parser) from(start source.Pos) Loc {
	return Loc{source.Span{Start: start, End: p.lastEnd}, p.lastLine}
}

// expressions ::= expression {',' expression}
func (p *parser) expressions() []Expr {
	mark := p.exprs.open()
	for {
		e := p.expression()
		if p.exprs.add(e); !p.accept(',') {
			return p.exprs.close(mark)
		}
		setAccessLine(e, p.lastLine)
		if n := p.exprs.open() - mark; p.fn.slots+n >= maxRegisters {
			p.checkRegisters(p.fn.slots + n)
		}
	}
}

// maxRegisters bounds, after 5.1, a function's locals together with the values
// of the list that it is evaluating.
const maxRegisters = 255

func (p *parser) checkRegisters(n int) {
	if p.checksLate && n > maxRegisters {
		p.exceed(p.fn.Function, maxRegisters, "registers")
	} else if p.revised && !p.checksLate {
		panic(p.errorAtToken("function or expression needs too many registers"))
	}
}

func (p *parser) expression() Expr { return p.tighterThan(0) }

// tighterThan reads an expression whose binary operators bind tighter than power.
func (p *parser) tighterThan(power uint8) Expr {
	p.enter()
	start := p.tok.Start
	var e Expr
	if op := unaryOps[p.tok.kind]; op != 0 {
		line := p.line
		p.next()
		u := &Unary{Op: op, Operand: p.tighterThan(operators[op].right)}
		if u.Loc = p.from(start); p.revised && op != Not {
			u.Line = line
		}
		e = u
	} else {
		e = p.simple()
	}
	for op := binaryOps[p.tok.kind]; operators[op].left > power; op = binaryOps[p.tok.kind] {
		line := p.line
		p.next()
		setAccessLine(e, p.lastLine)
		b := p.binaries.new()
		b.Op, b.Left, b.Right = op, e, p.tighterThan(operators[op].right)
		if b.Loc = p.from(start); p.revised && (op < Eq || op > Or) {
			b.Line = line
		}
		if op == Concat {
			b.Line = concatLine(b)
		}
		e = b
	}
	p.depth--
	return e
}

// concatLine returns the line of b. A run of concatenations is one operation, which
// has the line of its last. It runs on through parentheses, `1 and` and `nil or`.
func concatLine(b *Binary) int32 {
	for right, ok := unwrap(b.Right).(*Binary); ok; right, ok = unwrap(right.Right).(*Binary) {
		if right.Op == Concat {
			return right.Line
		} else if right.Op != And && right.Op != Or {
			break
		} else if left := fold(right.Left); left == nil || isTrue(left) != (right.Op == And) {
			break
		}
	}
	return b.Line
}

// simple ::= literal | '...' | table | 'function' body | suffixed
func (p *parser) simple() Expr {
	var e Expr
	switch at := p.here(); p.tok.kind {
	case tInteger:
		n := p.wholes.new()
		n.Loc, n.Value = at, int64(p.tok.number)
		e = n
	case tNumber:
		n := p.numbers.new()
		n.Loc, n.Value = at, math.Float64frombits(p.tok.number)
		e = n
	case tString:
		return p.stringOf(tString)
	case tNil:
		e = &Nil{at}
	case tTrue, tFalse:
		e = &Bool{at, p.tok.kind == tTrue}
	case tDots:
		if !p.fn.Vararg {
			panic(p.errorAtToken(strayVararg))
		}
		p.fn.UsesVararg = true
		at.Line = p.lastLine // C compiles it before it has passed it
		e = &Vararg{at}
	case '{':
		return p.table()
	case tFunction:
		p.next()
		return p.functionBody(Loc{at.Span, p.line}, false)
	default:
		return p.suffixed()
	}
	p.next()
	return e
}

// stringOf reads a string or a name as a String.
func (p *parser) stringOf(k kind) *String {
	p.check(k)
	s := p.strings.new()
	if s.Loc = p.here(); k == tName {
		s.Value = p.spelling()
	} else {
		s.Value = p.shared(p.tok.text)
	}
	p.next()
	return s
}

// shared returns the first literal that had this value. Short strings are equal
// anyway, but after 5.1 "%p" can tell whether two long ones are one object.
func (p *parser) shared(value string) string {
	const longestShort = 40
	if len(value) <= longestShort || !p.revised {
		return value
	} else if first, ok := p.literals[value]; ok {
		return first
	} else if p.literals == nil {
		p.literals = map[string]string{}
	}
	p.literals[value] = value
	return value
}

func (p *parser) variable() *Name {
	n := p.names.new()
	n.Span = p.tok.Span
	n.Name = p.word()
	n.Line = p.lastLine
	p.use(n)
	return n
}

// primary ::= name | '(' expression ')'
func (p *parser) primary() Expr {
	if p.tok.kind == tName {
		return p.variable()
	}
	at := p.here()
	if !p.accept('(') {
		panic(p.errorAtToken("unexpected symbol"))
	}
	inner := p.expression()
	p.expectCloser(')', '(', at.Line)
	setAccessLine(inner, p.lastLine)
	return &Paren{Loc: p.since(at), Inner: inner}
}

// suffixed ::= primary {'.' name | '[' expression ']' | ':' name arguments | arguments}
func (p *parser) suffixed() Expr {
	start := p.tok.Start
	e := p.primary()
	for {
		switch p.tok.kind {
		case '.':
			e = p.dotted(e, start)
		case '[':
			e = p.newIndex(e, p.bracketed(), start)
		case ':':
			p.next()
			c := p.methodCalls.new()
			c.Object, c.Method = e, p.word()
			c.MethodLine = p.lastLine
			setAccessLine(e, p.lastLine)
			c.Args, c.Loc = p.arguments(start)
			e = c
		case '(', '{', tString:
			c := p.calls.new()
			c.Func = e
			c.Args, c.Loc = p.arguments(start)
			e = c
		default:
			return e
		}
	}
}

func (p *parser) newIndex(object, key Expr, start source.Pos) Expr {
	e := p.indexes.new()
	e.Loc, e.Object, e.Key = p.from(start), object, key
	p.index(e)
	return e
}

// dotted reads a dot or a colon, then a name.
func (p *parser) dotted(object Expr, start source.Pos) Expr {
	p.next()
	return p.newIndex(object, p.stringOf(tName), start)
}

// bracketed ::= '[' expression ']'
func (p *parser) bracketed() Expr {
	p.next()
	key := p.expression()
	p.expect(']')
	return key
}

// arguments ::= '(' [expressions] ')' | table | string
//
// It also returns the Loc of the call, which began at start.
func (p *parser) arguments(start source.Pos) (args []Expr, call Loc) {
	line := p.line
	switch p.tok.kind {
	case '(':
		if line != p.lastLine && !p.revised {
			panic(p.errorAtToken("ambiguous syntax (function call x new statement)"))
		}
		if p.next(); p.tok.kind != ')' {
			args = p.expressions()
		}
		p.expectCloser(')', '(', line)
		if len(args) > 0 {
			setAccessLine(args[len(args)-1], p.lastLine)
		}
	case '{', tString:
		args = p.exprs.one(p.simple())
	default:
		panic(p.errorAtToken("function arguments expected"))
	}
	return args, Loc{source.Span{Start: start, End: p.lastEnd}, line}
}

// table ::= '{' [field {(',' | ';') field} [',' | ';']] '}'
func (p *parser) table() Expr {
	at, mark := p.here(), p.fields.open()
	p.next()
	var item Expr // the latest field, if it has no key
	for more := true; more && p.tok.kind != '}'; more = p.accept(',') || p.accept(';') {
		setAccessLine(item, p.lastLine)
		f := p.field()
		if item = nil; f.Key == nil {
			item = f.Value
		}
		p.fields.add(f)
	}
	p.expectCloser('}', '{', at.Line)
	setAccessLine(item, p.lastLine)
	t := p.tables.new()
	t.Loc, t.Fields = p.since(at), p.fields.close(mark)
	return t
}

// field ::= '[' expression ']' '=' expression | name '=' expression | expression
func (p *parser) field() Field {
	var f Field
	if p.tok.kind == '[' {
		f.Key = p.bracketed()
	} else if p.tok.kind == tName && p.peek() == '=' {
		f.Key = p.stringOf(tName)
	}
	if f.Key != nil {
		p.expect('=')
	}
	f.Value = p.expression()
	f.Line = p.lastLine
	return f
}

// body ::= '(' [names [',' rest] | rest] ')' statements 'end'
// rest ::= '...' [name]
func (p *parser) functionBody(at Loc, method bool) *Function {
	f := &Function{Loc: at}
	p.openFunction(f)
	p.expect('(')
	p.parameters(f, method)
	p.declareParams()
	p.expect(')')
	f.Body = p.statements()
	f.LastLine = p.line
	p.expectCloser(tEnd, tFunction, at.Line)
	p.closeFunction()
	f.Loc = p.since(at)
	return f
}

func (p *parser) parameters(f *Function, method bool) {
	mark := p.declared.open()
	if method {
		p.declared.add(&Local{Name: "self"})
	}
	for more := p.tok.kind != ')'; more; more = !f.Vararg && p.accept(',') {
		if p.tok.kind == tName {
			p.declared.add(p.newLocal(p.declared.open() - mark + 1))
		} else if f.Vararg = p.accept(tDots); !f.Vararg {
			panic(p.errorAtToken("<name> or '...' expected"))
		}
	}
	if f.Vararg && p.declarations && p.tok.kind == tName {
		f.Rest = p.newLocal(0)
	}
	f.Params = p.declared.close(mark)
}
