// Package while gives While and Exc their meaning in five independent styles.
//
// Each style has a file, and each file takes the constructs in the same order,
// so that any two can be read side by side:
//
//	natural.go   natural semantics                   ⟨S, s⟩ → s′
//	sos.go       structural operational semantics    ⟨S, s⟩ ⇒ γ
//	codegen.go   code for the abstract machine       CS⟦S⟧
//	machine.go   the machine                         ⟨c, e, s⟩ ▷ ⟨c′, e′, s′⟩
//	direct.go    direct denotational semantics       S⟦S⟧ : State ⇀ State
//	cps.go       continuation semantics              S⟦S⟧ : Env → Cont → Cont
//
// No style calls another. Natural, structural and direct semantics share the
// functions A and B of expr.go, as they do on paper.
//
// Every style counts the same steps, so all of them reach a step limit in the
// same state: an assignment, a skip, a raise and the test of an if or a while
// are one step each, and arithmetic on long integers costs more by its work.
package while

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"denote/denote/evidence"
	"denote/denote/internal/integer"
	"denote/denote/style"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// A State gives variables their values. Any other variable is 0.
// The integers may be shared, and must not be changed.
type State = map[string]*big.Int

// Options are the surroundings of a run. The zero value runs a program in
// continuation style, from the empty state, with no limits.
type Options struct {
	Style  style.Name
	Limits style.Limits
	State  State // the initial state
	Record int   // how many entries of evidence to keep; 0 keeps none
}

// A Result is what a run leaves, whether or not it ends normally.
type Result struct {
	State    State
	Steps    int64
	Unset    []string          // the variables that were read before they were set, sorted
	Stack    []string          // what the machine left on its stack, top first: integers, "tt" and "ff"
	Evidence evidence.Evidence // nil unless Options.Record asks for it
}

// An Exception is the error of a run that raised it and had no handler for it.
type Exception struct {
	Name string
	Span source.Span // of the raise or the division
}

func (e *Exception) Error() string { return "uncaught exception " + e.Name }

// Run runs a program, and ignores its annotations. The error is an *Exception,
// a *style.LimitError or the cause of ctx's end. Runs may share a program.
func Run(ctx context.Context, program *syntax.Program, o Options) (Result, error) {
	body, err := executable(program.Body)
	if err != nil {
		return Result{}, err
	}
	s, log := newState(ctx, o.State, o.Limits), newRecord(o.Record)
	switch cmp.Or(o.Style, style.CPS) {
	case style.BigStep:
		err = natural{s, log.derivation()}.stmt(body)
	case style.SmallStep:
		err = sos{s, log.sequence("⇒")}.run(body)
	case style.Machine:
		return Execute(ctx, generate(body), o)
	case style.Direct:
		_, err = direct{log.chains()}.stmt(body)(s)
	case style.CPS:
		err = cps{state: s, log: log.trace()}.run(body)
	default:
		return Result{}, fmt.Errorf("there is no %s style for While", o.Style)
	}
	return s.result(log), err
}

// Compile returns the machine's code for a statement or an expression.
func Compile(n syntax.Node) (syntax.Code, error) {
	n, err := executable(n)
	if err != nil {
		return nil, err
	}
	return generate(n), nil
}

// Execute is Run for the machine's code, whatever o.Style is. The error may also be a *Stuck.
func Execute(ctx context.Context, code syntax.Code, o Options) (Result, error) {
	log := newRecord(o.Record)
	m := &machine{s: newState(ctx, o.State, o.Limits), log: log.sequence("▷")}
	err := m.run(code)
	result := m.s.result(log)
	for i := range m.stack {
		if err == nil {
			result.Stack = append(result.Stack, m.item(i).String())
		}
	}
	return result, err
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
		case *syntax.Bound, *syntax.Conditional, *syntax.Call, *syntax.Quantified, *syntax.Abort, *syntax.Repeat, *syntax.For,
			*syntax.Check, *syntax.Assume, *syntax.Try, *syntax.Choice, *syntax.Par, *syntax.Block, *syntax.Invoke:
			runs = false
		case *syntax.Logic:
			runs = part.Op != syntax.Implies
		}
		if !runs {
			err = fmt.Errorf("%s cannot be run", syntax.Abbreviate(part, 60))
		}
		return err == nil
	})
	return n, err
}

// caught reports whether err is the exception of this name.
func caught(err error, name string) bool {
	e := raised(err)
	return e != nil && e.Name == name
}

// raised returns err if it is an exception. Any other error is a limit, which ends the run.
func raised(err error) *Exception {
	e, _ := err.(*Exception) //nolint:errorlint // the evaluators never wrap an error
	return e
}

// operation returns the arithmetic of an operator. Both are named by their symbol.
func operation(op syntax.ArithOp) integer.Op { return integer.Op(op[0]) }
