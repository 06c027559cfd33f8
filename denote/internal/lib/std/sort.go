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
	t, length := a.sequence(1)
	s := sorter{rt: rt, table: t}
	if !a.At(2).IsNil() {
		s.order = a.Function(2)
	}
	if a.Err != nil {
		return nil, a.Err
	}
	if list, ok := t.List(); ok && s.order == nil {
		if every(list, isOrderedNumber) {
			return nil, sortKeys(rt, list, values.Value.Float, values.Number)
		} else if every(list, values.Value.IsString) {
			return nil, sortKeys(rt, list, values.Value.Str, values.String)
		}
	}
	s.sort(1, length)
	return nil, s.err
}

// A sorter is a quicksort with a median of three. Programs can see which
// comparisons are made, and where equal elements end up, so both are as in lua5.1.
// After an error it compares and moves nothing.
type sorter struct {
	rt    *state
	table *values.Table
	order *values.Function // or nil for <
	err   error
}

func (s *sorter) less(x, y values.Value) (less bool) {
	switch {
	case s.err != nil:
	case s.order != nil:
		x, s.err = s.rt.visit(s.order, x, y)
		less = x.Truth()
	default:
		if s.err = s.rt.Spend(1); s.err == nil {
			less, s.err = s.rt.Evaluator.Less(x, y)
		}
	}
	return less && s.err == nil
}

func (s *sorter) swap(i, j int) {
	if s.err == nil {
		x, y := s.table.GetInt(i), s.table.GetInt(j)
		s.table.SetInt(i, y)
		s.table.SetInt(j, x)
	}
}

// arrange puts the elements at i and j in order, and reports whether they were not.
func (s *sorter) arrange(i, j int) bool {
	inverted := s.less(s.table.GetInt(j), s.table.GetInt(i))
	if inverted {
		s.swap(i, j)
	}
	return inverted
}

func (s *sorter) sort(low, high int) {
	for low < high && s.err == nil {
		middle := (low + high) / 2
		if s.arrange(low, high); middle > low && !s.arrange(low, middle) {
			s.arrange(middle, high)
		}
		if high-low <= 2 {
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
	}
}

// partition moves the element at middle to its final place, and returns that.
func (s *sorter) partition(low, middle, high int) int {
	pivot := s.table.GetInt(middle)
	s.swap(middle, high-1)
	for up, down := low+1, high-2; ; up, down = up+1, down-1 {
		for ; s.less(s.table.GetInt(up), pivot); up++ {
			s.require(up <= high)
		}
		for ; s.less(pivot, s.table.GetInt(down)); down-- {
			s.require(down >= low)
		}
		if down < up || s.err != nil {
			s.swap(high-1, up)
			return up
		}
		s.swap(up, down)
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

// isOrderedNumber excludes NaN and -0, whose places would show how a sort works.
func isOrderedNumber(v values.Value) bool {
	x := v.Float()
	return v.IsNumber() && !math.IsNaN(x) && (x != 0 || !math.Signbit(x))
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
		seed = seed*6364136223846793005 + 1 // no order of input is then slow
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
