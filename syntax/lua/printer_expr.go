package lua

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

// exprsAfter writes lead and a list, or nothing if the list is empty.
func (p *printer) exprsAfter(lead string, list ...Expr) {
	for _, e := range list {
		p.write(lead)
		p.expr(e)
		lead = ", "
	}
}

func (p *printer) expr(e Expr) {
	var room [8]Expr
	chain := room[:0]
	for ; e != nil; e = Spine(e) {
		if chain = append(chain, e); enclosesSpine(e) {
			p.write("(")
		}
	}
	for _, link := range slices.Backward(chain) {
		if enclosesSpine(link) {
			p.write(")")
		}
		p.link(link)
	}
}

// enclosesSpine reports whether the Spine of e needs parentheses.
func enclosesSpine(e Expr) bool {
	if b, ok := e.(*Binary); ok {
		op := topOperator(b.Left)
		return op != 0 && operators[op].right < operators[b.Op].left
	}
	return Spine(e) != nil && !isPrefix(Spine(e))
}

// topOperator returns the operator that the text of e is made with, or 0.
func topOperator(e Expr) Op {
	switch e := e.(type) {
	case *Binary:
		return e.Op
	case *Unary:
		return e.Op
	case *Number:
		if math.Signbit(e.Value) && !math.IsNaN(e.Value) {
			return Neg
		}
	}
	return 0
}

// isPrefix reports whether e can be indexed or called without parentheses.
func isPrefix(e Expr) bool {
	switch e.(type) {
	case *Name, *Index, *Call, *MethodCall, *Paren:
		return true
	}
	return false
}

// link writes all of e but its Spine.
func (p *printer) link(e Expr) {
	switch e := e.(type) {
	case *Nil:
		p.write("nil")
	case *Bool:
		p.write(strconv.FormatBool(e.Value))
	case *Integer:
		p.write(integerNumeral(e.Value))
	case *Number:
		text := numeral(e.Value)
		if p.write(text); p.integers && !strings.ContainsAny(text, ".e/") {
			p.write(".0")
		}
	case *String:
		p.write(Quote(e.Value))
	case *Vararg:
		p.write("...")
	case *Name:
		p.write(e.Name)
	case *Index:
		p.key(".", e.Key)
	case *Call:
		p.parenthesised(e.Args...)
	case *MethodCall:
		p.write(":", e.Method)
		p.parenthesised(e.Args...)
	case *Paren:
		p.parenthesised(e.Inner)
	case *Unary:
		p.write(e.Op.String())
		if e.Op == Not || e.Op == Neg && topOperator(e.Operand) == Neg {
			p.write(" ")
		}
		p.rightOperand(e.Op, e.Operand)
	case *Binary:
		p.write(" ", e.Op.String(), " ")
		p.rightOperand(e.Op, e.Right)
	case *Table:
		p.table(e)
	case *Function:
		p.write("function")
		p.function(e, e.Params)
	}
}

func (p *printer) parenthesised(list ...Expr) {
	p.write("(")
	p.exprsAfter("", list...)
	p.write(")")
}

func (p *printer) rightOperand(op Op, e Expr) {
	if b, ok := e.(*Binary); ok && operators[b.Op].left <= operators[op].right {
		p.parenthesised(e)
	} else {
		p.expr(e)
	}
}

// keyName returns the name that key can be written as.
func keyName(key Expr) (string, bool) {
	if s, ok := key.(*String); ok {
		return s.Value, IsName(s.Value)
	}
	return "", false
}

// key writes a key as dot and a name if it can, and otherwise in brackets.
func (p *printer) key(dot string, key Expr) {
	if name, ok := keyName(key); ok && (name != "goto" || !p.revised) {
		p.write(dot, name)
		return
	}
	p.exprsAfter("[", key)
	p.write("]")
}

func (p *printer) table(t *Table) {
	p.write("{")
	for i, f := range t.Fields {
		if i > 0 {
			p.write(", ")
		}
		if f.Key != nil {
			p.key("", f.Key)
			p.write(" = ")
		}
		p.expr(f.Value)
	}
	p.write("}")
}
