package verify

import (
	"errors"
	"strings"

	"denote/denote/while"
	"denote/denote/while/verify/internal/notation"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// facts checks what is said on the side: equations between states, and the values of expressions.
func (c *checker) facts() error {
	for _, sides := range c.Equal {
		if how := c.difference(sides[1], c.valuesOf(sides[0], nil)); how != "" {
			return c.wrong(sides[1].Pos, nil, "these states are not equal: %s", how)
		}
	}
	for i := range c.Facts {
		f := c.Facts[i]
		if len(c.Configs) == 0 { // they are a tree, whose leaves come last
			f = c.Facts[len(c.Facts)-1-i]
		}
		if err := c.fact(f); err != nil {
			return err
		}
		if len(c.Configs) == 0 {
			c.result.Correct++
		}
	}
	return nil
}

// fact passes over one whose expression or state is not all there, and one about a variable that has a location.
func (c *checker) fact(f notation.Fact) error {
	const answer = "#answer"
	if strings.Contains(f.Expression, "…") || f.State.Partial || len(c.Configs) > 0 && strings.Contains(c.File.Text, "ℓ") {
		return nil
	}
	e, err := syntax.ParseExpr(source.New("", f.Expression))
	if unread, ok := errors.AsType[*source.Error](err); ok {
		return c.File.Errorf(f.Pos, "the expression here cannot be read: %s", unread.Message)
	}
	var probe syntax.Stmt
	if b, ok := e.(syntax.Bexp); ok {
		probe = &syntax.If{Cond: b, Then: &syntax.Raise{Exception: "tt"}, Else: &syntax.Raise{Exception: "ff"}}
	} else {
		probe = &syntax.Assign{Name: answer, Value: e.(syntax.Aexp)}
	}
	result, err := while.Run(c.ctx, &syntax.Program{Body: probe}, while.Options{State: c.valuesOf(f.State, nil), Limits: limits()})
	var value string
	switch exception, raised := errors.AsType[*while.Exception](err); {
	case f.State.Base != "" && c.State == nil && len(result.Unset) > 0:
		if len(c.Configs) > 0 {
			return nil // its state is a name for whichever is at hand
		}
		return c.File.Errorf(f.Pos, "%s is read, but nothing says what %s gives it", result.Unset[0], f.State.Base)
	case raised && exception.Name == syntax.DivByZero:
		value = "raised " + exception.Name
	case raised:
		value = exception.Name
	case err != nil:
		return err
	default:
		value = result.State[answer].String()
	}
	if value != f.Value {
		return c.wrong(f.Pos, nil, "the value of %s in %s is %s, not %s", syntax.Abbreviate(e, shownCode), showState(f.State.Values), value, f.Value)
	}
	return nil
}
