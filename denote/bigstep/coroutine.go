package bigstep

import (
	"errors"
	"slices"

	"denote/denote/internal/lib"
	"denote/values"
)

// A status is what coroutine.status says.
type status string

const (
	suspended status = "suspended"
	running   status = "running"
	normal    status = "normal"
	dead      status = "dead"
)

// A coroutine is a derivation that can stop halfway: a goroutine, under iter.Pull.
type coroutine struct {
	status  status
	body    value
	resumer *thread // while it is running or normal
	passed  []value // by resume to yield, or back again
	err     error   // that ended it, until it is closed

	resumedBy *values.Coroutine // whose thread is resumer

	next    func() (struct{}, bool) // nil until it starts
	suspend func(struct{}) bool
}

func (ev *evaluator) newCoroutine(globals *values.Table) *values.Coroutine {
	t := &thread{evaluator: ev, position: position{frame: &frame{}}}
	t.status = suspended
	return &values.Coroutine{Env: globals, Stack: t}
}

func (ev *evaluator) coroutineLibrary() *values.Table {
	library := ev.rt.Heap.NewTable(0, 6)
	library.SetString("create", ev.native(ev.create))
	library.SetString("resume", ev.native(ev.resume))
	library.SetString("running", ev.native(ev.current))
	library.SetString("status", ev.native(ev.statusOf))
	library.SetString("wrap", ev.native(ev.wrap))
	library.SetString("yield", ev.native(ev.yield))
	if ev.rt.Revised {
		library.SetString("close", ev.native(ev.closeCoroutine))
		library.SetString("isyieldable", ev.native(ev.isYieldable))
	}
	return library
}

func (ev *evaluator) create(args []value) ([]value, error) {
	body := at(args, 0)
	if ev.rt.Revised && !body.IsFunction() {
		return nil, ev.rt.TypeError(args, 1, "function")
	} else if !body.IsFunction() || !ev.rt.Revised && !isClosure(body.Function()) {
		return nil, ev.rt.ArgError(1, "Lua function expected")
	}
	co := ev.newCoroutine(ev.running.Env)
	threadOf(co).body = body
	return []value{co.Value()}, nil
}

func isClosure(f *values.Function) bool {
	_, ok := f.Code.(*closure)
	return ok
}

func (ev *evaluator) coroutineArg(args []value) (*values.Coroutine, error) {
	if co := at(args, 0).Coroutine(); co != nil {
		return co, nil
	} else if ev.rt.Revised {
		return nil, ev.rt.TypeError(args, 1, "thread")
	}
	return nil, ev.rt.ArgError(1, "coroutine expected")
}

func (ev *evaluator) resume(args []value) ([]value, error) {
	co, err := ev.coroutineArg(args)
	if err != nil {
		return nil, err
	}
	return caught(ev.transfer(co, args[1:]))
}

func (ev *evaluator) current([]value) ([]value, error) {
	if ev.rt.Revised {
		return []value{ev.running.Value(), values.Bool(ev.running == ev.main)}, nil
	} else if ev.running == ev.main {
		return []value{{}}, nil
	}
	return []value{ev.running.Value()}, nil
}

func (ev *evaluator) isYieldable(args []value) ([]value, error) {
	if len(args) == 0 {
		args = []value{ev.running.Value()}
	}
	co, err := ev.coroutineArg(args)
	if err != nil {
		return nil, err
	}
	return []value{values.Bool(co != ev.main && threadOf(co).barriers == 0)}, nil
}

func (ev *evaluator) statusOf(args []value) ([]value, error) {
	co, err := ev.coroutineArg(args)
	if err != nil {
		return nil, err
	}
	return []value{values.String(string(threadOf(co).status))}, nil
}

func (ev *evaluator) wrap(args []value) ([]value, error) {
	made, err := ev.create(args)
	if err != nil {
		return nil, err
	}
	co := made[0].Coroutine()
	resume := func(args []value) ([]value, error) {
		results, err := ev.transfer(co, args)
		if ev.rt.Revised && thrown(err) != nil && threadOf(co).err != nil {
			err = ev.finish(co)
		}
		if e := thrown(err); e != nil {
			again := &lib.Thrown{Value: e.Value, Cause: e.Cause}
			if message, ok := e.Value.ToString(); ok && (e.Value.IsString() || !ev.rt.Revised) {
				again.Value = values.String(ev.rt.Where(1) + message)
			}
			return nil, again
		}
		return results, err
	}
	return []value{ev.native(resume, co.Value())}, nil
}

// transfer runs co until it yields or ends, and returns what it passes back.
func (ev *evaluator) transfer(co *values.Coroutine, args []value) ([]value, error) {
	t := threadOf(co)
	switch resumer := ev.thread(); {
	case t.status != suspended && t.status != dead && ev.rt.Revised:
		return nil, lib.Throw("cannot resume non-suspended coroutine")
	case t.status != suspended:
		return nil, lib.Throw("cannot resume " + string(t.status) + " coroutine")
	case resumer.below+resumer.nested+t.nested+ev.resumeCost() > lib.MaxNativeDepth:
		return nil, lib.Throw(nativeOverflow)
	case t.next == nil:
		ev.goroutines.start(co)
	}
	t.passed = slices.Clone(args)
	leave := ev.switchTo(co)
	depth := t.reopenJudgements()
	if yielded, err := t.proceed(co); err != nil {
		return nil, err
	} else if yielded {
		t.suspendJudgements(depth, t.passed)
	} else {
		ev.goroutines.stop(t)
	}
	leave()
	results := t.passed
	t.passed = nil
	return results, t.err
}

// resumeCost is the room that a resume needs among the nested calls. After 5.1
// the last of them is kept for the overflow itself.
func (ev *evaluator) resumeCost() int {
	if ev.rt.Revised {
		return 2
	}
	return 1
}

// switchTo makes co the running coroutine, until leave is called.
func (ev *evaluator) switchTo(co *values.Coroutine) (leave func()) {
	t, from := threadOf(co), ev.running
	t.resumer, t.resumedBy = threadOf(from), from
	t.below = t.resumer.below + t.resumer.nested + 1
	t.resumer.status, t.status, ev.running = normal, running, co
	return func() { t.resumer.status, ev.running, t.resumer, t.resumedBy = running, from, nil, nil }
}

// run is the life of a coroutine. One that fails keeps its frames, for a traceback.
func (t *thread) run(suspend func(struct{}) bool) {
	t.suspend = suspend
	last := t.frame
	t.catcher = catcher{inspect: func(*lib.Thrown) { last = t.frame }}
	if t.passed, t.err = t.call(nil, t.body, t.passed); errors.Is(t.err, errAbandoned) {
		t.err = nil
	} else if errors.Is(t.err, errClosesItself) {
		t.err = t.closeAbandoned(nil)
	}
	t.frame, t.body = last, value{}
}

// co is suspended or dead, closing its variables ⇓ continue ⊢ close(co) ⇓ true
// likewise, co ended with error v or closing ⇓ error v ⊢ close(co) ⇓ false v
//
// In 5.5 the running coroutine may close itself, and then ends.
func (ev *evaluator) closeCoroutine(args []value) ([]value, error) {
	if len(args) == 0 && ev.rt.Recent {
		args = []value{ev.running.Value()}
	}
	co, err := ev.coroutineArg(args)
	if err != nil {
		return nil, err
	}
	switch t := threadOf(co); {
	case t.status == suspended || t.status == dead:
		return caught(nil, ev.finish(co))
	case t.status == normal || !ev.rt.Recent:
		return nil, ev.rt.Errorf("cannot close a %s coroutine", t.status)
	case co == ev.main:
		return nil, ev.rt.Errorf("cannot close main thread")
	}
	return nil, errClosesItself
}

// finish ends a suspended or dead coroutine, closes its variables, and returns the error that is left.
func (ev *evaluator) finish(co *values.Coroutine) error {
	t := threadOf(co)
	if t.status == suspended && t.next != nil {
		ev.goroutines.stop(t)
	}
	leave, err := ev.switchTo(co), t.err
	t.below-- // closing is no call, though each metamethod is
	t.err, t.body = nil, value{}
	err = t.closeAbandoned(err)
	t.status, t.position, t.held = dead, position{frame: &frame{}}, nil
	leave()
	return err
}

// errClosesItself unwinds a coroutine that has called close on itself.
var errClosesItself = errors.New("the coroutine closed itself")

// errAbandoned unwinds a coroutine that will never be resumed.
var errAbandoned = errors.New("the coroutine was abandoned")

func (ev *evaluator) yield(args []value) ([]value, error) {
	t := ev.thread()
	switch {
	case t.resumer != nil && t.barriers == 0:
	case !ev.rt.Revised:
		return nil, t.errorf("attempt to yield across metamethod/C-call boundary")
	case t.resumer == nil:
		return nil, t.errorf("attempt to yield from outside a coroutine")
	default:
		return nil, t.errorf("attempt to yield across a C-call boundary")
	}
	t.passed = args
	if !t.suspend(struct{}{}) {
		return nil, errAbandoned
	}
	return t.passed, nil
}
