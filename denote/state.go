package denote

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"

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
	runtime    *lib.Runtime
	version    lua.Version
	limits     style.Limits
	tostring   Value                          // the library's own
	metatables map[reflect.Type]*values.Table // of Objects
	unusable   error                          // why nothing more can run

	running bool
	steps   int64
	reached *style.LimitError // by a call from a host function, in this run
}

// NewState returns a state with the standard library.
func NewState(options Options) *State {
	rt := options.newRuntime()
	return &State{
		runtime:    rt,
		version:    options.Lua,
		limits:     options.Limits,
		tostring:   rt.Globals.GetString("tostring"),
		metatables: map[reflect.Type]*values.Table{},
	}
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
	if p.Lua() != s.version {
		return Value{}, fmt.Errorf("%s: a program compiled for Lua %s cannot run as Lua %s", p.chunk.ID, p.Lua(), s.version)
	}
	return s.runtime.Evaluator.Load(p.chunk, p.main, s.Globals()).Value(), nil
}

// Call calls f with args, each converted by Encode, until it returns or ctx ends.
// A failure is an *Error, and os.exit an *ExitError. A host function may call
// Call: the steps then count towards the run that it is part of.
func (s *State) Call(ctx context.Context, f Value, args ...any) (results []Value, err error) {
	in := make([]Value, len(args))
	for i, arg := range args {
		if in[i], err = s.Encode(arg); err != nil {
			return nil, fmt.Errorf("bad argument #%d (%w)", i+1, err)
		}
	}
	err = s.enter(ctx, func(failure *Error) error {
		out, err := s.runtime.Evaluator.Protect(f, in, func(*lib.Thrown) { failure.locate(s.runtime) })
		if err == nil {
			results = slices.Clone(out)
		}
		return err
	})
	return results, err
}

// enter runs Lua code under the limits, and turns its error into the API's.
func (s *State) enter(ctx context.Context, run func(*Error) error) (err error) {
	if s.unusable != nil {
		return s.unusable
	}
	rt, failure := s.runtime, new(Error)
	stopping := rt.Stopping
	rt.Stopping = func(error) { failure.locate(rt) }
	leave := s.meter(ctx)
	defer func() {
		if fault := recover(); fault != nil {
			s.unusable = fatal(fault)
			err = s.unusable
		}
		rt.Stopping = stopping
		err = leave(err)
	}()
	if err = rt.Meter.Spend(0); err == nil {
		err = run(failure)
	}
	if err == nil {
		return nil
	}
	s.reached, _ = errors.AsType[*style.LimitError](err)
	return s.explain(failure, err)
}

// meter starts to count a run, and returns what ends the count.
func (s *State) meter(ctx context.Context) (leave func(error) error) {
	rt := s.runtime
	if s.running {
		return s.meterWithin(ctx)
	}
	s.running, rt.Meter = true, style.NewMeter(ctx, s.limits)
	return func(err error) error {
		s.running, s.steps = false, rt.Meter.Steps()
		if lost := rt.Flush(); err == nil && lost != nil {
			return fmt.Errorf("cannot write the output: %w", lost)
		}
		return err
	}
}

// meterWithin counts a call from a host function, which ends with its own
// context or with the run around it.
func (s *State) meterWithin(ctx context.Context) (leave func(error) error) {
	rt, outer := s.runtime, s.runtime.Meter
	if ctx.Done() == nil || ctx.Done() == outer.Context().Done() {
		return func(err error) error { return err }
	}
	limits := outer.Limits()
	if limits.MaxSteps > 0 {
		limits.MaxSteps = max(1, limits.MaxSteps-outer.Steps())
	}
	both, cancel := context.WithCancelCause(ctx)
	stop := context.AfterFunc(outer.Context(), func() { cancel(context.Cause(outer.Context())) })
	rt.Meter = style.NewMeter(both, limits)
	return func(err error) error {
		stop()
		cancel(nil)
		_ = outer.Spend(rt.Meter.Steps()) // the run meets this limit at its next step
		rt.Meter = outer
		return err
	}
}

// Steps returns how many steps the last Run or Call took.
func (s *State) Steps() int64 { return s.steps }

// Globals returns the table of globals.
func (s *State) Globals() *values.Table { return s.runtime.Globals }

// Global returns the value of a global, with no metamethod.
func (s *State) Global(name string) Value { return s.Globals().GetString(name) }

// SetGlobal sets a global to x, converted by Encode, with no metamethod.
func (s *State) SetGlobal(name string, x any) error {
	v, err := s.Encode(x)
	if err != nil {
		return within(values.String(name), err)
	}
	s.Globals().SetString(name, v)
	return nil
}

// ToString returns v as print shows it, which may call its __tostring.
func (s *State) ToString(ctx context.Context, v Value) (string, error) {
	if v.Type() < values.TypeTable && s.runtime.Metamethod(v, values.String("__tostring")).IsNil() {
		return v.String(), nil
	}
	results, err := s.Call(ctx, s.tostring, v)
	if err != nil {
		return "", err
	}
	text, ok := append(results, Value{})[0].ToString()
	if !ok {
		return "", errors.New("'__tostring' must return a string")
	}
	return text, nil
}

// Finalize calls the __gc metamethods that have not run, as lua5.1 does at exit,
// and ignores their Lua errors. Only Close should follow it.
func (s *State) Finalize(ctx context.Context) error {
	return s.enter(ctx, func(*Error) error { return s.runtime.Finalize() })
}

// Close flushes and closes the files that scripts left open, and frees what Go's
// collector would not. It runs no Lua code. A second call does nothing.
func (s *State) Close() error {
	switch {
	case s.running:
		return errors.New("the state is running")
	case errors.Is(s.unusable, errClosed):
		return nil
	}
	s.unusable = errClosed
	return s.runtime.Close()
}
