package while

import (
	"math/big"
	"strconv"
	"strings"
)

// Code is a program of the abstract machine.
type Code []*Instruction

// An Instruction is an opcode with the operands that it takes.
type Instruction struct {
	At
	Op            Opcode
	Number        *big.Int // of PUSH; and of a RESTORE that a record shows
	Index         int      // of PICK
	Name          string   // a variable, a procedure, or an exception; "" in a TRY or CATCH of them all
	First, Second Code     // of BRANCH, LOOP, TRY, CHOOSE and PROC; CATCH and LOCAL have only Second
}

// An Opcode is the name of an instruction.
type Opcode string

// The instructions of the machine for While.
const (
	OpPush   Opcode = "PUSH"
	OpAdd    Opcode = "ADD"
	OpMult   Opcode = "MULT"
	OpSub    Opcode = "SUB"
	OpTrue   Opcode = "TRUE"
	OpFalse  Opcode = "FALSE"
	OpEq     Opcode = "EQ"
	OpLe     Opcode = "LE"
	OpAnd    Opcode = "AND"
	OpNeg    Opcode = "NEG"
	OpFetch  Opcode = "FETCH"
	OpStore  Opcode = "STORE"
	OpNoop   Opcode = "NOOP"
	OpBranch Opcode = "BRANCH"
	OpLoop   Opcode = "LOOP"
)

// The instructions that division, let and exceptions add.
const (
	OpDiv   Opcode = "DIV"
	OpMod   Opcode = "MOD"
	OpPick  Opcode = "PICK"
	OpSlide Opcode = "SLIDE"
	OpRaise Opcode = "RAISE"
	OpTry   Opcode = "TRY"
	OpCatch Opcode = "CATCH" // what a running TRY leaves in the code; no program holds one
)

// The instructions that the other extensions add.
const (
	OpAbort   Opcode = "ABORT"
	OpAssert  Opcode = "ASSERT"
	OpAssume  Opcode = "ASSUME"
	OpChoose  Opcode = "CHOOSE"
	OpLocal   Opcode = "LOCAL"
	OpRestore Opcode = "RESTORE" // what a running LOCAL leaves in the code
	OpProc    Opcode = "PROC"
	OpForget  Opcode = "FORGET" // what a running PROC leaves in the code
	OpCall    Opcode = "CALL"
)

// Head returns the instruction without the code that it holds: "PUSH-1", "LOOP".
func (in *Instruction) Head() string {
	switch in.Op {
	case OpPush:
		return "PUSH-" + in.Number.String()
	case OpPick:
		return "PICK-" + strconv.Itoa(in.Index)
	case OpRestore:
		if in.Number != nil {
			return "RESTORE-" + in.Name + "=" + in.Number.String()
		}
	}
	if in.Name != "" {
		return string(in.Op) + "-" + in.Name
	}
	return string(in.Op)
}

// Blocks returns the code that the instruction holds.
func (in *Instruction) Blocks() []Code {
	switch in.Op {
	case OpBranch, OpLoop, OpTry, OpChoose, OpProc:
		return []Code{in.First, in.Second}
	case OpCatch, OpLocal:
		return []Code{in.Second}
	}
	return nil
}

// AbbreviateCode returns code on one line, cut to "…" after limit bytes.
func AbbreviateCode(code Code, limit int) string {
	p := printer{limit: limit}
	p.code(code)
	return p.cut()
}

func (p *printer) code(code Code) {
	if len(code) == 0 {
		p.write("ε")
	}
	for i := 0; i < len(code) && !p.full(); i++ {
		if i > 0 {
			p.write(" : ")
		}
		p.write(code[i].Head())
		separator := "("
		for _, block := range code[i].Blocks() {
			p.write(separator)
			p.code(block)
			separator = ", "
		}
		if separator != "(" {
			p.write(")")
		}
	}
}

// PrintCode returns the text of a .am file, which ParseCode reads back as code.
func PrintCode(code Code) string {
	p := printer{multiline: true}
	p.layOut(code)
	return p.String() + "\n"
}

// layOut writes code on one line if it fits, and otherwise a statement a line.
func (p *printer) layOut(code Code) {
	width := max(78-2*p.indent, 40)
	if text := AbbreviateCode(code, width); len(text) <= width {
		p.write(text)
		return
	}
	used := 0
	for i, in := range code {
		text := AbbreviateCode(code[i:i+1], max(width, len(in.Head())))
		if i > 0 {
			p.write(" :")
			if endsLine(code[i-1]) || used+len(text) > width {
				p.line("")
				used = 0
			} else {
				p.write(" ")
			}
		}
		if used += len(text) + len(" : "); strings.HasSuffix(text, "…") {
			p.layOutBlocks(in)
		} else {
			p.write(text)
		}
	}
}

func endsLine(in *Instruction) bool {
	return in.Op == OpStore || in.Op == OpNoop || in.Op == OpRaise || in.Op == OpCall || in.Blocks() != nil
}

func (p *printer) layOutBlocks(in *Instruction) {
	p.write(in.Head())
	p.indent++
	separator := "("
	for _, block := range in.Blocks() {
		p.write(separator)
		p.line("")
		p.layOut(block)
		separator = ","
	}
	p.indent--
	p.write(")")
}
