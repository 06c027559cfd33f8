package hoare

import (
	"slices"

	"denote/denote/hoare/internal/logic"
)

// The conditions keep, across a loop, all that is known of the variables that it
// leaves alone, so that an invariant need not repeat it. Hoare's rule keeps only
// the invariant. A tree in his rules therefore adds that knowledge, the loop's
// frame, to the invariant.

// frame returns the conjuncts of l's frame: what is true on entry to l, of some
// values of the variables that l assigns to and of every earlier value.
func (b *builder) frame(l *loop) []*logic.Term {
	entry := b.entries[l]
	var variables, values []*logic.Term
	for i, value := range entry.state {
		if !l.assigned[b.names[i]] && (i < b.written || slices.Contains(b.live, b.names[i])) {
			variables, values = append(variables, b.initial[i]), append(values, value)
		}
	}
	past := logic.Find(logic.Free, append(slices.Clone(values), entry.facts.all)...)
	renamed := map[*logic.Term]*logic.Term{}
	for i, old := range past {
		past[i] = logic.NewFree(old.Name + "'")
		renamed[old] = past[i]
	}
	var facts []*logic.Term
	for i, v := range variables {
		facts = append(facts, logic.Eq.Of(v, logic.Replace(values[i], renamed)))
	}
	return hide(past, append(facts, logic.Conjuncts(logic.Replace(entry.facts.all, renamed))...))
}

// hide returns conjuncts that say "for some values of the hidden variables, the
// facts hold". It removes a variable if an equation gives its value.
func hide(hidden, facts []*logic.Term) []*logic.Term {
	for i := 0; i < len(facts); i++ {
		if x, value := solved(facts[i], hidden); x != nil {
			facts = slices.Delete(facts, i, i+1)
			done := map[*logic.Term]*logic.Term{x: value}
			for j, fact := range facts {
				facts[j] = logic.Replace(fact, done)
			}
			i--
		}
	}
	var plain, rest []*logic.Term
	for _, fact := range facts {
		if len(among(hidden, fact)) > 0 {
			rest = append(rest, fact)
		} else if logic.NewSimplifier().Simplify(fact) != logic.True {
			plain = append(plain, fact)
		}
	}
	if body := logic.All(rest...); body != logic.True {
		plain = append(plain, logic.Quantify(logic.Exists, among(hidden, body), body))
	}
	return plain
}

// solved returns x and a if fact is x = a or a = x, for a hidden x that is not in a.
func solved(fact *logic.Term, hidden []*logic.Term) (x, a *logic.Term) {
	if fact.Op != logic.Eq {
		return nil, nil
	}
	for side, x := range fact.Args {
		if a := fact.Args[1-side]; slices.Contains(hidden, x) && !slices.Contains(logic.Subterms(a), x) {
			return x, a
		}
	}
	return nil, nil
}

// among returns those of the variables that occur in t.
func among(variables []*logic.Term, t *logic.Term) []*logic.Term {
	return slices.DeleteFunc(logic.Find(logic.Free, t), func(v *logic.Term) bool { return !slices.Contains(variables, v) })
}
