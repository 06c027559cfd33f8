package evidence

import "denote/syntax/source"

// Chains is the record of a run in direct style: a chain each time that a loop
// is entered, in order of entry.
type Chains struct {
	Budget
	Loops []*Chain
}

// A Chain is F⁰(⊥), F¹(⊥), ... applied to the state that a loop is entered with.
type Chain struct {
	Loop  string
	Span  source.Span
	Entry string
	// Reached[n] is the state at which Fⁿ(⊥) gave up and applied ⊥, which is
	// the state after n turns; "" if the evaluator does not say.
	Reached []string
	// Result is the value of the first approximation that is defined, number
	// len(Reached). It is "" if the run ended before there was one.
	Result string

	record *Chains
}

// On reports whether c still takes entries.
func (c *Chains) On() bool { return c != nil && !c.Cut }

// unless returns a remark on a chain with no result, unless the ending says why it has none.
func (c *Chains) unless(remark string) string {
	if c.Ending != "" {
		return ""
	}
	return remark
}

// Enter starts the chain of a loop. It returns nil if c is off.
func (c *Chains) Enter(span source.Span, loop, state string) *Chain {
	if !c.On() || !c.admit() {
		return nil
	}
	chain := &Chain{Loop: c.keepText(loop), Span: span, Entry: c.keepText(state), record: c}
	c.Loops = append(c.Loops, chain)
	return chain
}

// On reports whether c still takes entries.
func (c *Chain) On() bool { return c != nil && c.record.On() }

// Undefined records that the next approximation, starting with F⁰(⊥), is
// undefined at the entry state, having applied ⊥ to the state reached.
func (c *Chain) Undefined(reached string) {
	if c.On() && c.record.admit() {
		c.Reached = append(c.Reached, c.record.keepText(reached))
	}
}

// Defined records the value of the next approximation, which ends the chain.
func (c *Chain) Defined(result string) {
	if c.On() {
		c.Result = c.record.keepText(result)
	}
}
