package lpeg

import (
	"cmp"
	"math"

	"denote/denote/internal/lib"
	"denote/values"
)

// An object is a pattern as Lua holds it.
type object struct {
	values.Userdata
	*pattern
	program *program // once it has been matched
}

// References visits the Lua values in the pattern, for the collector.
func (o *object) References(visit func(values.Value)) int {
	o.constants.each(visit)
	return int(o.size) * bytesPerNode
}

func asObject(v values.Value) *object {
	if u := v.Userdata(); u != nil {
		o, _ := u.Data.(*object)
		return o
	}
	return nil
}

func (m *module) wrap(p *pattern) values.Value {
	o := &object{pattern: p}
	o.Userdata = values.Userdata{Data: o, Meta: m.meta, Env: m.rt.Globals}
	return o.Value()
}

func (m *module) ruleName(name values.Value) string {
	if lib.IsText(name) {
		return m.rt.Text(name)
	}
	return "(a " + name.Type().String() + ")"
}

// arguments also reads patterns, and builds those that can be at fault.
// After a fault it gives some pattern all the same.
type arguments struct {
	lib.Arguments
	*module
	nodes int // that this call has worked on
}

func (m *module) arguments(args []values.Value) *arguments {
	a := &arguments{module: m}
	a.Start(m.rt, args)
	return a
}

func (a *arguments) pattern(n int) *pattern {
	p := a.convert(a.At(n))
	if p == nil {
		a.Mismatch(n, typeName)
		return empty()
	}
	return p
}

func (a *arguments) object(n int) *object {
	if o := asObject(a.At(n)); o != nil {
		return o
	}
	return &object{pattern: a.pattern(n)}
}

// result returns p as a Lua value, which is an argument if that is the same pattern.
func (a *arguments) result(p *pattern) values.Value {
	for n := 1; n <= 2; n++ {
		if o := asObject(a.At(n)); o != nil && o.pattern == p {
			return o.Value()
		}
	}
	if excess := p.excess(); excess != "" {
		a.Fail(excess)
	}
	return a.wrap(p)
}

// convert is P(v), or nil if v stands for no pattern.
func (a *arguments) convert(v values.Value) *pattern {
	switch v.Type() {
	case values.TypeString:
		return literal(v.Str())
	case values.TypeNumber:
		return anyBytes(int(max(min(a.integer(v), values.MaxString), -values.MaxString)))
	case values.TypeBoolean:
		if v.Truth() {
			return empty()
		}
		return oneOf(charset{})
	case values.TypeTable:
		return a.grammar(v.Table())
	case values.TypeFunction:
		return captured(captureMatchTime, empty(), v)
	}
	if o := asObject(v); o != nil {
		return o.pattern
	}
	return nil
}

// grammar reads a table of rules, whose first item is the initial rule or its name.
func (a *arguments) grammar(t *values.Table) *pattern {
	one := a.rt.Whole(1)
	name, body := one, t.GetInt(1)
	if lib.IsText(body) && a.Err == nil {
		name = body
		body, a.Err = a.rt.Evaluator.Index(t.Value(), name)
	}
	if body.IsNil() {
		a.Fail("grammar has no initial rule")
	} else if asObject(body) == nil {
		a.Fail("initial rule '" + a.ruleName(name) + "' is not a pattern")
	}
	if a.Err != nil {
		return empty()
	}
	g := a.newGrammar()
	g.add(name, asObject(body).pattern)
	for k, v := range t.All {
		if values.Equal(k, one) || values.Equal(k, name) {
			continue
		} else if asObject(v) == nil {
			a.Fail("rule '" + a.ruleName(k) + "' is not a pattern")
			return empty()
		} else if g.add(k, asObject(v).pattern); len(g.rules) > maxRules {
			break
		}
	}
	return a.closed(g)
}

func (a *arguments) closed(g *grammar) *pattern {
	p, err := g.close()
	if err != nil {
		a.Fail(err.Error())
		return empty()
	}
	a.worked(int(p.size))
	return p
}

// worked counts some nodes against the limits, and reports whether there is still no fault.
func (a *arguments) worked(nodes int) bool {
	if a.nodes += min(nodes, maxSize+1); a.nodes > maxSize {
		a.nodes = maxSize
		a.Fail(tooLarge)
	} else if a.Err == nil {
		a.Err = cmp.Or(a.rt.Reserve(a.nodes*bytesPerNode), a.rt.Spend(nodes))
	}
	return a.Err == nil
}

// repeated is p^n.
func (a *arguments) repeated(p *pattern, n int) *pattern {
	if n < 0 {
		if n = -max(n, -maxHeight); !a.worked(4 * n) {
			return p
		}
		return atMost(p, n)
	} else if p.nullable {
		a.Fail("loop body may accept empty string")
	}
	return atLeast(p, n)
}

// divided is p / v.
func (a *arguments) divided(p *pattern, v values.Value) *pattern {
	switch v.Type() {
	case values.TypeString:
		return captured(captureString, p, v)
	case values.TypeNumber:
		n := a.integer(v)
		a.Check(0 <= n && n <= math.MaxInt16, 1, "invalid number")
		return indexed(captureNumber, p, int(n))
	case values.TypeTable:
		return captured(captureQuery, p, v)
	case values.TypeFunction:
		return captured(captureFunction, p, v)
	}
	a.Fail("unexpected " + v.Type().String() + " as 2nd operand to LPeg '/'")
	return p
}
