package lua

import "slices"

// A slab hands out zeroed values from arrays that double in size up to a
// bound, so a large tree costs few allocations and a small one little space.
type slab[T any] struct {
	array []T
	used  int
}

// maxSlab bounds what the last array of each kind wastes, and what one node keeps alive.
const maxSlab = 64

func (s *slab[T]) grow(atLeast int) {
	array := slices.Grow([]T(nil), max(atLeast, min(2*len(s.array), maxSlab)))
	s.array, s.used = array[:cap(array)], 0 // all that the allocator gave
}

func (s *slab[T]) new() *T {
	if s.used == len(s.array) {
		s.grow(1)
	}
	s.used++
	return &s.array[s.used-1]
}

// A lister builds lists whose lengths are not known beforehand. Lists under
// construction nest, so they share one stack.
type lister[T any] struct {
	stack []T
	done  slab[T]
}

// open starts a list.
func (l *lister[T]) open() (mark int) { return len(l.stack) }

func (l *lister[T]) add(item T) {
	if len(l.stack) == cap(l.stack) {
		l.stack = slices.Grow(l.stack, len(l.stack)) // append would copy a long list five times over
	}
	l.stack = append(l.stack, item)
}

// close returns what was added since mark, or nil if nothing was.
func (l *lister[T]) close(mark int) []T {
	n, s := len(l.stack)-mark, &l.done
	if n == 0 {
		return nil
	}
	if n > len(s.array)-s.used {
		s.grow(n)
	}
	list := s.array[s.used : s.used+n : s.used+n]
	s.used += copy(list, l.stack[mark:])
	l.stack = l.stack[:mark]
	return list
}

// one returns a list of just this item.
func (l *lister[T]) one(item T) []T {
	mark := l.open()
	l.add(item)
	return l.close(mark)
}

// nodes is where a parser gets the common kinds of node.
type nodes struct {
	names       slab[Name]
	strings     slab[String]
	numbers     slab[Number]
	wholes      slab[Integer]
	indexes     slab[Index]
	calls       slab[Call]
	methodCalls slab[MethodCall]
	binaries    slab[Binary]
	tables      slab[Table]
	locals      slab[Local]
	localStmts  slab[LocalStmt]
	assigns     slab[Assign]
	callStmts   slab[CallStmt]
	ifs         slab[If]
	returns     slab[Return]

	exprs    lister[Expr]
	stmts    lister[Stmt]
	fields   lister[Field]
	clauses  lister[Clause]
	declared lister[*Local]
}
