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
	err     error   // that ended it

	next    func() (struct{}, bool) // nil until it starts
	suspend func(struct{}) bool
}

func (ev *evaluator) newCoroutine(globals *values.Table) *values.Coroutine {
	t := &thread{evaluator: ev, frame: &frame{}}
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
	return library
}

func (ev *evaluator) create(args []value) ([]value, error) {
	body := at(args, 0)
	if body.IsFunction() {
		if _, ok := body.Function().Code.(*closure); ok {
			co := ev.newCoroutine(ev.running.Env)
			threadOf(co).body = body
			return []value{co.Value()}, nil
		}
	}
	return nil, ev.rt.ArgError(1, "Lua function expected")
}

func (ev *evaluator) coroutineArg(args []value) (*values.Coroutine, error) {
	if co := at(args, 0).Coroutine(); co != nil {
		return co, nil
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
	if ev.running == ev.main {
		return []value{{}}, nil
	}
	return []value{ev.running.Value()}, nil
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
		if e := thrown(err); e != nil {
			again := &lib.Thrown{Value: e.Value, Cause: e.Cause}
			if message, ok := e.Value.ToString(); ok {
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
	t, from := threadOf(co), ev.running
	if t.status != suspended {
		return nil, &lib.Thrown{Value: values.String("cannot resume " + string(t.status) + " coroutine")}
	}
	if ev.nativeDepth >= lib.MaxNativeDepth {
		return nil, &lib.Thrown{Value: values.String(nativeOverflow)}
	}
	if t.next == nil {
		ev.goroutines.start(co)
	}
	t.resumer, t.passed = threadOf(from), slices.Clone(args)
	t.resumer.status, t.status, ev.running = normal, running, co
	ev.nativeDepth++
	depth := t.reopenJudgements()
	if _, yielded := t.next(); yielded {
		t.status = suspended
		t.suspendJudgements(depth, t.passed)
	} else {
		t.status = dead
		ev.goroutines.stop(t)
	}
	ev.nativeDepth--
	t.resumer.status, ev.running = running, from
	results := t.passed
	t.resumer, t.passed = nil, nil
	return results, t.err
}

// run is the life of a coroutine. One that fails keeps its frames, for a traceback.
func (t *thread) run(suspend func(struct{}) bool) {
	t.suspend = suspend
	last := t.frame
	t.catcher = catcher{inspect: func(*lib.Thrown) { last = t.frame }}
	t.passed, t.err = t.call(nil, t.body, t.passed)
	t.frame, t.body = last, value{}
}

// errAbandoned unwinds a coroutine that will never be resumed.
var errAbandoned = errors.New("the coroutine was abandoned")

func (ev *evaluator) yield(args []value) ([]value, error) {
	t := ev.thread()
	if t.resumer == nil || t.barriers > 0 {
		return nil, t.errorf("attempt to yield across metamethod/C-call boundary")
	}
	t.passed = args
	if !t.suspend(struct{}{}) {
		return nil, errAbandoned
	}
	return t.passed, nil
}
