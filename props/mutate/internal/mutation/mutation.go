// Package mutation is the switch of a mutant schema: a build that holds many
// faults, of which the environment turns on one, or none.
package mutation

import (
	"bytes"
	"cmp"
	"os"
	"runtime/debug"
	"strconv"
	"sync/atomic"
)

// Variable names the environment variable that holds the number of the mutant to turn on.
const Variable = "DENOTE_MUTANT"

// Most is the highest number of a mutant. The lowest is 1.
const Most = 4095

var (
	active, _ = strconv.Atoi(os.Getenv(Variable))
	reached   [Most + 1]atomic.Bool
	asked     [Most + 1]atomic.Bool // ever
	lasting   [Most + 1]atomic.Bool // it is in what a process works out once, and keeps
)

// On reports whether a mutant is on. The schema asks only where the answer
// changes a value or skips a statement, so a mutant that is never asked about does nothing.
func On(mutant int) bool {
	if !reached[mutant].Load() {
		reached[mutant].Store(true)
		if !asked[mutant].Swap(true) {
			lasting[mutant].Store(bytes.Contains(debug.Stack(), []byte("sync.(*Once)")))
		}
	}
	return mutant == active
}

// Reached returns the mutants asked about since the last call, and those whose effect lasts.
func Reached() (mutants []int) {
	for i := range reached {
		if reached[i].Swap(false) || lasting[i].Load() {
			mutants = append(mutants, i)
		}
	}
	return mutants
}

// Not is b, or if the mutant is on its opposite.
func Not(mutant int, b bool) bool { return b != On(mutant) }

// Order is a op b, where the mutant exchanges < with <=, and > with >=.
func Order[T cmp.Ordered](mutant int, op string, a, b T) bool {
	switch {
	case a == b:
		return (len(op) == 2) != On(mutant)
	case op[0] == '<':
		return a < b
	}
	return a > b
}

type number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uintptr | ~float32 | ~float64
}

// Next is n, or if the mutant is on one more.
func Next[T number](mutant int, n T) T {
	if On(mutant) {
		return n + 1
	}
	return n
}
