package denote

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"runtime/debug"

	"denote/denote/internal/convert"
	"denote/denote/internal/lib"
	"denote/denote/style"
	"denote/syntax/lua"
	"denote/values"
)

// A Value is a Lua value. The zero Value is nil. A table, function, userdata or
// coroutine belongs to the state that made it.
type Value = values.Value

// A State is one Lua world: its globals, its open files, and all they reach. It
// outlives an error, a limit or cancellation. One goroutine may use it at a time.
type State struct {
	runtime   *lib.Runtime
	converter convert.Converter
	scheduler scheduler
	main      *values.Coroutine
	tostring  Value // the library's own
	unusable  error // why nothing more can run

	arguments []Value           // room for those of the next call
	inspect   func(*lib.Thrown) // notes where the run fails

	// Of the run in progress, or the last.
	running bool
	meter   style.Meter
	failed  *place
	failure hostFailure       // the latest
	reached *style.LimitError // by a call from a host function
}

// NewState returns a state with the standard library.
func NewState(options Options) *State {
	var unknown error
	options.Lua, unknown = lua.ParseVersion(options.Lua.String())
	rt := options.newRuntime()
	s := &State{runtime: rt, main: rt.Evaluator.Running(), tostring: rt.Globals.GetString("tostring")}
	s.converter = convert.Converter{Runtime: rt, Host: host{s}, Object: reflect.TypeFor[Object]()}
	s.scheduler.init(rt)
	s.unusable, s.meter, rt.Meter = unknown, *style.NewMeter(context.Background(), options.Limits), &s.meter
	s.inspect = func(*lib.Thrown) { s.failed = locate(rt, rt.Evaluator.Running()) }
	rt.Stopping = func(error) { s.inspect(nil) }
	return s
}

// Run runs p with args as its `...`, as Call would.
func (s *State) Run(ctx context.Context, p *Program, args ...any) ([]Value, error) {
	main, err := s.Load(p)
	if err != nil {
		return nil, err
	}
	return s.Call(ctx, main, args...)
}

// Load returns p as a function of this state, which must be of p's version.
func (s *State) Load(p *Program) (Value, error) {
	if s.unusable != nil {
		return Value{}, s.unusable
	}
	if p.Lua() != s.runtime.Version {
		return Value{}, fmt.Errorf("%s: a program compiled for Lua %s cannot run as Lua %s", p.chunk.ID, p.Lua(), s.runtime.Version)
	}
	return s.runtime.Evaluator.Load(p.chunk, p.main, s.Globals()).Value(), nil
}

// Call calls f with args, each converted by Encode, until it returns or ctx ends.
// A failure is an *Error, and os.exit an *ExitError. A host function may call
// Call: the steps then count towards the run that it is part of.
func (s *State) Call(ctx context.Context, f Value, args ...any) ([]Value, error) {
	return s.call(ctx, f, args, make([]Value, 0, 2)) // once this is inlined, they may be on the caller's stack
}

func (s *State) call(ctx context.Context, f Value, args []any, results []Value) ([]Value, error) {
	in, err := s.encodeArguments(s.arguments, args)
	if err != nil {
		return nil, err
	}
	var out []Value
	err = s.enter(ctx, func() (err error) {
		out, err = s.runtime.Evaluator.Protect(f, in, s.inspect)
		return err
	})
	s.recycle(in)
	return extend(results, out), err
}

// encodeArguments appends args to in, which is s.arguments and the caller's until recycle.
func (s *State) encodeArguments(in []Value, args []any) ([]Value, error) {
	s.arguments = nil
	for i, arg := range args {
		v, err := s.Encode(arg)
		if err != nil {
			return nil, fmt.Errorf("bad argument #%d (%w)", i+1, err)
		}
		in = append(in, v)
	}
	return in, nil
}

func (s *State) recycle(in []Value) {
	for i := 0; i < len(in); i++ { // as a range it becomes clear, which is slower for a few
		in[i] = Value{}
	}
	s.arguments = in[:0]
}

// extend appends values that the evaluator is about to reuse. It gives nil for none.
func extend(results, out []Value) []Value {
	if len(out) == 0 {
		return nil
	}
	for _, v := range out { //nolint:staticcheck // for a few, this is faster than copy
		results = append(results, v)
	}
	return results
}

// enter runs Lua code under the limits, and turns its error into the API's.
func (s *State) enter(ctx context.Context, run func() error) error {
	switch {
	case s.unusable != nil:
		return s.unusable
	case s.running:
		defer s.within(ctx)()
		return s.attempt(ctx, run)
	}
	s.running = true
	s.meter.Restart(ctx)
	err := s.attempt(ctx, run)
	if s.running = false; s.failure.cause != nil || s.failed != nil {
		s.failure, s.failed = hostFailure{}, nil
	}
	if lost := s.runtime.Flush(); lost != nil && err == nil {
		return fmt.Errorf("cannot write the output: %w", lost)
	}
	return err
}

func (s *State) attempt(ctx context.Context, run func() error) (err error) {
	returned := false
	defer func() {
		if !returned {
			s.unusable = fatal(recover())
			err = s.unusable
		}
	}()
	if ctx.Err() != nil {
		err = s.runtime.Meter.Spend(0)
	}
	if err == nil {
		err = run()
	}
	if err != nil {
		s.reached, _ = errors.AsType[*style.LimitError](err)
		err = s.explain(err, s.failed)
	}
	returned = true
	return err
}

// within starts to count a call from a host function, which ends with its own
// context or with the run around it.
func (s *State) within(ctx context.Context) (leave func()) {
	rt, outer, failed := s.runtime, s.runtime.Meter, s.failed
	if s.failed = nil; ctx.Done() == nil || ctx.Done() == outer.Context().Done() {
		return func() { s.failed = failed }
	}
	limits := outer.Limits()
	if limits.MaxSteps > 0 {
		limits.MaxSteps = max(1, limits.MaxSteps-outer.Steps())
	}
	both, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(outer.Context(), func() { cancel(context.Cause(outer.Context())) })
	rt.Meter = style.NewMeter(both, limits)
	return func() {
		stop()
		cancel(nil)
		_ = outer.Spend(rt.Meter.Steps()) // the run meets this limit at its next step
		rt.Meter, s.failed = outer, failed
	}
}

// Lua returns the state's version.
func (s *State) Lua() lua.Version { return s.runtime.Version }

// Steps returns how many steps the last Run, Call or Resume took.
func (s *State) Steps() int64 { return s.meter.Steps() }

// Globals returns the table of globals.
func (s *State) Globals() *values.Table { return s.runtime.Globals }

// Global returns the value of a global, with no metamethod.
func (s *State) Global(name string) Value { return s.Globals().GetString(name) }

// SetGlobal sets a global to x, converted by Encode, with no metamethod.
func (s *State) SetGlobal(name string, x any) error { return s.set(s.Globals(), name, x) }

// SetModule makes require(name) return x, converted by Encode: usually a map or
// a struct of funcs. It sets no global, and works in the sandbox too.
func (s *State) SetModule(name string, x any) error { return s.set(s.runtime.Loaded, name, x) }

func (s *State) set(t *values.Table, name string, x any) error {
	v, err := s.Encode(x)
	if err != nil {
		return convert.Within(name, err)
	}
	t.SetString(name, v)
	return nil
}

// ToString returns v as print shows it, which may call its __tostring.
func (s *State) ToString(ctx context.Context, v Value) (string, error) {
	if v.Type() < values.TypeTable && s.runtime.Metamethod(v, values.String("__tostring")).IsNil() {
		if v.IsNumber() {
			return s.runtime.Text(s.converter.Admit(v)), nil
		}
		return v.String(), nil
	}
	results, err := s.Call(ctx, s.tostring, v)
	if err != nil {
		return "", err
	}
	text := convert.At(results, 1)
	if !lib.IsText(text) {
		return "", errors.New("'__tostring' must return a string")
	}
	return s.runtime.Text(text), nil
}

// Finalize calls the __gc metamethods that have not run, as the C interpreter does at exit,
// and ignores their Lua errors. Only Close should follow it.
func (s *State) Finalize(ctx context.Context) error {
	return s.enter(ctx, s.runtime.Finalize)
}

// Close flushes and closes the files that scripts left open, calls each Type's Finalize that is
// due, and frees what Go's collector would not. It runs no Lua code. A second call does nothing.
func (s *State) Close() error {
	switch {
	case s.running:
		return errors.New("the state is running")
	case errors.Is(s.unusable, errClosed):
		return nil
	}
	s.unusable = errClosed
	for c := range s.scheduler.live {
		c.release()
	}
	var faults []error
	for _, finalize := range s.converter.Finalizers() {
		faults = append(faults, safely(finalize))
	}
	return errors.Join(append(faults, s.runtime.Close())...)
}

func safely(f func()) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = &PanicError{Value: fault, Stack: debug.Stack()}
		}
	}()
	f()
	return nil
}
