package hoare

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/syntax/while"
)

// A recursion is a call in the body of a function.
type recursion struct {
	caller *logic.Function
	call   *logic.Term
	guard  *logic.Term // when the caller's value depends on it
}

// admitFunctions shows that each function terminates, callees first, and only
// then lets proofs use its equation: f(n) = f(n) + 1 would prove anything.
// It returns a function that it had to refuse, or nil.
func (p *prover) admitFunctions(ctx context.Context) *logic.Function {
	var functions []*logic.Function
	callees := map[*logic.Function][]*logic.Function{}
	for _, declared := range p.program.Functions {
		f := p.functions[declared.Name]
		functions = append(functions, f)
		for _, call := range logic.Find(logic.Call, append(p.namedMeasure(f), f.Body)...) {
			callees[f] = append(callees[f], call.Function)
		}
	}
	for _, group := range components(functions, callees) {
		status := evidence.Holds
		if len(group) > 1 || slices.Contains(callees[group[0]], group[0]) {
			status = p.admitRecursive(ctx, group)
		}
		if status == evidence.Fails {
			return group[0]
		}
		for _, f := range group {
			if f.Total = status == evidence.Holds; f.Total && p.measures[f] != nil {
				p.admitted = append(p.admitted, f)
			}
		}
	}
	return nil
}

func (p *prover) declaration(f *logic.Function) *while.Function {
	return p.program.Functions[slices.IndexFunc(p.program.Functions, func(d *while.Function) bool { return d.Name == f.Name })]
}

// namedMeasure returns what follows "decreases", if anything does.
func (p *prover) namedMeasure(f *logic.Function) []*logic.Term {
	if d := p.declaration(f); d.Decreases != nil {
		return []*logic.Term{p.inside(f.Params).value(d.Decreases)}
	}
	return nil
}

// admitRecursive adds the condition that functions which call each other terminate.
func (p *prover) admitRecursive(ctx context.Context, group []*logic.Function) evidence.Status {
	var names []string
	var calls []recursion
	d := &descent{prover: p}
	for _, f := range group {
		f.Recursive, names = true, append(names, f.Name)
		calls = append(calls, recursionsIn(f, f.Body, logic.True)...)
		for _, call := range logic.Find(logic.Call, p.namedMeasure(f)...) {
			if slices.Contains(group, call.Function) {
				d.Status = evidence.Fails
				d.Detail = []string{fmt.Sprintf("The measure of %s uses %s, which is not yet known to terminate.", f.Name, call.Function.Name)}
			}
		}
	}
	if d.Status == evidence.Holds {
		d.breakCycles(ctx, group, calls)
	}
	d.Span, d.Claim = p.declaration(group[0]).Span(), "the recursion of "+strings.Join(names, " and ")+" terminates"
	if d.Status == evidence.Holds && len(d.lowered) > 0 {
		d.Claim += ": it lowers " + strings.Join(d.lowered, ", or else ")
	}
	p.result.Conditions = append(p.result.Conditions, d.Condition)
	return d.Status
}

// recursionsIn returns the calls in t, which matters when guard holds. A branch
// matters only if it is chosen, and the right of a connective only if the left
// does not settle it.
func recursionsIn(caller *logic.Function, t, guard *logic.Term) []recursion {
	var found []recursion
	guards := map[*logic.Term]*logic.Term{t: guard}
	for _, t := range slices.Backward(logic.Subterms(t)) {
		guard, reached := guards[t]
		switch {
		case !reached: // inside a quantifier
			continue
		case t.IsQuantifier():
			anyInstance := logic.Substitute(t.Args[1], t.Args[:1], []*logic.Term{logic.NewFree(t.Args[0].Name)})
			found = append(found, recursionsIn(caller, anyInstance, guard)...)
			continue
		case t.Op == logic.Call:
			found = append(found, recursion{caller, t, guard})
		}
		for i, arg := range t.Args {
			matters := guard
			switch {
			case i == 1 && (t.Op == logic.Ite || t.Op == logic.And || t.Op == logic.Implies):
				matters = logic.All(guard, t.Args[0])
			case i == 1 && t.Op == logic.Or, i == 2 && t.Op == logic.Ite:
				matters = logic.All(guard, logic.Negate(t.Args[0]))
			}
			if other, ok := guards[arg]; ok {
				matters = logic.Any(other, matters)
			}
			guards[arg] = matters
		}
	}
	return found
}

// A descent is the search for a reason that some functions terminate.
type descent struct {
	*prover
	Condition
	lowered []string // the measures that it found, most significant first
}

// breakCycles finds, for each cycle of calls, a measure that none of them
// raises and some lower. An endless recursion could make those only finitely
// often, so it goes on with the others, until no cycle is left. That covers
// lexicographic orders, as Ackermann's function needs, and mutual recursion.
func (d *descent) breakCycles(ctx context.Context, functions []*logic.Function, calls []recursion) {
	callees := map[*logic.Function][]*logic.Function{}
	for _, c := range calls {
		callees[c.caller] = append(callees[c.caller], c.call.Function)
	}
	for _, group := range components(functions, callees) {
		cyclic := slices.DeleteFunc(slices.Clone(calls), func(c recursion) bool {
			return !slices.Contains(group, c.caller) || !slices.Contains(group, c.call.Function)
		})
		if len(cyclic) == 0 || d.Status != evidence.Holds {
			continue
		}
		if rest, ok := d.lowerSome(ctx, group, cyclic); ok {
			d.breakCycles(ctx, group, rest)
		}
	}
}

// lowerSome tries measures until one breaks into the cycles, and returns the calls that it does not lower.
func (d *descent) lowerSome(ctx context.Context, group []*logic.Function, calls []recursion) ([]recursion, bool) {
	candidates, most := map[*logic.Function][]*logic.Term{}, 0
	for _, f := range group {
		if candidates[f] = d.namedMeasure(f); candidates[f] == nil {
			candidates[f] = likelyMeasures(f)
		}
		most = max(most, len(candidates[f]))
	}
	failure := Condition{Status: evidence.Fails}
	for i := range most {
		measures := map[*logic.Function]*logic.Term{}
		for f, list := range candidates {
			measures[f] = list[i%len(list)]
		}
		rest, script, ok := d.tryMeasures(ctx, measures, calls, &failure)
		if !ok {
			continue
		}
		d.lowered, d.Script = append(d.lowered, format(measures[group[0]])), joinScripts(d.Script, script)
		for f, m := range measures {
			if earlier := d.measures[f]; earlier != nil {
				m = logic.Add.Of(earlier, m)
			}
			d.measures[f] = m
		}
		return rest, true
	}
	d.Condition = failure
	if d.solver != nil || d.Status == evidence.Fails {
		d.Detail = append(d.Detail, "A function must end for all integers, so test n <= 0 and not n = 0. "+
			"If it does end, name what it lowers, as in 'function f(i, n) decreases n - i = ...'.")
	}
	return nil, false
}

// tryMeasures returns the calls that do not lower the measures, and reports
// whether some call does and none raises them. It explains the first obstacle in failure.
func (d *descent) tryMeasures(ctx context.Context, measures map[*logic.Function]*logic.Term, calls []recursion, failure *Condition) (rest []recursion, script string, ok bool) {
	mayLower, mayRaise := false, false
	for _, c := range calls {
		callee := c.call.Function
		before, after := measures[c.caller], logic.Substitute(measures[callee], callee.Params, c.call.Args)
		f := d.decide(ctx, logic.All(c.guard, logic.Negate(falls(before, after))), noLaws)
		if f.status != evidence.Fails {
			mayLower = true
		} else if failure.Status == evidence.Fails && failure.Detail == nil {
			failure.Detail, failure.Script = []string{describeCall(c, before, after, f.model)}, f.script
		}
		if f.status != evidence.Holds {
			rest = append(rest, c)
			if f = d.decide(ctx, logic.All(c.guard, logic.Gt.Of(after, before)), noLaws); f.status == evidence.Fails {
				return nil, "", false
			}
		}
		script, mayRaise = joinScripts(script, f.script), mayRaise || f.status != evidence.Holds
	}
	if ok = len(rest) < len(calls) && !mayRaise; !ok && mayLower {
		*failure = Condition{Status: evidence.Unknown, Script: script}
	}
	return rest, script, ok
}

func noLaws() []law { return nil }

// falls is the well-founded order on integers: after < before, and before is not negative.
func falls(before, after *logic.Term) *logic.Term {
	return logic.All(logic.Ge.Of(before, logic.Int(0)), logic.Lt.Of(after, before))
}

// likelyMeasures returns the parameters, their sum, the same without signs, and
// the distance between the sides of each comparison in the body.
func likelyMeasures(f *logic.Function) []*logic.Term {
	const most = 24
	withSum := func(terms []*logic.Term) []*logic.Term {
		if len(terms) < 2 {
			return terms
		}
		sum := terms[0]
		for _, t := range terms[1:] {
			sum = logic.Add.Of(sum, t)
		}
		return append(slices.Clone(terms), sum)
	}
	var sizes []*logic.Term
	for _, x := range f.Params {
		sizes = append(sizes, logic.Abs(x))
	}
	measures := slices.Concat(withSum(f.Params), withSum(sizes))
	for _, t := range closed(logic.Subterms(f.Body)) {
		if t.IsComparison() && len(measures) < most && len(logic.Find(logic.Call, t)) == 0 {
			measures = append(measures, logic.Sub.Of(t.Args[0], t.Args[1]), logic.Sub.Of(t.Args[1], t.Args[0]))
		}
	}
	if len(measures) == 0 {
		return []*logic.Term{logic.Int(0)}
	}
	return measures
}

// components returns the groups of functions that call each other, each after
// those that it calls. It is Tarjan's algorithm.
func components(functions []*logic.Function, callees map[*logic.Function][]*logic.Function) [][]*logic.Function {
	var groups [][]*logic.Function
	var stack []*logic.Function
	const finished = math.MaxInt
	lowest := map[*logic.Function]int{} // the lowest place on the stack that it is known to reach
	var visit func(*logic.Function)
	visit = func(f *logic.Function) {
		if _, seen := lowest[f]; seen {
			return
		}
		place := len(stack)
		lowest[f], stack = place, append(stack, f)
		for _, callee := range callees[f] {
			visit(callee)
			lowest[f] = min(lowest[f], lowest[callee])
		}
		if lowest[f] == place {
			groups = append(groups, slices.Clone(stack[place:]))
			for _, member := range stack[place:] {
				lowest[member] = finished
			}
			stack = stack[:place]
		}
	}
	for _, f := range functions {
		visit(f)
	}
	return groups
}
