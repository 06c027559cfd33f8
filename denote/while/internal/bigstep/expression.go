package bigstep

import (
	"denote/denote/evidence"
	"denote/denote/internal/integer"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// Expression returns A⟦a⟧s or B⟦b⟧s, as text. Its record has a judgement for
// each use of an equation, over those that the equation's right side asks for.
func Expression(s *core.State, e syntax.Node) (string, error) {
	value, err := expressions{s, newLog(s)}.derive(e)
	if n, ok := value.(*syntax.Num); ok && err == nil {
		return n.Value.String(), nil
	}
	t, _ := value.(*syntax.Bool)
	return core.Truth(t != nil && t.Value), err
}

type expressions struct {
	s   *core.State
	log log
}

// derive returns the value of e, as a numeral or a truth value.
func (x expressions) derive(e syntax.Node) (value syntax.Node, err error) {
	if !x.log.On() {
		return x.value(e)
	}
	function := "A"
	if _, ok := e.(syntax.Bexp); ok {
		function = "B"
	}
	x.log.Begin(e.Span(), evidence.Notation(function+"⟦"), evidence.Code(x.s.Log.Text(e)), evidence.Notation("⟧"), x.s.Part())
	if e, err = x.operands(e); err == nil {
		value, err = x.value(e)
	}
	var result string
	switch v := value.(type) {
	case *syntax.Num:
		result = integer.FromBig(v.Value).Brief()
	case *syntax.Bool:
		result = core.Truth(v.Value)
	}
	if raised := core.Raised(err); raised != nil {
		result = "raised " + raised.Name
	}
	if !core.NoResult(err) {
		x.log.End(evidence.Notation(" = "), evidence.Value(result))
	}
	return value, err
}

func (x expressions) value(e syntax.Node) (syntax.Node, error) {
	if a, ok := e.(syntax.Aexp); ok {
		v, err := x.s.Aexp(a)
		return &syntax.Num{Value: v.Big()}, err
	}
	t, err := x.s.Bexp(e.(syntax.Bexp))
	return &syntax.Bool{Value: t}, err
}

// operands names the equation of e, and returns e with values for its operands.
func (x expressions) operands(e syntax.Node) (_ syntax.Node, err error) {
	of := func(operand syntax.Node, instead syntax.Node) syntax.Node {
		if err == nil {
			if operand, err = x.derive(operand); err == nil {
				return operand
			}
		}
		return instead
	}
	a := func(operand syntax.Aexp) syntax.Aexp { return of(operand, operand).(syntax.Aexp) }
	b := func(operand syntax.Bexp) syntax.Bexp { return of(operand, operand).(syntax.Bexp) }
	switch n := e.(type) {
	case *syntax.Num:
		x.log.Rule("numeral")
	case *syntax.Var:
		x.log.Rule("variable")
	case *syntax.Bool:
		x.log.Rule(syntax.Format(n))
	case *syntax.Neg:
		x.log.Rule("minus")
		e = &syntax.Neg{At: n.At, Operand: a(n.Operand)}
	case *syntax.Arith:
		x.log.Rule(string(n.Op))
		e = &syntax.Arith{At: n.At, Op: n.Op, Left: a(n.Left), Right: a(n.Right)}
	case *syntax.Let:
		x.log.Rule("let")
		if v, ok := a(n.Value).(*syntax.Num); ok && err == nil {
			x.s.Shadow(x.s.Cell(n.Name), integer.FromBig(v.Value))
			e = a(n.Body)
			x.s.Unshadow()
		}
	case *syntax.Compare:
		x.log.Rule(string(n.Op))
		e = &syntax.Compare{At: n.At, Op: n.Op, Left: a(n.Left), Right: a(n.Right)}
	case *syntax.Not:
		x.log.Rule("not")
		e = &syntax.Not{At: n.At, Operand: b(n.Operand)}
	case *syntax.Logic:
		x.log.Rule(string(n.Op))
		e = &syntax.Logic{At: n.At, Op: n.Op, Left: b(n.Left), Right: b(n.Right)}
	}
	return e, err
}
