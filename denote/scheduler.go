package denote

import (
	"denote/denote/internal/lib"
	"denote/values"
)

// A scheduler is what a state knows of its Coroutines.
type scheduler struct {
	live    map[*Coroutine]struct{}
	closing []*values.Coroutine
	running *Coroutine

	// The library's own functions, which a script may replace.
	create, status *values.Native
	resume, close  Value

	parker       lib.Parker
	park, unpark Value
	operands     []Value // of park or unpark

	// What the host function that is being woken ends with.
	answer  []Value
	failure error
	wake    func([]Value) ([]Value, error)
}

func (q *scheduler) init(rt *lib.Runtime) {
	library := rt.Loaded.GetString("coroutine").Table()
	native := func(name string) *values.Native { return library.GetString(name).Function().Code.(*values.Native) }
	q.create, q.status = native("create"), native("status")
	q.resume, q.close = library.GetString("resume"), library.GetString("close")
	q.live, rt.HostRoots = map[*Coroutine]struct{}{}, q.roots
}

func (q *scheduler) roots(visit func(Value)) {
	for c := range q.live {
		visit(c.thread.Value())
		for _, co := range c.chain {
			visit(co.Value())
		}
	}
	for _, co := range q.closing {
		visit(co.Value())
	}
	for _, v := range q.answer {
		visit(v)
	}
}

// spread returns a chain as arguments, which are valid until it is next called.
func (q *scheduler) spread(chain []*values.Coroutine) []Value {
	q.operands = q.operands[:0]
	for _, co := range chain {
		q.operands = append(q.operands, co.Value())
	}
	return q.operands
}

// suspend returns the error by which the running host function parks its script.
func (s *State) suspend(request any) error {
	q, rt := &s.scheduler, s.runtime
	c := q.running
	if c == nil || c.Done() {
		return rt.Errorf("attempt to suspend a script that the host does not run as a coroutine")
	}
	if q.parker == nil {
		q.parker = rt.Evaluator.(lib.Parker)
		q.park, q.unpark = q.parker.Parking()
		q.wake = s.wake
	}
	chain := q.parker.Chain(c.thread)
	if chain == nil {
		return rt.Errorf("attempt to suspend a script across a call that cannot yield")
	}
	c.chain, c.request = chain, request
	return &lib.Continue{Function: q.park, Args: q.spread(chain), Then: q.wake}
}

// wake ends a host function that was suspended.
func (s *State) wake([]Value) ([]Value, error) {
	if err := s.scheduler.failure; err != nil {
		return nil, s.throw(err)
	}
	return s.scheduler.answer, nil
}
