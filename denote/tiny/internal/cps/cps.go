// Package cps is Tiny's continuation semantics.
package cps

import (
	"slices"

	"denote/denote/evidence"
	"denote/denote/internal/integer"
	"denote/denote/tiny/internal/core"
	syntax "denote/syntax/tiny"
)

// Continuation semantics: I : Instr → Cont → Cont.
// A method returns the meaning of its construct. That is applied once, before
// the run, and what runs is the resulting graph of continuations.
type cps struct {
	env *core.Env
	log traceLog
}

// A cont is the rest of the program. Go has no tail calls, so it does one step
// and returns the continuation that it would call, or nil to end the run.
type cont func(*thread) cont

// An instr is the meaning of an instruction or of a list of them.
type instr func(k, errcont cont) cont

// An expr is the meaning of an expression. If it fails, the thread has the error.
type expr func(*thread) core.Value

// A thread is the environment, and the error on its way to errcont.
type thread struct {
	*core.Env
	err error
}

// fail keeps the first error: what is evaluated after it does not count.
func (t *thread) fail(err error) {
	if t.err == nil {
		t.err = err
	}
}

// Run applies the program's meaning to the continuation that stops, and then to the environment.
func Run(p syntax.Block, env *core.Env, log *evidence.Trace) error {
	c := cps{env, newLog(log, env)}
	t, stop := &thread{Env: c.env}, func(*thread) cont { return nil }
	for k := c.program(p)(c.log.starts(nil, stop), stop); k != nil; {
		k = k(t)
	}
	return t.err
}

func (c cps) expr(e syntax.Expr) expr {
	switch e := e.(type) {
	case *syntax.Number:
		return c.numeral(e)
	case *syntax.Variable:
		return c.variable(e)
	default:
		return c.apply(e.(*syntax.Apply))
	}
}

// number is E⟦e⟧ where only a number will do.
func (c cps) number(e syntax.Expr) expr {
	meaning := c.expr(e)
	if _, mayBeFunction := e.(*syntax.Variable); !mayBeFunction {
		return meaning
	}
	return func(t *thread) core.Value {
		v := meaning(t)
		if v.Function != 0 {
			t.fail(t.NotNumber(e))
		}
		return v
	}
}

// E⟦n⟧ E = n
func (c cps) numeral(n *syntax.Number) expr {
	v := core.Value{Number: integer.FromBig(n.Value)}
	return func(*thread) core.Value { return v }
}

// E⟦x⟧ E = E(x)
func (c cps) variable(x *syntax.Variable) expr {
	cell := c.env.Cell(x.Name)
	return func(t *thread) core.Value {
		if !cell.Bound {
			t.fail(t.Unbound(x))
		}
		return cell.Value
	}
}

// E⟦x(e₁, e₂)⟧ E = E(x)(E⟦e₁⟧ E, E⟦e₂⟧ E)
// The loops go down e₁ and back up, since it may be a chain of any length.
func (c cps) apply(e *syntax.Apply) expr {
	leftmost, chain := e.Chain()
	first, operators, rights := c.number(leftmost), make([]expr, len(chain)), make([]expr, len(chain))
	for i, link := range chain {
		operators[i], rights[i] = c.variable(&link.Op), c.number(link.Right)
	}
	functions := make([]core.Function, len(chain))
	return func(t *thread) core.Value {
		for i, operator := range slices.Backward(operators) {
			if functions[i] = operator(t).Function; functions[i] == 0 {
				t.fail(t.NotFunction(&chain[i].Op))
			}
		}
		left := first(t).Number
		for i := 0; i < len(chain) && t.err == nil; i++ {
			if right := rights[i](t).Number; t.err == nil {
				left, t.err = t.Call(functions[i], left, right, chain[i])
			}
		}
		return core.Value{Number: left}
	}
}

func (c cps) instr(i syntax.Instr) instr {
	if assign, ok := i.(*syntax.Assign); ok {
		return c.assign(assign)
	}
	return c.while(i.(*syntax.While))
}

// I⟦x = e⟧ k E = k (E[x := E⟦e⟧ E])
func (c cps) assign(i *syntax.Assign) instr {
	x, e := c.env.Cell(i.Name), c.expr(i.Value)
	return func(k, errcont cont) cont {
		k, errcont = c.log.took(i, evidence.Next, "", k), c.log.took(i, evidence.Error, "", errcont)
		return c.log.starts(i, func(t *thread) cont {
			if v := e(t); t.err == nil {
				t.err = t.Update(x, v)
			}
			if t.err != nil {
				return errcont
			}
			return k
		})
	}
}

// I⟦while (e) {p}⟧ k = FIX λg. λE. if E⟦e⟧ E ≠ 0 then P⟦p⟧ g E else k E
func (c cps) while(i *syntax.While) instr {
	e, body := c.number(i.Cond), c.program(i.Body)
	return func(k, errcont cont) cont {
		var turn cont // the fixed point is tied through this variable
		exit, fail := c.log.took(i, evidence.Next, "false", k), c.log.took(i, evidence.Error, "", errcont)
		g := func(t *thread) cont {
			n := e(t).Number
			if t.err == nil {
				t.err = t.Meter.Step()
			}
			switch {
			case t.err != nil:
				return fail
			case n.Sign() != 0:
				return turn
			}
			return exit
		}
		turn = c.log.took(i, evidence.Next, "true", body(g, errcont))
		return c.log.starts(i, g)
	}
}

// P⟦[]⟧ k = k
// P⟦i :: p⟧ k = I⟦i⟧ (P⟦p⟧ k)
func (c cps) program(p syntax.Block) instr {
	meanings := make([]instr, len(p))
	for n, i := range p {
		meanings[n] = c.instr(i)
	}
	return func(k, errcont cont) cont {
		for _, meaning := range slices.Backward(meanings) {
			k = meaning(k, errcont)
		}
		return k
	}
}
