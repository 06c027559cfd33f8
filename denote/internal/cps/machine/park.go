package machine

import (
	"slices"

	"denote/values"
)

// This file is the engine as a lib.Parker. A coroutine that waits for another
// has saved its continuation already, so a whole chain is set aside as it stands.

func (e evaluator) Chain(root *values.Coroutine) (chain []*values.Coroutine) {
	t := e.t
	for co, frame, depth := t.running, t.Frame, t.depth; t.mayYield(co, frame, depth); co, frame, depth = co.resumer, co.resumer.frame, depth-1 {
		if chain = append(chain, &co.Coroutine); &co.Coroutine == root {
			return chain
		}
	}
	return nil
}

func (e evaluator) Parking() (values.Value, values.Value) {
	return e.t.builtinFunction(park), e.t.builtinFunction(unpark)
}

// S⟦park(co₁, …, coₙ)⟧ k = k' (true), where k' is the continuation of the resume of coₙ; k is saved in turn
func park(t *Thread) Cont {
	root := coroutineOf(t.args()[t.Count-1])
	t.running.frame, t.running.status = t.Frame, normal
	t.running, t.depth = root, root.depth
	t.suspend(normal)
	return t.LeaveWith(values.Bool(true))
}

// S⟦unpark(co₁, …, coₙ)⟧ k = k' (), where k' is the continuation that park saved; k is saved in turn
func unpark(t *Thread) Cont {
	for _, v := range slices.Backward(t.args()) {
		t.enter(coroutineOf(v), coroutineOf(v).wrapped)
	}
	return t.Leave(nil)
}

func (evaluator) Release(chain []*values.Coroutine) {
	for _, c := range chain {
		co := coroutineOf(c.Value())
		co.status, co.resumer = suspended, nil
	}
}
