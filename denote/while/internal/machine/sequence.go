package machine

import (
	"errors"
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/denote/internal/integer"
	"denote/denote/while/internal/core"
	"denote/denote/while/internal/explore"
	syntax "denote/syntax/while"
)

// Run follows the computation sequence of ⟨code, ε, s⟩, with the choices that
// s.Oracle makes. It returns the last stack, top first.
func Run(s *core.State, code syntax.Code) (stack []string, err error) {
	q, m := s.Log.NewSequence("▷"), Start(s, code)
	if q != nil {
		list(q, code, 0)
	}
	if len(code) == 0 {
		q.Start(m.Config()...)
		return nil, nil
	}
	if err = core.Follow(m, s, q); err != nil {
		return nil, err
	}
	return m.Stack(), nil
}

// All returns the outcomes of every computation sequence of ⟨code, ε, s⟩, where code is not empty.
func All(s *core.State, code syntax.Code) ([]explore.Outcome, error) {
	return explore.All(Start(s, code), s, "▷")
}

// A Configuration is ⟨c, e, s⟩. It is a core.Stepwise.
type Configuration struct{ machine }

// Start returns ⟨code, ε, s⟩.
func Start(s *core.State, code syntax.Code) *Configuration {
	c := &Configuration{machine{s: s, unfoldings: map[*syntax.Instruction]syntax.Code{}, loopExits: map[*syntax.Instruction]bool{}}}
	c.prepend(code)
	return c
}

// Step makes a transition. The error may also be a *Stuck.
func (m *Configuration) Step() (done bool, err error) {
	last := len(m.code) - 1
	first := m.code[last]
	in := first[0]
	if needs := m.lacks(in); needs != "" {
		return true, &Stuck{in.Span(), in.Head() + " needs " + needs + " on the stack", m.describe()}
	}
	m.advance()
	m.last, err = in, m.step(in)
	if e := core.Raised(err); e != nil {
		err = m.unwind(e)
	} else if err != nil && errors.Is(err, core.ErrChoice) {
		m.code = append(m.code[:last], first)
	}
	return err != nil || len(m.code) == 0, err
}

// A numbering numbers what it is shown, from 0.
type numbering[T comparable] struct {
	all     []T
	numbers map[T]int
}

func (n *numbering[T]) of(x T) int {
	number, ok := n.numbers[x]
	if !ok {
		if n.numbers == nil {
			n.numbers = map[T]int{}
		}
		number, n.numbers[x], n.all = len(n.all), len(n.all), append(n.all, x)
	}
	return number
}

const pieceBytes = 24

// Size returns the number of pieces of code, and of items on the stack.
func (m *Configuration) Size() int { return len(m.code) + len(m.stack) }

// Control returns c and e, encoded. An instruction stands for itself and the rest
// of its piece; but a LOOP for itself alone, since its BRANCH has a copy of it.
func (m *Configuration) Control() string {
	b := make([]byte, 0, 32)
	for _, code := range slices.Backward(m.code) {
		for ; len(code) > 1 && code[0].Op == syntax.OpLoop; code = code[1:] {
			b = core.AppendCount(b, m.pieces.of(code[0]))
		}
		b = core.AppendCount(b, m.pieces.of(code[0]))
	}
	b = core.AppendCount(b, -1)
	for _, i := range m.stack {
		if i.t {
			i.z = integer.New(1)
		}
		b = core.AppendInt(core.AppendCount(b, int(i.sort)), i.z)
	}
	return string(b)
}

// Keep returns a function that brings back c and e, and about how many bytes that keeps.
func (m *Configuration) Keep() (resume func(), bytes int) {
	code, stack := slices.Clone(m.code), slices.Clone(m.stack)
	return func() { m.code, m.stack = append(m.code[:0], code...), append(m.stack[:0], stack...) }, len(code)*pieceBytes + len(stack)*itemBytes
}

// Stack returns e, top first: integers, "tt" and "ff".
func (m *Configuration) Stack() (stack []string) {
	for i := range m.stack {
		stack = append(stack, m.item(i).String())
	}
	return stack
}

// Code returns c, or if most is not negative, at least so many of its instructions.
func (m *machine) Code(most int) (code syntax.Code) {
	shadows := 0
	for i := len(m.code) - 1; i >= 0 && (most < 0 || len(code) < most); i-- {
		next := m.code[i]
		if most >= 0 {
			next = next[:min(len(next), most)]
		}
		if in := *next[0]; in.Op == syntax.OpRestore {
			in.Number, shadows = m.s.Shadowed(shadows), shadows+1
			next = syntax.Code{&in}
		} else if in.Op == syntax.OpForget {
			shadows++
		}
		code = append(code, next...)
	}
	return code
}

// Config returns the parts of the configuration. Each repeats the rest of the
// code, so a long run shows less of it.
func (m *Configuration) Config() []evidence.Part {
	const fullSteps, shortText = 5000, 200
	if m.shown++; m.shown > fullSteps {
		return m.parts(shortText)
	}
	return m.parts(evidence.MaxText)
}

// Transition returns the last instruction.
func (m *Configuration) Transition() evidence.Edge {
	return evidence.Edge{Rules: []string{string(m.last.Op)}, Span: m.last.Span()}
}

// parts returns c, e and s, cutting c and e short after so many bytes.
func (m *machine) parts(limit int) []evidence.Part {
	var stack []string
	for i, length := 0, 0; i < len(m.stack) && length <= limit; i++ {
		text := core.Truth(m.item(i).t)
		if m.item(i).sort == anInteger {
			text = m.item(i).z.Brief()
		}
		stack, length = append(stack, text), length+len(text+" : ")
	}
	if len(m.stack) == 0 {
		stack = append(stack, "ε")
	} else if len(stack) < len(m.stack) {
		stack = append(stack, "…")
	}
	return []evidence.Part{
		evidence.Code(syntax.AbbreviateCode(m.Code(limit/4), limit)).Named("code"),
		evidence.Value(strings.Join(stack, " : ")).Named("stack"),
		m.s.Part(),
	}
}

// describe returns the configuration, short enough for a message.
func (m *machine) describe() string { return evidence.Config(m.parts(60)...).String() }

// list adds code to the listing of q, an instruction a line.
func list(q *evidence.Sequence, code syntax.Code, depth int) {
	line := func(text string, in *syntax.Instruction) {
		if len(q.Code) == q.Limit {
			text = "…"
		}
		if len(q.Code) <= q.Limit {
			q.Code = append(q.Code, evidence.Instruction{Text: text, Depth: depth, Span: in.Span()})
		}
	}
	for _, in := range code {
		blocks := in.Blocks()
		if blocks == nil {
			line(in.Head(), in)
			continue
		}
		opening := in.Head() + "("
		for _, block := range blocks {
			line(opening, in)
			list(q, block, depth+1)
			opening = ","
		}
		line(")", in)
	}
}
