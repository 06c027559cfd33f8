// Package bigstep is Tiny's big-step semantics.
package bigstep

import (
	"slices"

	"denote/denote/evidence"
	"denote/denote/internal/integer"
	"denote/denote/tiny/internal/core"
	syntax "denote/syntax/tiny"
)

// Big-step semantics: ⟨e, E⟩ ⇓ v, ⟨i, E⟩ ⇓ E′ and ⟨p, E⟩ ⇓ E′.
// A method derives the judgement for its construct, and leaves E′ in env.
// An error means that there is no derivation, or that a limit cut it short.
type bigstep struct {
	env *core.Env
	log derivationLog
}

// Run derives ⟨p, E⟩ ⇓ E′, into log unless that is nil.
func Run(p syntax.Block, env *core.Env, log *evidence.Derivation) error {
	return bigstep{env, derivationLog{log, env}}.program(p)
}

func (b bigstep) expr(e syntax.Expr) (core.Value, error) {
	switch e := e.(type) {
	case *syntax.Number:
		return b.numeral(e), nil
	case *syntax.Variable:
		return b.variable(e)
	default:
		return b.apply(e.(*syntax.Apply))
	}
}

// number is a premise ⟨e, E⟩ ⇓ n, which a function does not satisfy.
func (b bigstep) number(e syntax.Expr) (integer.Int, error) {
	v, err := b.expr(e)
	if err == nil && v.Function != 0 {
		err = b.env.NotNumber(e)
	}
	return v.Number, err
}

// [number] ⟨n, E⟩ ⇓ n
func (b bigstep) numeral(n *syntax.Number) core.Value {
	b.log.beginExpr("number", n)
	return b.log.gives(core.Value{Number: integer.FromBig(n.Value)})
}

// [variable] ⟨x, E⟩ ⇓ E(x)
func (b bigstep) variable(x *syntax.Variable) (core.Value, error) {
	b.log.beginExpr("variable", x)
	if c := b.env.Cell(x.Name); c.Bound {
		return b.log.gives(c.Value), nil
	}
	return core.Value{}, b.env.Unbound(x)
}

// [apply] ⟨x(e₁, e₂), E⟩ ⇓ f(n₁, n₂) if ⟨x, E⟩ ⇓ f, ⟨e₁, E⟩ ⇓ n₁ and ⟨e₂, E⟩ ⇓ n₂.
// The loops go down e₁ and back up, since it may be a chain of any length.
func (b bigstep) apply(e *syntax.Apply) (core.Value, error) {
	first, chain := e.Chain()
	functions := make([]core.Function, len(chain))
	for i, link := range slices.Backward(chain) {
		b.log.beginExpr("apply", link)
		f, err := b.variable(&link.Op)
		if err != nil {
			return core.Value{}, err
		} else if f.Function == 0 {
			return core.Value{}, b.env.NotFunction(&link.Op)
		}
		functions[i] = f.Function
	}
	n1, err := b.number(first)
	if err != nil {
		return core.Value{}, err
	}
	for i, link := range chain {
		n2, err := b.number(link.Right)
		if err != nil {
			return core.Value{}, err
		}
		if n1, err = b.env.Call(functions[i], n1, n2, link); err != nil {
			return core.Value{}, err
		}
		b.log.gives(core.Value{Number: n1})
	}
	return core.Value{Number: n1}, nil
}

func (b bigstep) instr(i syntax.Instr) error {
	if assign, ok := i.(*syntax.Assign); ok {
		return b.assign(assign)
	}
	return b.while(i.(*syntax.While))
}

// [assign] ⟨x = e, E⟩ ⇓ E[x := v] if ⟨e, E⟩ ⇓ v
func (b bigstep) assign(i *syntax.Assign) error {
	depth := b.log.Depth()
	b.log.beginInstr("assign", i)
	v, err := b.expr(i.Value)
	if err == nil {
		err = b.env.Update(b.env.Cell(i.Name), v)
	}
	return b.log.leaves(depth, err)
}

// [while-false] ⟨while (e) {p}, E⟩ ⇓ E if ⟨e, E⟩ ⇓ 0
// [while-true]  ⟨while (e) {p}, E₁⟩ ⇓ E₃ if ⟨e, E₁⟩ ⇓ n ≠ 0, ⟨p, E₁⟩ ⇓ E₂ and ⟨while (e) {p}, E₂⟩ ⇓ E₃
func (b bigstep) while(i *syntax.While) error {
	for depth := b.log.Depth(); ; {
		b.log.beginInstr("while", i)
		n, err := b.number(i.Cond)
		if err == nil {
			err = b.env.Meter.Step()
		}
		if err != nil {
			return err
		}
		if n.Sign() == 0 {
			b.log.Rule("while-false")
			return b.log.leaves(depth, nil)
		}
		b.log.Rule("while-true")
		if err := b.program(i.Body); err != nil {
			return err
		}
	}
}

// [nil]  ⟨[], E⟩ ⇓ E
// [cons] ⟨i :: p, E₁⟩ ⇓ E₃ if ⟨i, E₁⟩ ⇓ E₂ and ⟨p, E₂⟩ ⇓ E₃
func (b bigstep) program(p syntax.Block) error {
	depth := b.log.Depth()
	for ; len(p) > 0; p = p[1:] {
		b.log.beginProgram("cons", p)
		if err := b.instr(p[0]); err != nil {
			return err
		}
	}
	b.log.beginProgram("nil", p)
	return b.log.leaves(depth, nil)
}
