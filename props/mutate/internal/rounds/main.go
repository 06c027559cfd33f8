//go:build unix

// Rounds runs Lua's suites in turn, a few programs a round, inside a mutant schema.
//
//	rounds -seed S -for TIME    with no mutant on, until it has used this much processor time
//	rounds -seed S ROUND...     only these, as far as the first that fails
//
// It prints a line of JSON after each round.
package main

import (
	"context"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"sync/atomic"
	"syscall"
	"time"

	luaprops "denote/props/lua"
	"denote/props/mutate/internal/mutation"
	"denote/props/quick"
	"denote/syntax/lua"
)

// A turn is a suite, and how many programs it gets in a round.
type turn struct {
	quick.Suite
	version  lua.Version
	programs int
}

func turns() (all []turn) {
	for _, v := range lua.Versions() {
		shares := map[string]int{"styles": 25, "lua" + v.String(): 35, "process": 3, "promises": 20, "limits": 5, "cancel": 2, "hosted": 3, "tracing": 3, "table": 10, "heap": 200}
		for _, suite := range luaprops.SuitesOf(v) {
			if n := shares[suite.Name]; n > 0 && suite.Missing(context.Background()) == "" {
				all = append(all, turn{suite, v, n})
			}
		}
	}
	return all
}

// A round is what is printed. The round -1 is the start of the process.
type round struct {
	Number   int
	Programs int
	Used     time.Duration // processor time, since the start
	Reached  []int
	Failure  string
}

func main() {
	seed, limit := flag.Uint64("seed", 1, "seed of the programs"), flag.Duration("for", 0, "processor time to use")
	flag.Parse()
	var current atomic.Pointer[start]
	current.Store(&start{name: "the start"})
	go watch(&current)
	out, turns := json.NewEncoder(os.Stdout), turns()
	_ = out.Encode(round{Number: -1, Reached: mutation.Reached()}) // here and below, the reader may have gone
	play := func(number int) bool {
		t := turns[number%len(turns)]
		options := quick.Options{Seed: *seed<<20 + uint64(number), Runs: t.programs, Workers: 1, Patience: 10 * time.Second, ShrinkTime: 1}
		name := fmt.Sprintf("check --lua %s --suite %s --seed %d", t.version, t.Name, options.Seed)
		current.Store(&start{name, used()})
		report, err := t.Run(context.Background(), options)
		r := round{Number: number, Programs: report.Programs, Used: used(), Reached: mutation.Reached()}
		if err != nil {
			r.Failure = err.Error()
		} else if report.Failure != nil {
			r.Failure = name + "\n" + report.Failure.Difference
		}
		_ = out.Encode(r)
		return r.Failure == ""
	}
	for number := 0; used() < *limit; number++ {
		play(number)
	}
	for _, arg := range flag.Args() {
		if number, err := strconv.Atoi(arg); err != nil || !play(number) {
			return
		}
	}
}

// used returns the processor time of this process and of its children that have ended.
func used() (total time.Duration) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var usage syscall.Rusage
		if syscall.Getrusage(who, &usage) == nil {
			total += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
		}
	}
	return total
}

// A start is the command that plays a round alone, and the time used before it.
type start struct {
	name string
	used time.Duration
}

// watch ends a process whose mutant loops or allocates without end.
func watch(current *atomic.Pointer[start]) {
	debug.SetMaxStack(256 << 20)
	debug.SetGCPercent(400)
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	for range time.Tick(50 * time.Millisecond) {
		if metrics.Read(heap); heap[0].Value.Uint64() > 1<<30 || used()-current.Load().used > 3*time.Second {
			fmt.Fprintln(os.Stderr, current.Load().name, "does not end")
			os.Exit(2)
		}
	}
}
