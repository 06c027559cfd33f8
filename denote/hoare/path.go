package hoare

import (
	"slices"

	"denote/denote/hoare/internal/logic"
)

// A path describes the runs that reach a point of the program: what is true on
// the way, and the state that they arrive in. Both are in terms of the values
// that variables had at the start, and at the head of each loop.
type path struct {
	facts *fact
	state state
	from  *origin // nil unless steps are marked one by one
}

// An origin is the assertion that a step of an outline starts from.
type origin struct {
	words string
	state state
}

// A fact is the last of a list that paths share as far as they run together.
type fact struct {
	holds *logic.Term
	// test is the part of holds that the program itself tested. The tests of
	// two paths exclude each other, so they can select between their states.
	test    *logic.Term
	all     *logic.Term // the conjunction of the whole list
	earlier *fact
	length  int
}

func startOf(s state) path {
	return path{facts: &fact{holds: logic.True, test: logic.True, all: logic.True}, state: slices.Clone(s)}
}

func (p path) with(holds, test *logic.Term) path {
	if holds != logic.True || test != logic.True {
		p.facts = &fact{holds, test, logic.All(p.facts.all, holds), p.facts, p.facts.length + 1}
	}
	return p
}

// knowing returns p with an assertion that holds there.
func (p path) knowing(assertion *logic.Term) path { return p.with(assertion, logic.True) }

// taking returns the runs of p that pass a test.
func (p path) taking(test *logic.Term) path { return p.with(test, test) }

// impossible reports whether it is plain that no run takes p.
func (p path) impossible() bool { return p.facts.all == logic.False }

// join returns the runs that take a or b. What the two share is said once, so
// that a row of conditionals grows linearly. It uses up the state of a.
func join(a, b path) path {
	if a.impossible() {
		return b
	} else if b.impossible() {
		return a
	}
	if a.from != b.from { // they have forgotten the tests that told them apart
		first := coin()
		a, b = a.taking(first), b.taking(logic.Negate(first))
		a.from = &origin{"the assertions before it", choose(first, slices.Clone(a.from.state), b.from.state)}
	}
	left, right := branch{a.facts, logic.True, logic.True}, branch{b.facts, logic.True, logic.True}
	for left.from != right.from {
		if left.from.length >= right.from.length {
			left.extend()
		} else {
			right.extend()
		}
	}
	both := path{left.from, choose(left.test, a.state, b.state), a.from}
	return both.with(logic.Any(left.holds, right.holds), logic.Any(left.test, right.test))
}

// choose returns the state that is a if test holds and otherwise b. It uses up a.
func choose(test *logic.Term, a, b state) state {
	for i, value := range a {
		if value != b[i] {
			a[i] = logic.Ite.Of(test, value, b[i])
		}
	}
	return a
}

// coin returns a test that may go either way.
func coin() *logic.Term { return logic.Eq.Of(logic.NewFree("choice"), logic.Int(0)) }

// A branch sums up the facts of a path that come after one of them.
type branch struct {
	from        *fact
	holds, test *logic.Term
}

func (b *branch) extend() {
	*b = branch{b.from.earlier, logic.All(b.from.holds, b.holds), logic.All(b.from.test, b.test)}
}
