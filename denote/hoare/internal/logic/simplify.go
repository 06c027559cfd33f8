package logic

import (
	"slices"
	"strconv"

	"denote/denote/internal/integer"
)

// largestInlined is the most nodes of a function body that replaces its calls.
const largestInlined = 500

// A Simplifier rewrites terms to equal ones that a solver finds easier. Results
// that are written alike are the same pointer. It is for one goroutine.
type Simplifier struct {
	done  map[*Term]*Term
	pool  map[shape]*Term
	ids   map[*Term]int
	sizes map[*Function]int
}

type shape struct {
	op       Op
	function *Function
	text     string
}

// NewSimplifier returns a Simplifier that has seen no term.
func NewSimplifier() *Simplifier {
	return &Simplifier{map[*Term]*Term{}, map[shape]*Term{}, map[*Term]int{}, map[*Function]int{}}
}

// Simplify folds constants, gathers added numerals and expands the calls of
// small functions that are not recursive.
func (s *Simplifier) Simplify(t *Term) *Term {
	result, ok := s.done[t]
	if !ok {
		result = t.Map(s.Simplify)
		if simpler := s.rewrite(result); simpler != nil {
			result = s.Simplify(simpler)
		} else {
			result = s.intern(result)
		}
		s.done[t], s.done[result] = result, result
	}
	return result
}

func (s *Simplifier) intern(t *Term) *Term {
	var text []byte
	switch t.Op {
	case Free, Bound, Constant:
		return t
	case Numeral:
		text = []byte(t.Value.String())
	}
	for _, arg := range t.Args {
		if s.ids[arg] == 0 {
			s.ids[arg] = len(s.ids) + 1
		}
		text = append(strconv.AppendInt(text, int64(s.ids[arg]), 36), ' ')
	}
	key := shape{t.Op, t.Function, string(text)}
	if s.pool[key] == nil {
		s.pool[key] = t
	}
	return s.pool[key]
}

// rewrite returns a simpler form of t, whose arguments are simple, or nil.
func (s *Simplifier) rewrite(t *Term) *Term {
	var simpler *Term
	switch t.Op {
	case Numeral, Free, Bound, Constant:
	case Call:
		if f := t.Function; f.Total && !f.Recursive && s.size(f) <= largestInlined {
			return t.Unfold()
		} else if f.IsPower {
			return smallPower(t.Args[0], t.Args[1])
		}
	case Forall, Exists:
		if t.Args[1].Op == Constant {
			return t.Args[1]
		} else if t.Op == Exists {
			return onePoint(t.Args[0], t.Args[1])
		}
	case Not:
		simpler = Negate(t.Args[0])
	case And:
		simpler = All(t.Args...)
	case Or:
		simpler = Any(t.Args...)
	case Implies:
		simpler = Imply(t.Args[0], t.Args[1])
	case Neg:
		return Sub.Of(Int(0), t.Args[0])
	case Ite:
		return rewriteChoice(t.Args[0], t.Args[1], t.Args[2])
	default:
		return rewriteOperation(t, t.Args[0], t.Args[1])
	}
	if simpler != nil && simpler.Op == t.Op && simpler.With(t.Args) == simpler {
		return nil
	}
	return simpler
}

// smallPower writes a square, a cube or the like as a product, or returns nil.
func smallPower(base, exponent *Term) *Term {
	const largest = 8
	n, fits := exponent.Value.Int64()
	if exponent.Op != Numeral || !fits || n > largest {
		return nil
	}
	product := Int(1)
	for range n {
		product = Mul.Of(product, base)
	}
	return product
}

// onePoint returns "exists x. body" without its quantifier if an equation gives x, or else nil.
func onePoint(x, body *Term) *Term {
	for _, c := range Conjuncts(body) {
		if c.Op != Eq {
			continue
		}
		for side := range c.Args {
			if value := isolate(x, c.Args[side], c.Args[1-side]); value != nil {
				return Substitute(body, []*Term{x}, []*Term{value})
			}
		}
	}
	return nil
}

// isolate solves left = right for x, if x occurs once and only under + and -. Otherwise it returns nil.
func isolate(x, left, right *Term) *Term {
	has := func(t *Term) bool { return slices.Contains(Subterms(t), x) }
	switch {
	case has(right):
		return nil
	case left == x:
		return right
	case left.Op != Add && left.Op != Sub:
		return nil
	}
	a, b := left.Args[0], left.Args[1]
	switch inB := has(b); {
	case inB && left.Op == Add:
		return isolate(x, b, Sub.Of(right, a))
	case inB:
		return isolate(x, b, Sub.Of(a, right))
	case left.Op == Add:
		return isolate(x, a, Sub.Of(right, b))
	}
	return isolate(x, a, Add.Of(right, b))
}

// size returns how many nodes the body of f would have with its calls expanded,
// or some number past largestInlined.
func (s *Simplifier) size(f *Function) int {
	if _, ok := s.sizes[f]; !ok {
		size := 0
		for _, t := range Subterms(f.Body) {
			if size++; t.Op == Call && !t.Function.Recursive {
				size += s.size(t.Function)
			}
		}
		s.sizes[f] = min(size, largestInlined+1)
	}
	return s.sizes[f]
}

// rewriteChoice takes a summand of both branches out of a choice. A row of
// conditionals that each add to a variable is then a sum, which a solver can
// bound without trying every path.
func rewriteChoice(test, a, b *Term) *Term {
	switch {
	case test == True, a == b:
		return a
	case test == False:
		return b
	case a.Op == Numeral && b.Op == Numeral && (a.Value.Cmp(integer.New(1)) != 0 || b.Value.Sign() != 0):
		return Add.Of(Mul.Of(Ite.Of(test, Int(1), Int(0)), Sub.Of(a, b)), b)
	}
	for _, x := range summands(a) {
		for _, y := range summands(b) {
			if x.base == y.base && x.base.Op != Numeral {
				return Add.Of(x.base, Ite.Of(test, x.rest, y.rest))
			}
		}
	}
	return nil
}

// A sum is base + rest.
type sum struct{ base, rest *Term }

// summands returns ways to write t as a sum.
func summands(t *Term) []sum {
	const depth = 3
	ways := []sum{{t, Int(0)}}
	for len(ways) <= depth && (t.Op == Add || t.Op == Sub) {
		ways = append(ways, sum{t.Args[0], t.Op.Of(ways[len(ways)-1].rest, t.Args[1])})
		t = t.Args[0]
	}
	return ways
}

func rewriteOperation(t, a, b *Term) *Term {
	if a == b && t.IsComparison() {
		a, b = Int(0), Int(0)
	}
	switch {
	case a.Op == Numeral && b.Op == Numeral:
		switch v := operate(t.Op, a.Value, b.Value); {
		case !v.known:
			return nil
		case !t.IsComparison():
			return Number(v.Int)
		case v.is(true):
			return True
		}
		return False
	case a.Op == Numeral && (t.Op == Add || t.Op == Mul):
		return t.Op.Of(b, a)
	case t.Op == Add && b.Op == Sub && b.Args[0].Op == Numeral && b.Args[0].Value.Sign() == 0:
		return Sub.Of(a, b.Args[1])
	case b.Op != Numeral:
		return nil
	case t.Op == Sub:
		return Add.Of(a, Number(b.Value.Neg()))
	case t.Op == Add && b.Value.Sign() == 0, t.Op == Mul && b.Value.Cmp(integer.New(1)) == 0:
		return a
	case t.Op == Mul && b.Value.Sign() == 0:
		return b
	case t.Op == Add && a.Op == Add && a.Args[1].Op == Numeral:
		return Add.Of(a.Args[0], Number(a.Args[1].Value.Add(b.Value)))
	case t.IsComparison() && a.Op == Ite && a.Args[1].Op == Numeral && a.Args[2].Op == Numeral: // as the call of a predicate is
		test := a.Args[0]
		return Any(All(test, t.Op.Of(a.Args[1], b)), All(Negate(test), t.Op.Of(a.Args[2], b)))
	}
	return nil
}
