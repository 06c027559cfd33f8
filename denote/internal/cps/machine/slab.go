package machine

// A Slab hands out parts of larger allocations, for small things that live
// about as long as each other. Go's allocator and collector work by the object,
// and for code that runs once they are most of the cost. The zero Slab is ready.
type Slab[T any] struct{ free []T }

// Make returns n zero items.
func (s *Slab[T]) Make(n int) []T {
	const most = 127 // Go puts a header in front
	if len(s.free) < n {
		s.free = make([]T, max(n, min(2*cap(s.free)+1, most)))
	}
	end := len(s.free)
	items := s.free[end-n : end : end]
	s.free = s.free[:end-n]
	return items
}

// New returns a copy of item.
func (s *Slab[T]) New(item T) *T {
	p := &s.Make(1)[0]
	*p = item
	return p
}

// Clone returns a copy of items.
func (s *Slab[T]) Clone(items []T) []T {
	clone := s.Make(len(items))
	copy(clone, items)
	return clone
}
