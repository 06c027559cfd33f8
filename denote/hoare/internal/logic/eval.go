package logic

import (
	"maps"
	"slices"
	"strings"

	"denote/denote/internal/integer"
)

// A Model gives values to variables. One that it leaves out is 0.
type Model map[*Term]integer.Int

// A Truth is what evaluation found out about a formula.
type Truth uint8

// The truths. A formula is Undecided if its value rests on a zero divisor, on a
// quantifier whose range is not seen to be finite, or on too long a computation.
const (
	Undecided Truth = iota
	Yes
	No
)

const (
	fuel        = 20_000 // nodes of function and quantifier bodies in one evaluation
	largestSize = 4096   // bytes of a factor
	searchReach = 24     // how far an unbounded quantifier looks on each side
)

// An Evaluator finds the values of terms. It never guesses: a value that it
// returns is the value. It is for one goroutine; the zero Evaluator is ready.
type Evaluator struct {
	Work          int  // nodes visited so far
	DividedByZero bool // set whenever it meets a zero divisor

	fuel  int
	calls map[callKey]integer.Int
}

type callKey struct {
	function *Function
	args     string
}

type value struct {
	integer.Int
	known bool
}

func truthValue(b bool) value {
	if b {
		return value{integer.New(1), true}
	}
	return value{known: true}
}

func (v value) is(b bool) bool { return v.known && (v.Sign() != 0) == b }

func (v value) not() value {
	if !v.known {
		return v
	}
	return truthValue(v.is(false))
}

// A scope holds the values of the terms that were evaluated under one model.
type scope struct {
	model  Model
	values map[*Term]value
	nested bool // inside a function or a quantifier
}

// Values returns a function that evaluates terms under m, sharing work between them.
func (e *Evaluator) Values(m Model) func(*Term) (integer.Int, bool) {
	s := &scope{model: m, values: map[*Term]value{}}
	return func(t *Term) (integer.Int, bool) {
		e.fuel = fuel
		v := e.eval(t, s)
		return v.Int, v.known
	}
}

// Holds evaluates a formula.
func (e *Evaluator) Holds(f *Term, m Model) Truth {
	switch n, known := e.Values(m)(f); {
	case !known:
		return Undecided
	case n.Sign() != 0:
		return Yes
	}
	return No
}

func (e *Evaluator) eval(t *Term, s *scope) value {
	e.Work++
	switch t.Op {
	case Numeral, Constant:
		return value{t.Value, true}
	case Free, Bound:
		return value{s.model[t], true}
	}
	v, ok := s.values[t]
	if ok {
		return v
	}
	if s.nested {
		if e.fuel--; e.fuel < 0 {
			return value{}
		}
	}
	v = e.compound(t, s)
	s.values[t] = v
	return v
}

func (e *Evaluator) compound(t *Term, s *scope) value {
	switch t.Op {
	case Call:
		return e.call(t, s)
	case Forall, Exists:
		return e.quantifier(t, s)
	}
	a := e.eval(t.Args[0], s)
	switch t.Op {
	case Not:
		return a.not()
	case And:
		return e.connective(false, a, t.Args[1], s)
	case Or:
		return e.connective(true, a, t.Args[1], s)
	case Implies:
		return e.connective(true, a.not(), t.Args[1], s)
	}
	switch {
	case !a.known:
		return a
	case t.Op == Neg:
		return value{a.Neg(), true}
	case t.Op == Ite && a.is(false):
		return e.eval(t.Args[2], s)
	}
	b := e.eval(t.Args[1], s)
	if t.Op == Ite || !b.known {
		return b
	}
	e.DividedByZero = e.DividedByZero || (t.Op == Div || t.Op == Mod) && b.Sign() == 0
	e.Work += int(a.Size()+b.Size()) / 8
	return operate(t.Op, a.Int, b.Int)
}

// connective evaluates "and" or "or", of which either side settles the result
// by being decisive.
func (e *Evaluator) connective(decisive bool, left value, right *Term, s *scope) value {
	if left.is(decisive) {
		return left
	}
	if v := e.eval(right, s); left.known || v.is(decisive) {
		return v
	}
	return value{}
}

// operate applies an arithmetic operator or a comparison.
func operate(op Op, a, b integer.Int) value {
	switch op {
	case Add:
		return value{a.Add(b), true}
	case Sub:
		return value{a.Sub(b), true}
	case Mul:
		if a.Size()+b.Size() > largestSize {
			return value{}
		}
		return value{a.Mul(b), true}
	case Div, Mod:
		if b.Sign() == 0 {
			return value{}
		} else if op == Div {
			return value{a.Div(b), true}
		}
		return value{a.Mod(b), true}
	}
	switch order := a.Cmp(b); {
	case order < 0:
		return truthValue(op == Lt || op == Le || op == Ne)
	case order > 0:
		return truthValue(op == Gt || op == Ge || op == Ne)
	}
	return truthValue(op == Eq || op == Le || op == Ge)
}

func (e *Evaluator) call(t *Term, s *scope) value {
	inner := &scope{model: Model{}, values: map[*Term]value{}, nested: true}
	var args strings.Builder
	for i, arg := range t.Args {
		v := e.eval(arg, s)
		if !v.known {
			return v
		}
		inner.model[t.Function.Params[i]] = v.Int
		args.WriteString(v.String() + " ")
	}
	key := callKey{t.Function, args.String()}
	if n, ok := e.calls[key]; ok {
		return value{n, true}
	}
	v := e.eval(t.Function.Body, inner)
	if v.known {
		if e.calls == nil {
			e.calls = map[callKey]integer.Int{}
		}
		e.calls[key] = v.Int
	}
	return v
}

// quantifier looks for a witness of "exists" or a counterexample to "forall".
// Finding none settles the matter only if the whole range was searched.
func (e *Evaluator) quantifier(t *Term, s *scope) value {
	x, body, sought := t.Args[0], t.Args[1], t.Op == Exists
	var r interval
	e.narrow(&r, x, body, sought, s)
	complete := r.low.known && r.high.known
	r.close()
	inner := &scope{model: Model{}, values: map[*Term]value{}, nested: true}
	maps.Copy(inner.model, s.model)
	for n := r.low.Int; n.Cmp(r.high.Int) <= 0; n = n.Add(integer.New(1)) {
		if e.fuel--; e.fuel < 0 {
			return value{}
		}
		clear(inner.values)
		inner.model[x] = n
		v := e.eval(body, inner)
		if v.is(sought) {
			return v
		}
		complete = complete && v.known
	}
	if !complete {
		return value{}
	}
	return truthValue(!sought)
}

// An interval has its ends included. One that is not known is infinite.
type interval struct{ low, high value }

// close makes r finite.
func (r *interval) close() {
	width := integer.New(2 * searchReach)
	if !r.low.known {
		r.low.Int = integer.New(-searchReach)
		if r.high.known {
			r.low.Int = r.high.Sub(width)
		}
	}
	if !r.high.known {
		r.high.Int = r.low.Add(width)
	}
}

// narrow shrinks r, keeping every value of x at which f has the truth sought.
func (e *Evaluator) narrow(r *interval, x, f *Term, sought bool, s *scope) {
	if e.fuel--; e.fuel < 0 {
		return
	}
	switch {
	case f.Op == Not:
		e.narrow(r, x, f.Args[0], !sought, s)
	case f.Op == And && sought, f.Op == Or && !sought, f.Op == Implies && !sought:
		e.narrow(r, x, f.Args[0], f.Op != Or, s)
		e.narrow(r, x, f.Args[1], sought, s)
	case f.IsComparison():
		for side, other := range []*Term{f.Args[1], f.Args[0]} {
			if f.Args[side] != x || slices.Contains(Subterms(other), x) {
				continue
			}
			if limit := e.eval(other, s); limit.known {
				r.compare(limit.Int, func(offset int64) bool {
					operands := [2]integer.Int{}
					operands[side] = integer.New(offset)
					return operate(f.Op, operands[0], operands[1]).is(sought)
				})
			}
		}
	}
}

// compare shrinks r by a comparison with limit. allows says whether it admits
// values below the limit (-1), at it (0) and above it (1).
func (r *interval) compare(limit integer.Int, allows func(offset int64) bool) {
	var gap integer.Int
	if !allows(0) {
		gap = integer.New(1)
	}
	if low := limit.Add(gap); !allows(-1) && (!r.low.known || low.Cmp(r.low.Int) > 0) {
		r.low = value{low, true}
	}
	if high := limit.Sub(gap); !allows(1) && (!r.high.known || high.Cmp(r.high.Int) < 0) {
		r.high = value{high, true}
	}
}
