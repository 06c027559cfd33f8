// Package machine is the abstract machine and its code generator. machine.go and
// codegen.go have the core of While and Exc; each extension has a file beside
// them, with both its code and its instructions.
package machine

import (
	"fmt"
	"slices"

	"denote/denote/internal/integer"
	"denote/denote/while/internal/core"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// The abstract machine: ⟨c, e, s⟩ ▷ ⟨c′, e′, s′⟩.
type machine struct {
	code  []syntax.Code // c in pieces, none empty, the first last: so c₁ : c copies nothing
	stack []item        // e, the top last
	s     *core.State
	last  *syntax.Instruction // the one that ran last

	unfoldings map[*syntax.Instruction]syntax.Code // the BRANCH of each LOOP, the CATCH of each TRY, and so on
	loopExits  map[*syntax.Instruction]bool        // the NOOPs of those BRANCHes, which count as no step
	weighed    int                                 // the length of the stack when its size was last checked

	procedures numbering[*syntax.Instruction] // the PROCs that have run
	pieces     numbering[*syntax.Instruction] // the heads of those that Control has met
	shown      int                            // configurations, so far
}

// An item of the stack is an integer z or a truth value t.
type item struct {
	z    integer.Int
	t    bool
	sort sort
}

const itemBytes = 24

type sort uint8

const (
	anInteger sort = iota
	aTruthValue
)

func number(z integer.Int) item { return item{z: z} }
func truth(t bool) item         { return item{t: t, sort: aTruthValue} }

func (i item) String() string {
	if i.sort == aTruthValue {
		return core.Truth(i.t)
	}
	return i.z.String()
}

// A Stuck is the error of a machine that has code left but no transition.
// The code of a While program never gets stuck.
type Stuck struct {
	Span          source.Span // of the instruction
	Reason        string
	Configuration string
}

func (e *Stuck) Error() string {
	return fmt.Sprintf("the machine is stuck: %s, in %s", e.Reason, e.Configuration)
}

// step makes the transition of an instruction that has been taken off the code.
func (m *machine) step(in *syntax.Instruction) error {
	switch in.Op {
	// ⟨PUSH-n : c, e, s⟩ ▷ ⟨c, N⟦n⟧ : e, s⟩
	case syntax.OpPush:
		m.push(number(integer.FromBig(in.Number)))

	// ⟨FETCH-x : c, e, s⟩ ▷ ⟨c, s(x) : e, s⟩
	case syntax.OpFetch:
		m.push(number(m.s.Cell(in.Name).Get()))

	// ⟨STORE-x : c, z : e, s⟩ ▷ ⟨c, e, s[x ↦ z]⟩
	case syntax.OpStore:
		return m.s.Update(m.s.Cell(in.Name), m.pop().z)

	// ⟨ADD : c, z₁ : z₂ : e, s⟩ ▷ ⟨c, (z₁ + z₂) : e, s⟩, and so for the rest
	case syntax.OpAdd:
		return m.arith(integer.Add, in)
	case syntax.OpSub:
		return m.arith(integer.Sub, in)
	case syntax.OpMult:
		return m.arith(integer.Mul, in)
	case syntax.OpDiv:
		return m.arith(integer.Div, in)
	case syntax.OpMod:
		return m.arith(integer.Mod, in)

	// ⟨PICK-i : c, v₀ : … : vᵢ : e, s⟩ ▷ ⟨c, vᵢ : v₀ : … : vᵢ : e, s⟩
	case syntax.OpPick:
		m.push(m.item(in.Index))

	// ⟨SLIDE : c, v₀ : v₁ : e, s⟩ ▷ ⟨c, v₀ : e, s⟩
	case syntax.OpSlide:
		top, _ := m.pop(), m.pop()
		m.push(top)

	// ⟨TRUE : c, e, s⟩ ▷ ⟨c, tt : e, s⟩, ⟨FALSE : c, e, s⟩ ▷ ⟨c, ff : e, s⟩
	case syntax.OpTrue, syntax.OpFalse:
		m.push(truth(in.Op == syntax.OpTrue))

	// ⟨EQ : c, z₁ : z₂ : e, s⟩ ▷ ⟨c, (z₁ = z₂) : e, s⟩
	case syntax.OpEq:
		m.push(truth(m.pop().z.Cmp(m.pop().z) == 0))

	// ⟨LE : c, z₁ : z₂ : e, s⟩ ▷ ⟨c, (z₁ ≤ z₂) : e, s⟩
	case syntax.OpLe:
		m.push(truth(m.pop().z.Cmp(m.pop().z) <= 0))

	// ⟨AND : c, t₁ : t₂ : e, s⟩ ▷ ⟨c, (t₁ ∧ t₂) : e, s⟩
	case syntax.OpAnd:
		t1, t2 := m.pop().t, m.pop().t
		m.push(truth(t1 && t2))
		return m.s.Tick()

	// ⟨NEG : c, t : e, s⟩ ▷ ⟨c, ¬t : e, s⟩
	case syntax.OpNeg:
		m.push(truth(!m.pop().t))

	// ⟨NOOP : c, e, s⟩ ▷ ⟨c, e, s⟩
	case syntax.OpNoop:
		if !m.loopExits[in] {
			return m.s.Step()
		}

	// ⟨BRANCH(c₁, c₂) : c, t : e, s⟩ ▷ ⟨c₁ : c, e, s⟩ if t = tt; ▷ ⟨c₂ : c, e, s⟩ if t = ff
	case syntax.OpBranch:
		if m.pop().t {
			m.prepend(in.First)
		} else {
			m.prepend(in.Second)
		}
		return m.branched()

	// ⟨LOOP(c₁, c₂) : c, e, s⟩ ▷ ⟨c₁ : BRANCH(c₂ : LOOP(c₁, c₂), NOOP) : c, e, s⟩
	// ⟨TRY-x(c₁, c₂) : c, e, s⟩ ▷ ⟨c₁ : CATCH-x(c₂) : c, e, s⟩
	case syntax.OpLoop, syntax.OpTry:
		m.prepend(m.unfold(in))
		m.prepend(in.First)

	// ⟨CATCH-x(c₂) : c, e, s⟩ ▷ ⟨c, e, s⟩
	case syntax.OpCatch:

	// ⟨RAISE-x : c′ : CATCH-x(c₂) : c, e, s⟩ ▷ ⟨c₂ : c, ε, s⟩, if c′ has no CATCH-x; see unwind
	case syntax.OpRaise:
		return m.s.Raise(in.Name, in.Span())

	case syntax.OpAbort, syntax.OpAssert, syntax.OpAssume:
		return m.halt(in)
	case syntax.OpChoose:
		return m.choose(in)
	case syntax.OpLocal, syntax.OpRestore, syntax.OpProc, syntax.OpForget, syntax.OpCall:
		return m.scoped(in)

	default:
		return &Stuck{in.Span(), "there is no instruction " + in.Head(), m.describe()}
	}
	return nil
}

// arith replaces z₁ : z₂ by z₁ op z₂. A zero divisor acts as RAISE-div_by_zero.
func (m *machine) arith(op integer.Op, in *syntax.Instruction) error {
	z, err := m.s.Apply(op, m.pop().z, m.pop().z, in.At)
	m.push(number(z))
	return err
}

// unfold returns the instruction that another leaves after the code that it runs first.
func (m *machine) unfold(in *syntax.Instruction) syntax.Code {
	code := m.unfoldings[in]
	if code != nil {
		return code
	}
	switch in.Op {
	case syntax.OpTry:
		code = syntax.Code{{At: in.At, Op: syntax.OpCatch, Name: in.Name, Second: in.Second}}
	case syntax.OpLocal:
		code = syntax.Code{{At: in.At, Op: syntax.OpRestore, Name: in.Name}}
	case syntax.OpProc:
		code = syntax.Code{{At: in.At, Op: syntax.OpForget, Name: in.Name}}
	default:
		again, exit := append(slices.Clip(in.Second), in), &syntax.Instruction{At: in.At, Op: syntax.OpNoop}
		code = syntax.Code{{At: in.At, Op: syntax.OpBranch, First: again, Second: syntax.Code{exit}}}
		m.loopExits[exit] = true
	}
	m.unfoldings[in] = code
	return code
}

// unwind drops the stack, and the code up to the CATCH for e, which is a piece of
// its own. So is each RESTORE and FORGET, and it runs those on the way.
func (m *machine) unwind(e *core.Exception) error {
	m.stack = m.stack[:0]
	for len(m.code) > 0 {
		in := m.code[len(m.code)-1][0]
		m.code = m.code[:len(m.code)-1]
		if in.Op == syntax.OpRestore || in.Op == syntax.OpForget {
			m.s.Unshadow()
		}
		if in.Op == syntax.OpCatch && (in.Name == e.Name || in.Name == "") {
			m.prepend(in.Second)
			return nil
		}
	}
	return e
}

// branched counts the step of a BRANCH or a CALL. Only they can make the stack outgrow
// the code, so this is also where the stack is held to the memory limit.
func (m *machine) branched() error {
	if len(m.stack) > m.weighed+m.weighed/4 {
		m.weighed = len(m.stack)
		bytes := int64(cap(m.stack)) * itemBytes
		for _, i := range m.stack {
			bytes += i.z.Size()
		}
		if err := m.s.Hold(bytes); err != nil {
			return err
		}
	}
	return m.s.Step()
}

// lacks returns what an instruction needs on the stack, if that is not there.
func (m *machine) lacks(in *syntax.Instruction) string {
	has := func(n int, s sort) bool { return len(m.stack) >= n && m.item(0).sort == s && m.item(n-1).sort == s }
	unless := func(ok bool, needs string) string {
		if ok {
			return ""
		}
		return needs
	}
	switch in.Op {
	case syntax.OpStore, syntax.OpLocal:
		return unless(has(1, anInteger), "an integer")
	case syntax.OpAdd, syntax.OpSub, syntax.OpMult, syntax.OpDiv, syntax.OpMod, syntax.OpEq, syntax.OpLe:
		return unless(has(2, anInteger), "two integers")
	case syntax.OpNeg, syntax.OpBranch, syntax.OpAssert, syntax.OpAssume:
		return unless(has(1, aTruthValue), "a truth value")
	case syntax.OpAnd:
		return unless(has(2, aTruthValue), "two truth values")
	case syntax.OpSlide:
		return unless(len(m.stack) >= 2, "two items")
	case syntax.OpPick:
		return unless(0 <= in.Index && in.Index < len(m.stack), "more items")
	}
	return ""
}

func (m *machine) prepend(code syntax.Code) {
	if len(code) > 0 {
		m.code = append(m.code, code)
	}
}

// advance takes the first instruction off the code.
func (m *machine) advance() {
	last := len(m.code) - 1
	if m.code[last] = m.code[last][1:]; len(m.code[last]) == 0 {
		m.code = m.code[:last]
	}
}

// item returns the item that lies under i others.
func (m *machine) item(i int) item { return m.stack[len(m.stack)-1-i] }

func (m *machine) push(i item) { m.stack = append(m.stack, i) }

func (m *machine) pop() item {
	top := m.item(0)
	m.stack = m.stack[:len(m.stack)-1]
	return top
}
