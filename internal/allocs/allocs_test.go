package allocs

import "testing"

var kept []byte

func TestOnlyUncountedBytesAreLeftOut(t *testing.T) {
	const size = 8 << 20
	for name, count := range map[string]func() int64{"Roughly": new(Counter).Roughly, "Exactly": Exactly, "Settled": Settled} {
		start := count()
		kept = Uncounted(size)
		middle := count()
		kept = make([]byte, size)
		if end := count(); middle < start || middle-start > size/2 || end-middle < size {
			t.Errorf("%s rose by %d for uncounted bytes, and by %d for others", name, middle-start, end-middle)
		}
	}
}
