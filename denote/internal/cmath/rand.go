package cmath

// RandMax is the largest value of Rand.Next.
const RandMax = 1<<31 - 1

// The lags of the generator: r[i] = r[i-31] + r[i-3] modulo 2³².
const longLag, shortLag = 31, 3

// A Rand gives the sequence of glibc's rand, an additive feedback generator.
// Its zero value is seeded with 1, as C's is.
type Rand struct {
	history [32]uint32
	count   uint64 // of terms so far
}

// Seed does srand.
func (r *Rand) Seed(seed int32) {
	term := int64(seed)
	if term == 0 {
		term = 1
	}
	// The first terms come from the Lehmer generator, the next repeat them, and ten rounds are dropped.
	for r.count = 0; r.count < longLag; r.count++ {
		r.history[r.count] = uint32(term)
		term = (term*16807%RandMax + RandMax) % RandMax
	}
	for ; r.count < longLag+shortLag; r.count++ {
		r.history[r.count%32] = r.history[r.count-longLag]
	}
	for range 10 * longLag {
		r.Next()
	}
}

// Next does rand.
func (r *Rand) Next() int32 {
	if r.count == 0 {
		r.Seed(1)
	}
	term := r.history[(r.count-longLag)%32] + r.history[(r.count-shortLag)%32]
	r.history[r.count%32] = term
	r.count++
	return int32(term >> 1)
}
