package lua

// A binding is a declaration that is in scope.
type binding struct {
	name     string
	local    *Local // nil for a global
	readOnly bool
	hides    int32 // 1 + the index of the previous binding in its bucket, or 0
}

// bindings is a stack of declarations, outermost first, with a hash table that
// finds the innermost of a name.
type bindings struct {
	list    []binding
	buckets []int32 // 1 + the index of the latest binding, or 0; a power of two of them
}

func (b *bindings) bucket(name string) *int32 {
	hash := uint32(0)
	for i := range len(name) {
		hash = hash*31 + uint32(name[i])
	}
	return &b.buckets[hash&uint32(len(b.buckets)-1)]
}

func (b *bindings) push(x binding) {
	if 2*len(b.list) >= len(b.buckets) {
		old := b.list
		b.list, b.buckets = old[:0], make([]int32, max(32, 4*len(b.buckets)))
		for _, x := range old {
			b.push(x)
		}
	}
	head := b.bucket(x.name)
	x.hides = *head
	b.list = append(b.list, x)
	*head = int32(len(b.list))
}

// truncate drops all but the first n.
func (b *bindings) truncate(n int) {
	for i := len(b.list) - 1; i >= n; i-- {
		*b.bucket(b.list[i].name) = b.list[i].hides
	}
	b.list = b.list[:n]
}

// find returns the index of the innermost declaration of name, or -1.
func (b *bindings) find(name string) int {
	if len(b.list) == 0 {
		return -1
	}
	i := *b.bucket(name) - 1
	for i >= 0 && b.list[i].name != name {
		i = b.list[i].hides - 1
	}
	return int(i)
}
