package gc_test

import (
	"math/bits"
	"runtime"
	"strings"
	"testing"

	"denote/denote"
	"denote/syntax/lua"
)

func heapInUse() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// What the collector counts is what a memory limit charges.
func TestLoadedCodeIsChargedWhatItTakes(t *testing.T) {
	const script = `
		local text, copies, runs = ...
		f, a, t = function() end, 1, {x = 1}
		kept = {}
		collectgarbage()
		local before = collectgarbage("count")
		for i = 1, copies do
			kept[i] = assert(load(text .. " "))
			for _ = 1, runs do kept[i]() end
		end
		collectgarbage()
		return (collectgarbage("count") - before) * 1024`
	program, err := denote.CompileFor(lua.Lua54, "=test", script)
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name, text string
		copies     int
	}{
		{"nothing", "", 500},
		{"one line", "local x = ... return a * 2 + 1", 500},
		{"calls", strings.Repeat("f()", 1000), 5},
		{"sums", strings.Repeat("a=a+a*1-a ", 1000), 5},
		{"one sum", "return a" + strings.Repeat("+a", 150), 30},
		{"strings as numbers", "local s='1' " + strings.Repeat("a=s+s*s-s ", 1000), 5},
		{"functions", strings.Repeat(";(function()return a end)()", 500)[1:], 5},
		{"branches", strings.Repeat("if a then t.x=a else t.y=f(a,1) end ", 500), 5},
		{"loops", strings.Repeat("for i=1,2 do end ", 500), 5},
		{"data", "return {" + strings.Repeat("{1,x='a'},", 1000) + "}", 5},
		{"comment", strings.Repeat("-- a remark of some length\n", 5000), 5},
		{"lines", strings.Repeat("\n", 100000), 5},
		{"long string", "return '" + strings.Repeat("text\\n", 20000) + "'", 5},
	} {
		for runs := range 2 {
			state := denote.NewState(denote.Options{Lua: lua.Lua54})
			before := heapInUse()
			results, err := state.Run(t.Context(), program, c.text, c.copies, runs)
			if err != nil {
				t.Fatal(err)
			}
			// The figures are for 64 bits. With 32, code takes about half.
			share := results[0].Float() / (heapInUse() - before)
			if share < 0.6 || share > 3*64/bits.UintSize {
				t.Errorf("%s, run %d times, is charged %.2f of what it takes", c.name, runs, share)
			}
			if err := state.Close(); err != nil {
				t.Fatal(err)
			}
		}
	}
}
