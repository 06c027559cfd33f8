package core

import (
	"slices"

	"denote/denote/internal/integer"
	syntax "denote/syntax/rho"
)

// A List is a height-balanced tree of runs of items. Lists share their
// subtrees, so that indexing, updating, joining and slicing all take
// logarithmic time, and a range takes no room.
type List struct {
	length      int64
	height      int   // 0 for a run
	left, right *List // of a branch
	items       []Value
	from        *integer.Int // of a run that counts up, in place of items
}

const (
	runLength = 16 // the most items that an update copies
	maxLength = 1 << 62
)

// NewList returns the list of items, which the caller must not change afterwards.
func NewList(items []Value) *List {
	if len(items) <= runLength {
		return &List{length: int64(len(items)), items: items}
	}
	return branch(NewList(items[:len(items)/2]), NewList(items[len(items)/2:]))
}

func branch(left, right *List) *List {
	return &List{length: left.length + right.length, height: 1 + max(left.height, right.height), left: left, right: right}
}

func (l *List) at(i int64) Value {
	for l.height > 0 {
		if i < l.left.length {
			l = l.left
		} else {
			l, i = l.right, i-l.left.length
		}
	}
	if l.from != nil {
		return Int{l.from.Add(integer.New(i))}
	}
	return l.items[i]
}

// appendRun appends the items of a short run.
func (l *List) appendRun(items []Value) []Value {
	for i := range l.length {
		items = append(items, l.at(i))
	}
	return items
}

// with returns l with v as item i.
func (l *List) with(i int64, v Value) *List {
	switch {
	case l.height == 0 && l.length <= runLength:
		items := l.appendRun(make([]Value, 0, l.length))
		items[i] = v
		return NewList(items)
	case l.height == 0:
		return branch(l.slice(0, l.length/2), l.slice(l.length/2, l.length)).with(i, v)
	case i < l.left.length:
		return join(l.left.with(i, v), l.right)
	default:
		return join(l.left, l.right.with(i-l.left.length, v))
	}
}

func (l *List) slice(from, until int64) *List {
	from, until = max(from, 0), min(until, l.length)
	switch {
	case from >= until:
		return &List{}
	case until-from == l.length:
		return l
	case l.height > 0:
		return join(l.left.slice(from, until), l.right.slice(from-l.left.length, until-l.left.length))
	case l.from != nil:
		first := l.from.Add(integer.New(from))
		return &List{length: until - from, from: &first}
	default:
		return NewList(slices.Clone(l.items[from:until]))
	}
}

// join returns a followed by b. A short run goes all the way down to its
// neighbour, so that a list built an item at a time has full runs.
func join(a, b *List) *List {
	switch {
	case a.length == 0:
		return b
	case b.length == 0:
		return a
	case a.length+b.length <= runLength && a.height+b.height == 0:
		return NewList(b.appendRun(a.appendRun(make([]Value, 0, a.length+b.length))))
	case a.height > b.height+1, a.height > 0 && b.length == 1:
		return balance(a.left, join(a.right, b))
	case b.height > a.height+1, b.height > 0 && a.length == 1:
		return balance(join(a, b.left), b.right)
	default:
		return branch(a, b)
	}
}

// balance is branch for trees whose heights may differ by two.
func balance(a, b *List) *List {
	switch {
	case a.height > b.height+1 && a.left.height >= a.right.height:
		return branch(a.left, branch(a.right, b))
	case a.height > b.height+1:
		return branch(branch(a.left, a.right.left), branch(a.right.right, b))
	case b.height > a.height+1 && b.right.height >= b.left.height:
		return branch(branch(a, b.left), b.right)
	case b.height > a.height+1:
		return branch(branch(a, b.left.left), branch(b.left.right, b.right))
	default:
		return branch(a, b)
	}
}

func (l *List) concat(other *List) (Value, error) {
	if l.length > maxLength-other.length {
		return nil, tooLarge(syntax.ListType)
	}
	return join(l, other), nil
}

func (l *List) repeat(times int64) (Value, error) {
	if l.length > 0 && times > maxLength/l.length {
		return nil, tooLarge(syntax.ListType)
	}
	result := &List{}
	for ; times > 0; times /= 2 {
		if times%2 == 1 {
			result = join(result, l)
		}
		if times > 1 {
			l = join(l, l)
		}
	}
	return result, nil
}

// index returns v as an index into seq, which has this length.
func index(seq Value, length int64, v Value) (int64, error) {
	n, ok := v.(Int)
	if !ok {
		return 0, faultf(syntax.TypeError, "an index must be an Int, not %s", describe(v))
	}
	i, fits := n.Int64()
	if !fits || i < 0 || i >= length {
		return 0, faultf(syntax.IndexError, "index %s is outside a %s of length %d", Brief(v, 40), seq.Type(), length)
	}
	return i, nil
}

// update returns whole with v in place of the item that path leads to.
func update(whole Value, path []Value, v Value) (Value, error) {
	type place struct {
		list  *List
		index int64
	}
	places := make([]place, 0, 4)
	for _, step := range path {
		list, ok := whole.(*List)
		if !ok {
			return nil, faultf(syntax.TypeError, "only an item of a List can be assigned, not one of %s", describe(whole))
		}
		i, err := index(list, list.length, step)
		if err != nil {
			return nil, err
		}
		whole, places = list.at(i), append(places, place{list, i})
	}
	for _, p := range slices.Backward(places) {
		v = p.list.with(p.index, v)
	}
	return v, nil
}
