package denote_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"math"
	"os"
	"strings"
	"sync"
	"testing/fstest"
	"time"

	"denote/denote"
	"denote/denote/style"
	"denote/syntax/lua"
	"denote/values"
)

func mustCompile(text string) *denote.Program {
	program, err := denote.Compile("main.lua", text)
	if err != nil {
		log.Fatal(err)
	}
	return program
}

func Example() {
	program, err := denote.Compile("hello.lua", `print("Hello, " .. ...) return 6 * 7`)
	if err != nil {
		log.Fatal(err)
	}
	state := denote.NewState(denote.Options{Stdout: os.Stdout})
	results, err := state.Run(context.Background(), program, "Go")
	fmt.Println(results, err, state.Close())
	// Output:
	// Hello, Go
	// [42] <nil> <nil>
}

// One program runs in many states at once.
func ExampleProgram() {
	square := mustCompile(`local n = ... return n * n`)
	squares := make([]float64, 5)
	var wg sync.WaitGroup
	for i := range squares {
		wg.Go(func() {
			results, err := denote.NewState(denote.Options{}).Run(context.Background(), square, i)
			if err != nil {
				log.Fatal(err)
			}
			squares[i] = results[0].Float()
		})
	}
	wg.Wait()
	fmt.Println(squares)
	// Output: [0 1 4 9 16]
}

func ExampleState_SetGlobal() {
	state := denote.NewState(denote.Options{Stdout: os.Stdout})
	if err := state.SetGlobal("strings", map[string]any{"split": strings.Split, "fold": strings.EqualFold}); err != nil {
		log.Fatal(err)
	}
	_, err := state.Run(context.Background(), mustCompile(`
		print(#strings.split("a,b,c", ","), strings.fold("Go", "GO"))
		strings.split("a", {})`))
	fmt.Println(err)
	// Output:
	// 3	true
	// main.lua:3: bad argument #2 to 'split' (string expected, got table)
}

func ExampleState_Decode() {
	type server struct {
		Host string
		Port uint16
	}
	var config struct {
		Servers []server
		Retries int `lua:"max_retries"`
		Backoff func(attempt int) (float64, error)
	}
	state := denote.NewState(denote.Options{})
	results, err := state.Run(context.Background(), mustCompile(`return {
		servers = {{host = "alpha", port = 80}, {host = "beta", port = 8080}},
		max_retries = 3,
		backoff = function(attempt) return 2 ^ attempt end,
	}`))
	if err == nil {
		err = state.Decode(results[0], &config)
	}
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(config.Servers, config.Retries)
	fmt.Println(config.Backoff(4))
	// Output:
	// [{alpha 80} {beta 8080}] 3
	// 16 <nil>
}

func ExampleObject() {
	var page strings.Builder
	program := mustCompile(`local page = ... for i = 1, 3 do page:WriteString(i .. ";") end`)
	_, err := denote.NewState(denote.Options{}).Run(context.Background(), program, denote.Object{Data: &page})
	fmt.Println(page.String(), err)
	// Output: 1;2;3; <nil>
}

func ExampleError() {
	state := denote.NewState(denote.Options{})
	open := func(name string) error { return &fs.PathError{Op: "open", Path: name, Err: fs.ErrNotExist} }
	_, err := state.Run(context.Background(), mustCompile(`local open = ...
		local function setup() open("settings") end
		setup()`), open)
	if e, ok := errors.AsType[*denote.Error](err); ok {
		fmt.Println(e.File, e.Line, errors.Is(err, fs.ErrNotExist))
		fmt.Println(e.Message)
		fmt.Println(e.Traceback)
	}
	// Output:
	// main.lua 2 true
	// main.lua:2: open settings: file does not exist
	// stack traceback:
	// 	[C]: in function 'open'
	// 	main.lua:2: in function 'setup'
	// 	main.lua:3: in main chunk
}

func ExampleOptions_limits() {
	state := denote.NewState(denote.Options{Limits: style.Limits{MaxMemory: 1 << 20}})
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	_, err := state.Run(ctx, mustCompile(`pcall(function() local t = {} while true do t = {t} end end)`))
	if limit, ok := errors.AsType[*style.LimitError](err); ok {
		fmt.Println("out of", limit.Resource)
	}
	// Output: out of memory
}

func ExampleOptions_files() {
	state := denote.NewState(denote.Options{
		Stdout: os.Stdout,
		FS:     fstest.MapFS{"greet.lua": {Data: []byte(`return function(name) return "Hello, " .. name end`)}},
	})
	if _, err := state.Run(context.Background(), mustCompile(`print(require("greet")("files"))`)); err != nil {
		log.Fatal(err)
	}
	// Output: Hello, files
}

func ExampleCompileFor() {
	program, err := denote.CompileFor(lua.Lua54, "main.lua", `local id <const> = ... print(id, id // 2, id / 1)`)
	if err != nil {
		log.Fatal(err)
	}
	state := denote.NewState(denote.Options{Lua: lua.Lua54, Stdout: os.Stdout})
	if _, err := state.Run(context.Background(), program, int64(1<<53+1)); err != nil {
		log.Fatal(err)
	}
	// Output: 9007199254740993	4503599627370496	9.007199254741e+15
}

// A function that reads its own arguments may have any number of results.
func ExampleCall() {
	divisors := func(c *denote.Call) error {
		var found []denote.Value
		for n, d := c.Int(1), 1; d <= n; d++ {
			if n%d == 0 {
				found = append(found, values.Integer(int64(d)))
			}
		}
		return c.Return(found...)
	}
	_, err := denote.NewState(denote.Options{Stdout: os.Stdout}).Run(context.Background(), mustCompile(`local divisors = ...
		print(divisors(12))
		divisors("twelve")`), divisors)
	fmt.Println(err)
	// Output:
	// 1	2	3	4	6	12
	// main.lua:3: bad argument #1 to 'divisors' (number expected, got string)
}

func ExampleState_SetModule() {
	state := denote.NewState(denote.Options{Stdout: os.Stdout})
	if err := state.SetModule("text", map[string]any{"cut": strings.Cut, "version": 2}); err != nil {
		log.Fatal(err)
	}
	if _, err := state.Run(context.Background(), mustCompile(`local text = require "text"
		print(text.version, text.cut("key=value", "="))`)); err != nil {
		log.Fatal(err)
	}
	// Output: 2	key	value	true
}

func ExampleThrow() {
	get := func(path string) (string, error) {
		return "", denote.Throw(map[string]any{"status": 404, "path": path})
	}
	if _, err := denote.NewState(denote.Options{Stdout: os.Stdout}).Run(context.Background(), mustCompile(`
		local ok, e = pcall(..., "/missing")
		print(ok, e.status, e.path)`), get); err != nil {
		log.Fatal(err)
	}
	// Output: false	404	/missing
}

type Point struct{ X, Y float64 }

func (p *Point) Len() float64        { return math.Hypot(p.X, p.Y) }
func (p *Point) Add(q *Point) *Point { return &Point{p.X + q.X, p.Y + q.Y} }
func (p *Point) String() string      { return fmt.Sprintf("(%g, %g)", p.X, p.Y) }

func ExampleDeclare() {
	state := denote.NewState(denote.Options{Stdout: os.Stdout})
	err := denote.Declare(state, denote.Type[*Point]{
		Name:        "point",
		Fields:      []string{"X", "Y"},
		Metamethods: map[string]any{"__add": (*Point).Add},
		Finalize:    func(p *Point) { fmt.Println("finalised", p) },
	})
	if err != nil {
		log.Fatal(err)
	}
	p := &Point{1, 2}
	_, err = state.Run(context.Background(), mustCompile(`local p = ...
		p.X = 1.5
		local q = p + p
		print(q, q:Len())
		print(q.Z)`), p)
	fmt.Println(p.X, err)
	state.Close()
	// Output:
	// (3, 4)	5
	// 1.5 main.lua:5: point has no field or method 'Z'
	// finalised (3, 4)
	// finalised (1.5, 2)
}

// A script waits for the host in what looks to it like an ordinary call.
func ExampleSuspend() {
	type query struct{ key string }
	ctx, state := context.Background(), denote.NewState(denote.Options{})
	main, err := state.Load(mustCompile(`local fetch = ...
		return fetch("greeting") .. ", " .. fetch("name"), pcall(fetch, "age")`))
	if err != nil {
		log.Fatal(err)
	}
	script, err := state.NewCoroutine(main)
	if err != nil {
		log.Fatal(err)
	}
	store := map[string]string{"greeting": "Hello", "name": "Ada"}
	results, err := script.Resume(ctx, func(key string) error { return denote.Suspend(query{key}) })
	for !script.Done() {
		request, _ := script.Waiting() // the state is free for other scripts until the answer comes
		if answer, ok := store[request.(query).key]; ok {
			results, err = script.Resume(ctx, answer)
		} else {
			results, err = script.Fail(ctx, errors.New("no such key"))
		}
	}
	fmt.Println(results, err)
	// Output: [Hello, Ada false no such key] <nil>
}

func ExampleCoroutine() {
	ctx, state := context.Background(), denote.NewState(denote.Options{})
	main, err := state.Load(mustCompile(`for i = 1, 2 do coroutine.yield(i * i) end return "end"`))
	if err != nil {
		log.Fatal(err)
	}
	squares, err := state.NewCoroutine(main)
	if err != nil {
		log.Fatal(err)
	}
	for !squares.Done() {
		fmt.Println(squares.Resume(ctx))
	}
	// Output:
	// [1] <nil>
	// [4] <nil>
	// [end] <nil>
}
