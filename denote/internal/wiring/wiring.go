// Package wiring finds the graph of continuations that a program is compiled to.
// An evaluator reports the closures that it makes as it applies the program's
// meaning, and an edge is found where one statement was given the very closure
// that starts another.
package wiring

import (
	"cmp"
	"slices"
	"unsafe"

	"denote/denote/evidence"
	"denote/syntax/source"
)

// A Board collects continuations of type K, which is a func or a pointer. The zero Board is empty.
type Board[K any] struct {
	points []*point
	bySpan map[source.Span]*point
	starts map[unsafe.Pointer]*point
	passes map[unsafe.Pointer]*K
	exits  []exit[K]
}

// A Place is a statement, or the end of a function, and where it is drawn: by
// its function's position, and then its own.
type Place struct {
	Statement    string
	Span         source.Span // empty for an end
	Function, At source.Pos
}

type point struct {
	Place
	index int
}

type exit[K any] struct {
	from   source.Span
	took   evidence.Continuation
	detail string
	to     K
}

// identity tells closures apart, which Go's == will not.
func identity[K any](k K) unsafe.Pointer { return *(*unsafe.Pointer)(unsafe.Pointer(&k)) }

// Passes says that k only tidies up, or keeps a record, on its way to *next.
func (b *Board[K]) Passes(k K, next *K) {
	if b.passes == nil {
		b.passes = map[unsafe.Pointer]*K{}
	}
	b.passes[identity(k)] = next
}

// Follow returns the continuation that k leads to, as far as that is known.
func (b *Board[K]) Follow(k K) K {
	for range len(b.passes) { // a cycle of them is a loop that does nothing
		next := b.passes[identity(k)]
		if next == nil || b.starts[identity(k)] != nil || identity(*next) == nil {
			break
		}
		k = *next
	}
	return k
}

func (b *Board[K]) follow(k K) unsafe.Pointer { return identity(b.Follow(k)) }

// Claimed reports whether k leads to the start of a place.
func (b *Board[K]) Claimed(k K) bool { return b.starts[b.follow(k)] != nil }

// Starts says that k runs a place, unless it leads to another. So a statement that
// only composes continuations, and is applied after its parts, is no point of the graph.
func (b *Board[K]) Starts(k K, at Place) {
	if !b.Claimed(k) {
		b.claim(b.follow(k), at)
	}
}

func (b *Board[K]) claim(id unsafe.Pointer, at Place) {
	if b.starts == nil {
		b.starts, b.bySpan = map[unsafe.Pointer]*point{}, map[source.Span]*point{}
	}
	p := b.bySpan[at.Span]
	if p == nil {
		p = &point{Place: at}
		b.points = append(b.points, p)
	}
	if b.starts[id] = p; at.Span != (source.Span{}) {
		b.bySpan[at.Span] = p
	}
}

// Leaves says that the statement at a span may hand control to k.
func (b *Board[K]) Leaves(from source.Span, took evidence.Continuation, detail string, k K) {
	b.exits = append(b.exits, exit[K]{from, took, detail, k})
}

// Points returns the graph. It lacks the exits whose target only a run can tell.
func (b *Board[K]) Points() []evidence.Point {
	slices.SortStableFunc(b.points, func(p, q *point) int {
		return cmp.Or(cmp.Compare(p.Function, q.Function), cmp.Compare(p.At, q.At))
	})
	points := make([]evidence.Point, len(b.points))
	for i, p := range b.points {
		p.index, points[i] = i, evidence.Point{Statement: p.Statement, Span: p.Span}
	}
	for _, e := range b.exits {
		from, to := b.bySpan[e.from], b.starts[b.follow(e.to)]
		if from == nil || to == nil {
			continue
		}
		exits, found := &points[from.index].Exits, evidence.Exit{Took: e.took, Detail: e.detail, To: to.index}
		if !slices.Contains(*exits, found) {
			*exits = append(*exits, found)
		}
	}
	return points
}
