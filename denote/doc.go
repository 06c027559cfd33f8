// Package denote runs Lua 5.1, 5.4 and 5.5 on a continuation engine.
//
// [Compile] a script once, and run the [Program] in any number of states:
//
//	program, err := denote.Compile("hello.lua", `return "Hello, " .. ...`)
//	...
//	state := denote.NewState(denote.Options{})
//	defer state.Close()
//	results, err := state.Run(ctx, program, "Go")
//
// A [State] is a sandbox unless its [Options] say otherwise. [State.Encode] and
// [State.Decode] carry Go data and functions in and out, and a failed run
// gives an [Error]. [Declare] lets Go types cross as themselves, and a
// [Coroutine] is a script that Go can suspend and resume.
//
// The engine is a denotational semantics that runs: each statement is compiled
// once to a function of its environment, its continuation and its error
// continuation. See docs/engine.md for that, and docs/embedding.md for this API.
package denote
