package denote_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log"
	"os"
	"strings"
	"sync"
	"testing/fstest"
	"time"

	"denote/denote"
	"denote/denote/style"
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
