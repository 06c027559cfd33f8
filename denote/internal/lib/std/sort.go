package std

import (
	"cmp"
	"math"
	"slices"

	"denote/denote/internal/lib"
	"denote/values"
)

func (rt *state) sort(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	l, length := a.sequence(1, reads|writes)
	s := sorter{list: l}
	if rt.Revised && length <= 1 {
		return nil, a.Err
	} else if a.Check(length < math.MaxInt32, 1, "array too big"); !a.At(2).IsNil() {
		s.order = a.Function(2)
	}
	if a.Err != nil {
		return nil, a.Err
	}
	if t := l.value.Table(); t != nil && s.order == nil {
		switch items, whole := t.List(); {
		case !whole || int64(len(items)) != length:
		case every(items, isOrderedFloat):
			return nil, sortKeys(rt, items, values.Value.RawFloat, values.Number)
		case every(items, values.Value.IsInteger):
			return nil, sortKeys(rt, items, values.Value.Integer, values.Integer)
		case every(items, values.Value.IsString):
			return nil, sortKeys(rt, items, values.Value.Str, values.String)
		}
	}
	s.sort(1, length)
	return nil, s.err
}

// A sorter is a quicksort with a median of three. Programs can see which
// comparisons are made, and where equal elements end up, so both are as in Lua.
// After an error it compares and moves nothing.
type sorter struct {
	list
	order *values.Function // or nil for <
	seed  uint64           // for pivots, once the middle one has proved bad; until then 0
}

func (s *sorter) less(x, y values.Value) (less bool) {
	if !s.spend(1) { // a native counts no steps
		return false
	} else if s.order == nil {
		less, s.err = s.rt.Evaluator.Less(x, y)
		return less && s.err == nil
	}
	operands := s.rt.operands[:2]
	operands[0], operands[1] = x, y
	results, err := s.rt.Evaluator.Call(s.order.Value(), operands)
	if err != nil {
		s.err = err
		return false
	}
	return len(results) > 0 && results[0].Truth()
}

// exchange swaps x, which is at i, and y, which is at j.
func (s *sorter) exchange(i int64, x values.Value, j int64, y values.Value) {
	s.set(i, y)
	s.set(j, x)
}

// arrange puts the elements at the ends of a range, and one between them, in order.
func (s *sorter) arrange(low, middle, high int64) {
	if first, last := s.get(low), s.get(high); s.less(last, first) {
		s.exchange(low, first, high, last)
	}
	if middle == low {
		return
	}
	if x, first := s.get(middle), s.get(low); s.less(x, first) {
		s.exchange(middle, x, low, first)
	} else if last := s.get(high); s.less(last, x) {
		s.exchange(middle, x, high, last)
	}
}

func (s *sorter) sort(low, high int64) {
	for low < high && s.err == nil {
		middle, size := s.pivot(low, high), high-low
		if s.arrange(low, middle, high); size <= 2 {
			return
		}
		// Recursion takes the smaller side, so its depth is logarithmic.
		if at := s.partition(low, middle, high); at-low < high-at {
			s.sort(low, at-1)
			low = at + 1
		} else {
			s.sort(at+1, high)
			high = at - 1
		}
		if lopsided := (high-low)/128 > size-(high-low); lopsided && s.rt.Revised {
			s.seed |= 1
		}
	}
}

// pivot picks a place in the middle of a range, or by chance in its middle half.
func (s *sorter) pivot(low, high int64) int64 {
	if s.seed == 0 || high-low < 100 {
		return (low + high) / 2
	}
	s.seed = nextSeed(s.seed)
	quarter := (high - low) / 4
	return low + quarter + int64(s.seed>>33)%(2*quarter)
}

func nextSeed(seed uint64) uint64 { return seed*6364136223846793005 + 1 }

// partition moves the element at middle to its final place, and returns that.
func (s *sorter) partition(low, middle, high int64) int64 {
	pivot := s.get(middle)
	s.exchange(middle, pivot, high-1, s.get(high-1))
	for up, down := low+1, high-2; ; up, down = up+1, down-1 {
		x := s.get(up)
		for ; s.less(x, pivot); x = s.get(up) {
			s.require(up <= high && (!s.rt.Revised || up != high-1))
			up++
		}
		y := s.get(down)
		for ; s.less(pivot, y); y = s.get(down) {
			s.require(down >= low && (!s.rt.Revised || down >= up))
			down--
		}
		if down < up || s.err != nil {
			if !s.rt.Revised { // the order function may have changed them
				pivot, x = s.get(high-1), s.get(up)
			}
			s.exchange(high-1, pivot, up, x)
			return up
		}
		s.exchange(up, x, down, y)
	}
}

// require fails unless a scan is within its range, where a consistent order keeps it.
func (s *sorter) require(inRange bool) {
	if !inRange {
		s.err = s.rt.Errorf("invalid order function for sorting")
	}
}

func every(list []values.Value, test func(values.Value) bool) bool {
	return !slices.ContainsFunc(list, func(v values.Value) bool { return !test(v) })
}

// isOrderedFloat excludes NaN and -0, whose places would show how a sort works.
func isOrderedFloat(v values.Value) bool {
	x := v.Float()
	return v.IsFloat() && !math.IsNaN(x) && (x != 0 || !math.Signbit(x))
}

// sortKeys sorts a list whose equal elements cannot be told apart, so any method will do.
func sortKeys[K cmp.Ordered](rt *state, list []values.Value, key func(values.Value) K, value func(K) values.Value) error {
	keys := make([]K, len(list))
	for i, v := range list {
		keys[i] = key(v)
	}
	if err := sortInPieces(rt, keys); err != nil {
		return err
	}
	for i, k := range keys {
		list[i] = value(k)
	}
	return nil
}

// sortInPieces splits a long sort into short ones, and looks at the limits between them.
func sortInPieces[K cmp.Ordered](rt *state, keys []K) error {
	const piece = 1 << 15
	for seed := uint64(len(keys)); len(keys) > piece; {
		if err := rt.Spend(len(keys) / lib.ItemsPerStep); err != nil {
			return err
		}
		seed = nextSeed(seed) // no order of input is then slow
		pivot, up, down := keys[seed>>33%uint64(len(keys))], 0, len(keys)-1
		for up <= down {
			for keys[up] < pivot {
				up++
			}
			for pivot < keys[down] {
				down--
			}
			if up <= down {
				keys[up], keys[down] = keys[down], keys[up]
				up, down = up+1, down-1
			}
		}
		smaller, larger := keys[:down+1], keys[up:]
		if len(smaller) > len(larger) {
			smaller, larger = larger, smaller
		}
		if err := sortInPieces(rt, smaller); err != nil {
			return err
		}
		keys = larger
	}
	slices.Sort(keys)
	return rt.Spend(len(keys))
}
