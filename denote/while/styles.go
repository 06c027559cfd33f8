package while

import (
	"cmp"
	"context"
	"fmt"

	"denote/denote/internal/driver"
	"denote/denote/style"
	"denote/denote/while/internal/bigstep"
	"denote/denote/while/internal/core"
	"denote/denote/while/internal/cps"
	"denote/denote/while/internal/direct"
	"denote/denote/while/internal/explore"
	"denote/denote/while/internal/machine"
	"denote/denote/while/internal/smallstep"
	syntax "denote/syntax/while"
)

// A semantics is one style's account of While.
type semantics struct {
	run   func(*core.State, syntax.Stmt) error
	all   func(*core.State, syntax.Stmt) ([]explore.Outcome, error)
	noOr  string // why it cannot express or, if it cannot
	noPar string
	loop  string // its account of a loop
	abort string // and of an abort
	blind bool   // it cannot tell those two apart
}

func semanticsOf(name style.Name) (semantics, error) {
	switch name {
	case style.CPS:
		return semantics{run: cps.Run, all: cps.All,
			loop:  "a continuation is given the same state again, so the answer is ⊥",
			abort: "the continuation is dropped, so the answer differs from a loop's",
			noPar: "continuation semantics has no par: a continuation runs to the end, and cannot pause for the other side"}, nil
	case style.BigStep:
		return semantics{run: bigstep.Run, all: bigstep.All, blind: true,
			loop:  "no derivation, since a judgement needs itself as a premise",
			abort: "no derivation, so natural semantics cannot tell abort from a loop",
			noPar: "natural semantics has no par: a premise runs its whole statement, so steps cannot interleave"}, nil
	case style.SmallStep:
		return semantics{run: smallstep.Run, all: smallstep.All,
			loop:  "an infinite derivation sequence, since a configuration repeats",
			abort: "a finite derivation sequence that ends stuck"}, nil
	case style.Machine:
		return semantics{run: runMachine, all: allOfMachine,
			loop:  "an infinite computation sequence, since a configuration repeats",
			abort: "a finite computation sequence that ends stuck",
			noPar: "the machine has no par: it has one sequence of code, and one stack"}, nil
	case style.Direct:
		return semantics{run: direct.Run, blind: true,
			loop:  "⊥, since no approximation is defined at this state",
			abort: "⊥, so direct semantics cannot tell abort from a loop",
			noOr:  "direct semantics has no or: a function gives one state, and sets of them need a power domain",
			noPar: "direct semantics has no par: a function from state to state has no steps to interleave"}, nil
	}
	return semantics{}, fmt.Errorf("there is no %s style for While", name)
}

// runMachine holds the code of a statement to leaving the stack empty.
func runMachine(s *core.State, body syntax.Stmt) error {
	stack, err := machine.Run(s, machine.Generate(body, s.Scope))
	if len(stack) > 0 {
		return fmt.Errorf("internal error: a statement's code left %v on the stack", stack)
	}
	return err
}

func allOfMachine(s *core.State, body syntax.Stmt) ([]explore.Outcome, error) {
	return machine.All(s, machine.Generate(body, s.Scope))
}

// check refuses a program that has a construct for which there is no rule.
func (m semantics) check(n syntax.Node) error {
	if m.noPar != "" && core.Has[*syntax.Par](n) {
		return driver.Inexpressible(m.noPar)
	}
	if m.noOr != "" && core.Has[*syntax.Choice](n) {
		return driver.Inexpressible(m.noOr)
	}
	return nil
}

// start returns the style that o asks for, the statement to run, and the initial state.
func start(ctx context.Context, program *syntax.Program, o Options) (m semantics, body syntax.Stmt, s *core.State, err error) {
	if o.Style == "" && core.Has[*syntax.Par](program.Body) {
		o.Style = style.SmallStep
	}
	if m, err = semanticsOf(cmp.Or(o.Style, style.CPS)); err != nil {
		return m, nil, nil, err
	}
	if o.Scope != "" && o.Scope != Static && o.Scope != Mixed && o.Scope != Dynamic {
		return m, nil, nil, fmt.Errorf("there is no %s scope", o.Scope)
	}
	body, err = executable(program.Body)
	s = newState(ctx, o)
	s.Scope = o.Scope.For(body)
	for _, x := range program.Declared {
		s.Store(s.Cell(x), s.Cell(x).Value)
	}
	return m, body, s, cmp.Or(err, m.check(body))
}

func newState(ctx context.Context, o Options) *core.State {
	s := core.NewState(ctx, o.State, o.Limits)
	s.Log, s.Oracle, s.Watching = core.NewRecord(o.Record), s.Seeded(o.Seed), o.Watch
	return s
}

func resultOf(s *core.State) Result {
	s.Leave(core.Level{})
	result := Result{State: s.Variables(), Steps: s.Meter.Steps(), Unset: s.Unset()}
	if s.Log != nil {
		result.Evidence = s.Log.Evidence
	}
	return result
}

func chooses(body syntax.Node) bool {
	return core.Has[*syntax.Choice](body) || core.Has[*syntax.Par](body)
}

// executable erases the annotations of n, and checks that what is left has a
// meaning, as it has in every parsed program.
func executable[N syntax.Node](n N) (N, error) {
	if s, ok := syntax.Node(n).(syntax.Stmt); ok {
		n = syntax.Erase(s).(N)
	}
	var err error
	syntax.Inspect(n, func(part syntax.Node) bool {
		runs := true
		switch part := part.(type) {
		case *syntax.Bound, *syntax.Conditional, *syntax.Call, *syntax.Quantified:
			runs = false
		case *syntax.Logic:
			runs = part.Op == syntax.And || part.Op == syntax.Or
		}
		if !runs {
			err = fmt.Errorf("%s cannot be run", syntax.Abbreviate(part, 60))
		}
		return err == nil
	})
	return n, err
}
