package verify

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"denote/denote/style"
	"denote/denote/while"
	"denote/denote/while/internal/machine"
	"denote/denote/while/internal/rules"
	"denote/denote/while/verify/internal/notation"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// A walk follows written transitions with real ones.
type walk struct {
	*checker
	// real has the configurations that a written one can be. There are several if "…" hides a choice.
	real    map[*notation.Config][]*rules.Configuration
	reached []*notation.Config
}

// sequence checks a derivation sequence or a machine's run, or a graph of them.
// Transitions that only justify others, as premises, are checked by themselves.
func (c *checker) sequence() error {
	w := &walk{checker: c, real: map[*notation.Config][]*rules.Configuration{}}
	premises := map[*notation.Step]bool{}
	for i, step := range c.Steps {
		premises[step] = w.isPremise(i)
	}
	first, last := c.Configs[0], c.Configs[0]
	if i := slices.IndexFunc(c.Steps, func(s *notation.Step) bool { return !premises[s] }); i >= 0 {
		first = c.Steps[i].From
	}
	start, err := w.start(first, c.Program)
	if err != nil {
		return err
	}
	c.result.Start = w.showReal(start)
	for _, step := range c.Steps {
		if premises[step] {
			err = w.premise(step)
		} else if err = w.step(step); step.To != nil {
			last = step.To
		}
		if err != nil {
			return errorOr(c.checkKnown(first, start.Unset()), err)
		}
		c.result.Correct++
	}
	return errorOr(c.checkKnown(first, start.Unset()), w.end(last))
}

func errorOr(first, second error) error {
	if first != nil {
		return first
	}
	return second
}

// isPremise reports whether step i stands alone, and is about a part of the statement of another, in the same state.
func (w *walk) isPremise(i int) bool {
	const reach = 8 // steps on each side
	step := w.Steps[i]
	near := w.Steps[max(i-reach, 0):min(i+reach, len(w.Steps))]
	if step.From.Machine || slices.ContainsFunc(near, func(other *notation.Step) bool { return other.To == step.From || other.From == step.To }) {
		return false
	}
	part := w.phrase(step.From).stmt
	return part != nil && slices.ContainsFunc(near, func(other *notation.Step) bool {
		whole := w.phrase(other.From).stmt
		return whole != nil && differing(step.From.State.Values, other.From.State.Values, false) == "" && startsWith(whole, part)
	})
}

// startsWith reports whether a transition of whole can rest on one of part.
func startsWith(whole, part syntax.Stmt) bool {
	switch whole := whole.(type) {
	case *syntax.Seq:
		stmts, n := flatten(whole), len(flatten(part))
		return n < len(stmts) && same(sequenceOf(stmts[:n]), part) || startsWith(stmts[0], part)
	case *syntax.Handle:
		return same(whole.Body, part) || startsWith(whole.Body, part)
	case *syntax.Try:
		return same(whole.Body, part) || startsWith(whole.Body, part)
	case *syntax.Par:
		return same(whole.Left, part) || same(whole.Right, part) || startsWith(whole.Left, part) || startsWith(whole.Right, part)
	}
	return false
}

func (w *walk) premise(step *notation.Step) error {
	w.real[step.From] = []*rules.Configuration{rules.Statement(w.ctx, w.phrase(step.From).stmt, w.valuesOf(step.From.State, nil), limits())}
	reached := w.reached
	defer func() { w.reached = reached }()
	return w.step(step)
}

// start makes the first configuration real.
func (w *walk) start(first *notation.Config, program *syntax.Program) (start *rules.Configuration, err error) {
	state, err := w.begin(first.State)
	if err != nil {
		return nil, err
	}
	if first.Machine {
		start, err = w.startMachine(first, program, state)
	} else {
		var stmt syntax.Stmt
		if stmt, err = w.subject(first, nil); err == nil {
			start = rules.Statement(w.ctx, w.Scope.Renamed(stmt), state, limits())
		}
	}
	w.real[first], w.reached = []*rules.Configuration{start}, []*notation.Config{first}
	return start, err
}

// subject returns the statement that the derivation is about. If "…" hides part of it, whole may know it.
func (c *checker) subject(first *notation.Config, whole syntax.Stmt) (syntax.Stmt, error) {
	p := c.phrase(first)
	switch {
	case first.Code == "":
		return nil, c.File.Errorf(first.Start, "a derivation starts with a statement and a state")
	case p.err != nil:
		return nil, p.err
	case c.Program != nil:
		stmt := syntax.Erase(c.Program.Body)
		if !p.is(stmt) && !p.is(c.Scope.Renamed(stmt)) {
			return nil, c.wrong(first.Start, nil, "the derivation should be about the program %s", syntax.Abbreviate(stmt, shownCode))
		}
		return stmt, nil
	case p.stmt != nil:
		return p.stmt, nil
	case whole != nil && p.is(whole):
		return whole, nil
	}
	return nil, c.File.Errorf(first.Start, "'…' hides part of the program; write it out here, or give it with --program")
}

func (w *walk) startMachine(first *notation.Config, program *syntax.Program, state while.State) (*rules.Configuration, error) {
	p := w.phrase(first)
	code, err := p.code, p.err
	if program != nil {
		if _, err = while.Compile(program.Body); err != nil {
			return nil, w.wrong(first.Start, nil, "the program has no code: %v", err)
		}
		code = machine.Generate(syntax.Erase(program.Body), w.Scope)
	} else if p.pieces != nil {
		if code, err = syntax.ParseCode(source.New("", w.Listing)); err != nil || w.Listing == "" {
			err = w.File.Errorf(first.Start, "'…' hides part of the code; write it out here, or give the program with --program")
		}
	}
	if err != nil {
		return nil, err
	} else if first.Code != "" && !p.isCode(code) || first.Code == "" && len(code) > 0 || program != nil && first.Stack != nil {
		return nil, w.wrong(first.Start, nil, "the run should start with an empty stack and the code %s", syntax.AbbreviateCode(code, shownCode))
	}
	for _, value := range first.Stack { // the machine starts with none, so it is made to push them
		push := &syntax.Instruction{Op: map[string]syntax.Opcode{"tt": syntax.OpTrue, "ff": syntax.OpFalse}[value]}
		if n, ok := new(big.Int).SetString(value, 10); ok {
			push.Op, push.Number = syntax.OpPush, n
		} else if push.Op == "" {
			return nil, w.File.Errorf(first.Start, "a stack holds integers, tt and ff, and not %.20q; write ε for an empty one", value)
		}
		code = append(syntax.Code{push}, code...)
	}
	start := rules.Machine(w.ctx, code, state, limits())
	for range first.Stack {
		next, err := start.Successors()
		if err != nil {
			return nil, err
		}
		start = next[0].To
	}
	return start, nil
}

// mismatch says how a written configuration differs from a real one, or returns "".
func (w *walk) mismatch(written *notation.Config, real *rules.Configuration) string {
	switch {
	case written.Raised != real.Raised && real.Raised != "":
		return "it raises " + real.Raised
	case written.Raised != real.Raised:
		return "it does not raise " + written.Raised
	case real.Terminal() && written.Code != "":
		return "nothing is left to run"
	case !real.Terminal() && written.Code == "":
		return "the run has not ended"
	case real.Stmt != nil && !w.phrase(written).is(real.Stmt):
		return "another statement is left to run"
	case len(real.Code) > 0 && !w.phrase(written).isCode(real.Code):
		return "other code is left to run"
	case !slices.Equal(written.Stack, real.Stack):
		return "the stack should be " + showStack(real.Stack)
	}
	return w.difference(written.State, real.State)
}

func showStack(stack []string) string {
	if len(stack) == 0 {
		return "ε"
	}
	return strings.Join(stack, " : ")
}

func (w *walk) showReal(c *rules.Configuration) string {
	if w.result.Style == style.Machine && c.Raised == "" {
		return fmt.Sprintf("⟨%s, %s, %s⟩", syntax.AbbreviateCode(c.Code, shownCode), showStack(c.Stack), w.show(nil, "", c.State))
	}
	return w.show(c.Stmt, c.Raised, c.State)
}

func keyOf(c *rules.Configuration) string {
	code := syntax.AbbreviateCode(c.Code, math.MaxInt)
	if c.Stmt != nil {
		code = syntax.Format(c.Stmt)
	}
	return fmt.Sprint(code, c.Stack, c.Raised, c.State)
}

// resume finds the earlier configuration that a step starts from, when it writes that out again.
func (w *walk) resume(from *notation.Config) error {
	for _, earlier := range slices.Backward(w.reached) {
		for _, real := range w.real[earlier] {
			if w.mismatch(from, real) == "" {
				w.real[from] = append(w.real[from], real)
			}
		}
		if w.real[from] != nil {
			return nil
		}
	}
	last := w.real[w.reached[len(w.reached)-1]][0]
	return errorOr(w.phrase(from).err, w.wrong(from.Start, nil, "this should go on from %s, where the step before it ends: %s", w.showReal(last), w.mismatch(from, last)))
}

// end says how the sequence ends, at the configuration last.
func (w *walk) end(last *notation.Config) error {
	r, real := w.result, w.real[last][0]
	transitions, _, err := w.successors(w.real[last][:1])
	if err != nil {
		return err
	}
	r.End, r.Complete = w.showReal(real), true
	r.Reason = fmt.Sprintf("a %s of %s", map[style.Name]string{style.SmallStep: "derivation sequence", style.Machine: "machine run"}[r.Style], count(r.Steps, "step"))
	repeats := func(earlier *notation.Config) bool {
		return slices.ContainsFunc(w.Steps, func(s *notation.Step) bool { return s.From == earlier && s.Count != 0 && s.Count != notation.Many }) &&
			keyOf(w.real[earlier][0]) == keyOf(real)
	}
	switch {
	case real.Terminal():
	case len(transitions) == 0:
		r.Reason += ", which ends stuck"
	case slices.ContainsFunc(w.reached, func(c *notation.Config) bool {
		return differing(w.real[c][0].State, real.State, false) == "" && repeats(c)
	}):
		r.Reason += ", which comes back to a configuration"
	case w.Complete:
		return w.wrong(last.Start, []Option{{"the next step", w.showReal(transitions[0].To)}}, "the derivation stops here, but the run goes on")
	default:
		r.Complete, r.Reason = false, r.Reason+", which is unfinished"
	}
	if len(w.Steps) == 0 && !r.Complete {
		return w.File.Errorf(last.Start, "there is no step to check: no arrow follows this configuration")
	}
	return nil
}
