package props

import (
	"math/bits"

	"pgregory.net/rapid"
)

// Uniform draws from 0 to n-1 with nearly equal odds, and shrinks towards 0.
// rapid's own integers favour the ends of their range, which would starve most
// productions of a grammar.
func Uniform(t *rapid.T, n int) int {
	width := bits.Len(uint(n - 1))
	if n&(n-1) != 0 {
		width += 3 // so that no two results' odds differ by more than an eighth
	}
	coin, drawn := rapid.Bool(), 0
	for range max(width, 1) {
		drawn <<= 1
		if coin.Draw(t, "") {
			drawn++
		}
	}
	return drawn * n >> max(width, 1)
}

// Weighted draws an index of weights, with odds in proportion to its weight.
// It shrinks towards the first, so list the simplest production first.
func Weighted(t *rapid.T, weights ...int) int {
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
