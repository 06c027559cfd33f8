// Embedding measures the boundary between Go and Lua, beside gopher-lua. It is a
// module of its own, so that nothing else depends on gopher-lua.
//
//	go run -C cmd/bench/embedding .
package main

import (
	"flag"
	"fmt"
	"log"
	"math"
	"runtime"
	"time"
)

// A task does an operation n times, and returns what that computed.
type task func(n int) float64

// A contest is one operation, in denote and in gopher-lua.
type contest struct {
	name         string
	ours, theirs task
}

func main() {
	rounds := flag.Int("rounds", 200, "rounds of each contest, of which the quickest counts")
	scripts := flag.Int("scripts", 100_000, "scripts to suspend in one state")
	peers := flag.Int("peer-scripts", 2000, "the same for gopher-lua")
	flag.Parse()

	fmt.Println("| Operation | denote, ns | gopher-lua, ns | Ratio | Allocations | gopher-lua's |\n| --- | --: | --: | --: | --: | --: |")
	for _, c := range contests() {
		if ours, theirs := c.ours(10), c.theirs(10); ours != theirs {
			log.Fatalf("%s: denote computes %v, and gopher-lua %v", c.name, ours, theirs)
		}
		ours, theirs := math.Inf(1), math.Inf(1)
		for range *rounds {
			ours, theirs = min(ours, nanoseconds(c.ours)), min(theirs, nanoseconds(c.theirs))
		}
		fmt.Printf("| %s | %.0f | %.0f | %.2f | %.1f | %.1f |\n", c.name, ours, theirs, ours/theirs, allocations(c.ours), allocations(c.theirs))
	}
	fmt.Printf("\n%d suspended scripts take %d bytes each.\n", *scripts, bytesEach(*scripts, suspendOurs))
	fmt.Printf("In gopher-lua, %d take %d bytes each.\n", *peers, bytesEach(*peers, suspendTheirs))
}

const operations = 5000 // in a round

func nanoseconds(t task) float64 {
	start := time.Now()
	t(operations)
	return float64(time.Since(start)) / operations
}

func allocations(t task) float64 {
	before := memory().Mallocs
	t(operations)
	return float64(memory().Mallocs-before) / operations
}

func memory() (stats runtime.MemStats) {
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats
}

// bytesEach returns the growth of Go's live heap for each of n scripts that
// wait. It then wakes the i-th with the answer i, and checks what they return.
func bytesEach(n int, suspend func(n int) (wake func(i int) float64)) uint64 {
	before := memory().HeapAlloc
	wake := suspend(n)
	each := (memory().HeapAlloc - before) / uint64(n)
	for i := range n {
		if got := wake(i); got != float64(2*i) {
			log.Fatalf("script %d returns %v", i, got)
		}
	}
	return each
}

func must[T any](x T, err error) T {
	check(err)
	return x
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
