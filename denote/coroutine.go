package denote

import (
	"context"
	"errors"

	"denote/denote/internal/lib"
	"denote/values"
)

// A Coroutine is a script that Go drives. It runs when it is resumed, until it
// ends, calls coroutine.yield, or calls a host function that returns Suspend's
// error. In between it holds no goroutine, and the state can run other things.
//
// Until it ends or is closed, it counts as live data of its state.
type Coroutine struct {
	state   *State
	thread  *values.Coroutine   // nil once it is done
	chain   []*values.Coroutine // that Suspend has parked, innermost first
	request any
	waiting bool // the chain has been parked, which an error or a limit may yet prevent
}

// NewCoroutine returns a coroutine that will call the Lua function f, such as one
// from Load. If f is a coroutine that a script made, the result drives that.
func (s *State) NewCoroutine(f Value) (*Coroutine, error) {
	if s.unusable != nil {
		return nil, s.unusable
	}
	if f.Coroutine() == nil {
		made, err := s.scheduler.create.Call(append(s.arguments, f))
		if err != nil {
			return nil, errors.New("a coroutine needs a Lua function, not this " + f.Type().String() + " value")
		}
		f = made[0]
	}
	c := &Coroutine{state: s, thread: f.Coroutine()}
	s.scheduler.live[c] = struct{}{}
	c.review()
	return c, nil
}

// Suspend returns the error by which a host function says "not yet". It stops
// the Coroutine that is running, together with any coroutines that the script has
// resumed inside it. The host finds request in Waiting, and later gives the
// function its results by Resume or its error by Fail.
//
// It is a Lua error to suspend a script that Run or Call is running, or from
// where it could not yield, such as a callback of table.sort or of a host function.
func Suspend(request any) error { return &suspension{request} }

type suspension struct{ request any }

func (*suspension) Error() string { return "the script is to be suspended" }

// Done reports whether c has returned, failed or been closed.
func (c *Coroutine) Done() bool { return c.thread == nil }

// Waiting reports whether a host function has suspended c, and with what request.
func (c *Coroutine) Waiting() (request any, ok bool) {
	if !c.waiting {
		return nil, false
	}
	return c.request, true
}

// Resume runs c, under the limits of one Call, and returns what it yields or
// returns; that is nothing if it is left Waiting. The args, converted by Encode, are
// the function's arguments the first time, and afterwards the results of the
// yield or of the host function. A failure is as for Call. It ends c, unless c
// could not start: for a bad argument, or a context that had ended.
func (c *Coroutine) Resume(ctx context.Context, args ...any) ([]Value, error) {
	return c.proceed(ctx, args, nil, make([]Value, 0, 2))
}

// Fail is Resume for a coroutine that is Waiting, whose host function then ends with err.
func (c *Coroutine) Fail(ctx context.Context, err error) ([]Value, error) {
	switch _, again := errors.AsType[*suspension](err); {
	case err == nil || again:
		return nil, errors.New("a host function cannot fail with nil, or with Suspend's error")
	case !c.waiting:
		return nil, errors.New("the coroutine is not waiting for a host function")
	}
	return c.proceed(ctx, nil, err, nil)
}

func (c *Coroutine) proceed(ctx context.Context, args []any, failure error, results []Value) ([]Value, error) {
	s, q := c.state, &c.state.scheduler
	if c.Done() {
		return nil, errors.New("cannot resume dead coroutine")
	}
	in, err := s.encodeArguments(append(s.arguments, c.thread.Value()), args)
	if err != nil {
		return nil, err
	}
	thread, outer := c.thread, q.running
	var yielded []Value
	err = s.enter(ctx, func() error {
		f, args := q.resume, in
		if c.waiting {
			f, args, q.answer, q.failure = q.unpark, q.spread(c.chain), in[1:], failure
			c.chain, c.request, c.waiting = nil, nil, false
		}
		q.running = c
		out, err := s.runtime.Evaluator.Protect(f, args, nil)
		switch {
		case err != nil:
			return err
		case !out[0].Truth():
			s.failed = locate(s.runtime, thread)
			return c.closeAfter(&lib.Thrown{Value: out[1]})
		}
		yielded, c.waiting = out[1:], c.chain != nil && c.status() == "normal"
		return nil
	})
	q.running, q.answer, q.failure = outer, nil, nil
	s.recycle(in)
	c.review()
	return extend(results, yielded), err
}

// closeAfter closes the variables of a coroutine that has failed, as a failed Call does.
func (c *Coroutine) closeAfter(failure error) error {
	if c.Done() || c.status() != "dead" {
		return failure
	} else if err := c.state.closeThread(c.thread); err != nil {
		return err
	}
	return failure
}

// Close ends c where it stands, unless it is running. From Lua 5.4 on it closes
// the script's <close> variables, and returns their error.
func (c *Coroutine) Close(ctx context.Context) error {
	if c.Done() {
		return nil
	}
	if status := c.status(); !c.waiting && status != "suspended" && status != "dead" {
		return errors.New("cannot close a " + status + " coroutine")
	}
	s, q, threads := c.state, &c.state.scheduler, c.release()
	if q.close.IsNil() {
		return nil
	}
	return s.enter(ctx, func() (failure error) {
		q.closing = append(q.closing, threads...)
		defer func() { q.closing = q.closing[:len(q.closing)-len(threads)] }()
		for _, thread := range threads {
			err := s.closeThread(thread)
			if _, thrown := errors.AsType[*lib.Thrown](err); thrown {
				failure = err
			} else if err != nil {
				return err
			}
		}
		return failure
	})
}

// closeThread is coroutine.close, in a version that has it.
func (s *State) closeThread(thread *values.Coroutine) error {
	if s.scheduler.close.IsNil() {
		return nil
	}
	out, err := s.runtime.Evaluator.Protect(s.scheduler.close, []Value{thread.Value()}, nil)
	if err == nil && !out[0].Truth() {
		return &lib.Thrown{Value: out[1]}
	}
	return err
}

// release makes c done, and returns its coroutines, innermost first.
func (c *Coroutine) release() []*values.Coroutine {
	threads := c.chain
	if !c.waiting {
		threads = []*values.Coroutine{c.thread}
	} else {
		c.state.scheduler.parker.Release(threads)
	}
	*c = Coroutine{state: c.state}
	delete(c.state.scheduler.live, c)
	return threads
}

// review lets go of c if it has ended.
func (c *Coroutine) review() {
	if !c.Done() && !c.waiting && c.status() == "dead" {
		c.release()
	}
}

func (c *Coroutine) status() string {
	status, _ := c.state.scheduler.status.Call(append(c.state.arguments, c.thread.Value()))
	return status[0].Str()
}
