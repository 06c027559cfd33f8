package logic

// Skolemize returns a formula that is satisfiable just when f is, in which a new
// free variable stands for each witness that f claims outside every "for all".
// It also returns those variables.
func Skolemize(f *Term) (*Term, []*Term) {
	var witnesses []*Term
	return eliminate(f, func(q *Term, existential bool) []*Term {
		if !existential {
			return nil
		}
		witnesses = append(witnesses, NewFree(q.Args[0].Name))
		return witnesses[len(witnesses)-1:]
	}), witnesses
}

// Instantiate returns a formula that is satisfiable if f is, in which each claim
// about all integers is made of the given terms only. It makes at most limit instances.
func Instantiate(f *Term, terms []*Term, limit int) *Term {
	return eliminate(f, func(_ *Term, existential bool) []*Term {
		if existential || limit < len(terms) {
			return nil
		}
		limit -= len(terms)
		return terms
	})
}

// eliminate replaces quantifiers by their instances at the terms that choose
// returns, and leaves one whole if it returns none. A quantifier is existential
// if it is "exists" under an even number of negations or "forall" under an odd one.
func eliminate(f *Term, choose func(q *Term, existential bool) []*Term) *Term {
	type occurrence struct {
		formula  *Term
		positive bool
	}
	done := map[occurrence]*Term{}
	var walk func(f *Term, positive bool) *Term
	walk = func(f *Term, positive bool) *Term {
		result, ok := done[occurrence{f, positive}]
		if ok {
			return result
		}
		switch result = f; f.Op {
		case Not:
			result = f.With([]*Term{walk(f.Args[0], !positive)})
		case And, Or, Implies:
			result = f.With([]*Term{walk(f.Args[0], positive != (f.Op == Implies)), walk(f.Args[1], positive)})
		case Forall, Exists:
			var instances []*Term
			for _, t := range choose(f, positive == (f.Op == Exists)) {
				instances = append(instances, walk(Substitute(f.Args[1], f.Args[:1], []*Term{t}), positive))
			}
			if len(instances) > 0 && f.Op == Forall {
				result = All(instances...)
			} else if len(instances) > 0 {
				result = Any(instances...)
			}
		}
		done[occurrence{f, positive}] = result
		return result
	}
	return walk(f, true)
}

// Quantify binds variables in f with op, which is Forall or Exists.
func Quantify(op Op, variables []*Term, f *Term) *Term {
	bound := make([]*Term, len(variables))
	for i, v := range variables {
		bound[i] = NewBound(v.Name)
	}
	f = Substitute(f, variables, bound)
	for i := len(bound) - 1; i >= 0; i-- {
		f = op.Of(bound[i], f)
	}
	return f
}
