package while

import (
	"math"
	"math/big"
	"strings"

	"denote/syntax/source"
)

// ParseCode reads a .am file: instructions in either letter case, with ':', ';'
// or line breaks between them. The error is a *source.Error.
func ParseCode(file *source.File) (Code, error) {
	p := &parser{file: file, tokens: scan(file.Text)}
	var code Code
	if err := p.try(func() { code = p.code(); p.expect(eof) }); err != nil {
		return nil, err
	}
	return code, nil
}

func (p *parser) code() Code {
	var code Code
	for {
		switch {
		case p.at(":"), p.at(";"), p.atWord("ε"), p.atWord("ϵ"), p.atWord("empty"):
			p.take()
		case p.at(eof), p.at(","), p.at(")"):
			return code
		default:
			code = append(code, p.instruction())
			if t := p.peek(); !t.first && t.kind != ":" && t.kind != ";" && t.kind != "," && !endsSequence(t.kind) {
				p.expected("':' or a new line")
			}
		}
	}
}

func (p *parser) instruction() *Instruction {
	t := p.peek()
	in := &Instruction{Op: Opcode(strings.ToUpper(p.word("an instruction")))}
	switch in.Op {
	case OpAdd, OpMult, OpSub, OpDiv, OpMod, OpTrue, OpFalse, OpEq, OpLe, OpAnd, OpNeg, OpNoop, OpSlide, OpAbort, OpAssert, OpAssume:
	case "LEQ":
		in.Op = OpLe
	case OpPush:
		in.Number = p.number()
	case OpPick:
		n := p.number()
		if n.Sign() < 0 || n.Cmp(big.NewInt(math.MaxInt32)) > 0 {
			p.failf(t.Start, "PICK counts down the stack from 0, and cannot reach %.20s", n.String())
		}
		in.Index = int(n.Int64())
	case OpFetch, OpStore, OpRaise, OpCall:
		in.Name = p.operandName()
	case OpTry, OpLocal, OpProc:
		if in.Op != OpTry || !p.at("(") {
			in.Name = p.operandName()
		}
		p.blocks(in)
	case OpBranch, OpLoop, OpChoose:
		p.blocks(in)
	default:
		p.failf(t.Start, "the machine has no instruction %s; it has PUSH, ADD, SUB, MULT, DIV, MOD, TRUE, FALSE, "+
			"EQ, LE, AND, NEG, FETCH, STORE, PICK, SLIDE, NOOP, BRANCH, LOOP, RAISE, TRY, "+
			"ABORT, ASSERT, ASSUME, CHOOSE, LOCAL, PROC and CALL", p.describe(t))
	}
	in.At = p.since(t.Start)
	return in
}

// word reads a name. While's keywords are not the machine's.
func (p *parser) word(what string) string {
	if text := p.text(p.peek()); !p.at(name) && !isKeyword(text) {
		p.expected(what)
	}
	return p.text(p.take())
}

func (p *parser) operandName() string {
	if !p.accept("-") && p.peek().first {
		p.expected("'-' and a name")
	}
	return p.word(name)
}

// number reads the operand of PUSH-5, PUSH - 5 or PUSH 5; or of PUSH--5 or PUSH -5.
func (p *parser) number() *big.Int {
	dash := p.peek()
	if isSign := dash.Start > p.previous().End && p.ahead(1).Start == dash.End; !isSign {
		p.accept("-")
	}
	negative := p.accept("-")
	if !p.at(numeral) {
		p.expected(numeral)
	}
	n := p.numeral().Value
	if negative {
		n.Neg(n)
	}
	return n
}

func (p *parser) blocks(in *Instruction) {
	defer p.nest()()
	open := p.expect("(")
	if in.Op != OpLocal {
		in.First = p.code()
		p.expect(",")
	}
	in.Second = p.code()
	p.close(open, ")")
}
