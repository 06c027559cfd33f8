package bigstep

import "denote/values"

// This file is the evaluator as a lib.Parker. To park is to yield from each
// coroutine of a chain in turn, with none of their resumes returning.

func (ev *evaluator) Chain(root *values.Coroutine) (chain []*values.Coroutine) {
	for co := ev.running; threadOf(co).resumer != nil && threadOf(co).barriers == 0; co = threadOf(co).resumedBy {
		if chain = append(chain, co); co == root {
			return chain
		}
	}
	return nil
}

func (ev *evaluator) Parking() (park, unpark value) {
	root := func(chain []value) *values.Coroutine { return chain[len(chain)-1].Coroutine() }
	park = ev.native(func(chain []value) ([]value, error) {
		ev.parking = threadOf(root(chain))
		_, err := ev.yield(nil)
		return nil, err
	})
	unpark = ev.native(func(chain []value) ([]value, error) {
		threadOf(root(chain)).status = suspended
		return caught(ev.transfer(root(chain), nil))
	})
	return park, unpark
}

func (ev *evaluator) Release(chain []*values.Coroutine) {
	for _, co := range chain {
		threadOf(co).status = suspended
	}
}

// proceed runs co, whose thread is t, until it yields or ends. If it is parked
// meanwhile, so is its resumer, unless co is the root.
func (t *thread) proceed(co *values.Coroutine) (yielded bool, err error) {
	for {
		if _, yielded = t.next(); t.parking == nil {
			t.status = suspended
			return yielded, nil
		}
		if t.status = normal; t.parking == t {
			t.parking, t.passed = nil, nil
			return true, nil
		}
		if !t.resumer.suspend(struct{}{}) {
			return false, errAbandoned
		}
		t.switchTo(co)
	}
}
