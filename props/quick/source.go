package quick

import "math/rand/v2"

// A Source gives a generator its choices, and records them so that they can be shrunk.
type Source struct {
	random *rand.Rand // nil when the choices come from script, and then from zeros
	script []int
	drawn  []int
}

// NewSource returns the source of the program that has this number, from 0, in the run with this seed.
func NewSource(seed uint64, number int) *Source {
	const spread = 0x9e3779b97f4a7c15 // near seeds would start with like choices
	return &Source{random: rand.New(rand.NewPCG((seed+1)*spread, uint64(number+1)*spread))}
}

// maxOverrun is how many choices a generator may make after the end of a script.
const maxOverrun = 10_000

// Uniform draws from 0 to n-1 with equal odds, and shrinks towards 0.
func Uniform(t *Source, n int) int {
	choice := 0
	switch at := len(t.drawn); {
	case n <= 1:
		return 0
	case t.random != nil:
		choice = t.random.IntN(n)
	case at < len(t.script):
		choice = t.script[at] % n
	case at > len(t.script)+maxOverrun:
		panic("it does not end when every choice is 0")
	}
	t.drawn = append(t.drawn, choice)
	return choice
}

// Weighted draws an index of weights, with odds in proportion to its weight.
// It shrinks towards the first, so list the simplest production first.
func Weighted(t *Source, weights ...int) int {
	total := 0
	for _, weight := range weights {
		total += weight
	}
	drawn, i := Uniform(t, total), 0
	for ; drawn >= weights[i]; i++ {
		drawn -= weights[i]
	}
	return i
}
