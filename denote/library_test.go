package denote_test

import (
	"context"
	"errors"
	"io"
	"testing"
	"testing/fstest"
	"time"

	"denote/denote"
	"denote/denote/style"
)

func expectLimit(ctx context.Context, t *testing.T, state *denote.State, text string, want style.Resource) {
	t.Helper()
	_, err := state.Run(ctx, mustCompile("pcall(function() "+text+" end)"))
	if limit, ok := errors.AsType[*style.LimitError](err); !ok || limit.Resource != want {
		t.Errorf("%s gives %v, want the %s limit", text, err, want)
	}
}

func TestCancellationEndsAWaitInTheLibrary(t *testing.T) {
	silent, writer := io.Pipe()
	defer writer.Close()
	state := denote.NewState(denote.Options{Stdin: silent, Trusted: true})
	defer state.Close()
	for _, text := range []string{
		`io.read()`, `for _ in io.lines() do end`, `dofile()`,
		`os.execute("sleep 600; true")`,
		`io.popen("sleep 600"):close()`,
		`local p = io.popen("sleep 600", "w") while true do p:write(("x"):rep(1e5)) end`,
		`("a"):rep(50):gsub(("a-"):rep(50) .. "b", "")`,
		`table.insert({}, -2^31, 0)`,
		`local s = ("x = 1 "):rep(1e5) while true do loadstring(s) end`,
	} {
		ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
		expectLimit(ctx, t, state, text, style.Time)
		cancel()
	}

	// The line that a cancelled read was waiting for goes to the next.
	go func() { _, _ = io.WriteString(writer, "late\n") }()
	expect(t, state, `return io.read()`, "late")
}

// endless is input with no line end and no end.
type endless struct{}

func (endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = 'x'
	}
	return len(p), nil
}

func TestMemoryLimitHoldsInTheLibrary(t *testing.T) {
	for _, text := range []string{
		`io.read()`, `io.read("*a")`,
		`local s = ("x"):rep(1e5) s:gsub(".", s)`,
		`local s = ("x"):rep(1e6) s = ("%s%s%s%s%q"):format(s, s, s, s, s)`,
		`local s, t = ("x"):rep(1e5), {} for i = 1, 100 do t[i] = s end table.concat(t)`,
		`local s = ("x"):rep(1e5) load(function() return "--" .. s end)`,
		`local s, t = ("x"):rep(1e5), {} for i = 1, 100 do t[i] = s:upper() end`,
		`local t = {} for i = 1, 1e6 do table.insert(t, {}) end`,
		`local t = {} for i = 1, 1e4 do t[i] = loadstring("return " .. i) end`,
		`local s, t = ("x = 1 "):rep(1e3) .. "return function() end", {} for i = 1, 100 do t[i] = loadstring(s)() end`,
	} {
		options := denote.Options{Stdin: endless{}, Limits: style.Limits{MaxMemory: 4 << 20}}
		withEachEvaluator(t, options, func(t *testing.T, state *denote.State) {
			expectLimit(t.Context(), t, state, text, style.Memory)
		})
	}
}

func TestMemoryMeansLiveData(t *testing.T) {
	withEachEvaluator(t, denote.Options{Limits: style.Limits{MaxMemory: 4 << 20}}, func(t *testing.T, state *denote.State) {
		expect(t, state, `local n = 0 for i = 1, 100 do n = n + #("x"):rep(1e6) end return n`, "100000000")
		expect(t, state, `local s, t = ("x"):rep(3e6), {} for i = 1, 5e4 do t[i % 100] = {s} end return #t`, "99")
		expect(t, state, `local n = 0 for i = 1, 1e4 do n = n + loadstring("return 1")() end return n`, "10000")
		expect(t, state, `local f, t = loadstring(("x = 1 "):rep(1e3) .. "return function() end"), {} for i = 1, 100 do t[i] = f() end return #t`, "100")
		expect(t, state, `local w = setmetatable({}, {__mode = "v"}) for i = 1, 200 do w[i] = {("x"):rep(1e5)} end return 1`, "1")
	})
}

func TestStepLimitHoldsInASort(t *testing.T) {
	withEachEvaluator(t, denote.Options{Limits: style.Limits{MaxSteps: 50_000}}, func(t *testing.T, state *denote.State) {
		if err := state.SetGlobal("list", make([]int, 100_000)); err != nil {
			t.Fatal(err)
		}
		expectLimit(t.Context(), t, state, `table.sort(list)`, style.Steps)
		expectLimit(t.Context(), t, state, `table.sort(list, function() end)`, style.Steps)
	})
}

func TestAStateHasItsOwnFiles(t *testing.T) {
	files := fstest.MapFS{
		"pack/init.lua": {Data: []byte("\xef\xbb\xbfreturn require('pack.part') + 1\r\n")},
		"pack/part.lua": {Data: []byte("return 41")},
	}
	withEachEvaluator(t, denote.Options{FS: files}, func(t *testing.T, state *denote.State) {
		expect(t, state, `return require("pack"), dofile("./pack/part.lua")`, "42 41")
		expect(t, state, `local f = io.open("pack/part.lua") return f:seek("end", -2), f:read("*n")`, "7 41")
		expect(t, state, `return io.open("pack/part.lua", "a")`, "nil pack/part.lua: Read-only file system 30")
		expect(t, state, `return io.open("../library_test.go")`, "nil ../library_test.go: No such file or directory 2")
	})
}

func TestDroppedFilesAreClosed(t *testing.T) {
	withEachEvaluator(t, denote.Options{Trusted: true}, func(t *testing.T, state *denote.State) {
		expect(t, state, `
			local meta, closed = getmetatable(io.stdout), 0
			local close = meta.__gc
			function meta.__gc(f) closed = closed + 1 close(f) end
			for i = 1, 1000 do assert(io.open("library_test.go")) end
			return closed > 800`, "true")
	})
}

func BenchmarkNewState(b *testing.B) {
	for b.Loop() {
		if err := denote.NewState(denote.Options{}).Close(); err != nil {
			b.Fatal(err)
		}
	}
}
