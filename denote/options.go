package denote

import (
	"io"
	"io/fs"

	"denote/denote/internal/cps"
	"denote/denote/internal/lib"
	"denote/denote/internal/lib/std"
	"denote/denote/internal/replay"
	"denote/denote/style"
	"denote/syntax/lua"
)

// Options say what a state can reach and how it runs. The zero Options give a
// sandbox with no input, no output and no limits.
type Options struct {
	// Lua is the version of the language and its library. Zero is 5.1.
	Lua lua.Version

	// Stdin, Stdout and Stderr are the state's own streams. Nil means empty or
	// discarded. Input is read ahead, and output is flushed when a run ends.
	Stdin          io.Reader
	Stdout, Stderr io.Writer

	// FS, if not nil, holds the only files there are, and they can only be read.
	FS fs.FS

	// Trusted gives scripts the machine's files, processes and environment, and
	// the debug library.
	Trusted bool

	// IgnoreEnvironment leaves LUA_PATH and LUA_CPATH unread, as lua5.4 -E does.
	IgnoreEnvironment bool

	// Limits bound each Run or Call. Its context bounds its time.
	Limits style.Limits

	// Evaluator runs the code. Nil means Engine.
	Evaluator Evaluator

	// Recording, if not nil, is recorded or replayed by the state.
	Recording *Recording
}

// An Evaluator is a semantics of Lua: Engine, or bigstep.Evaluator. Its
// parameter and result are for the engine: only this module can write one.
type Evaluator func(*lib.Runtime) lib.Evaluator

// Engine is the continuation semantics.
func Engine(rt *lib.Runtime) lib.Evaluator { return cps.New(rt) }

// A Recording lets states run a program one after another in the same world. The
// first state to have it records its files, processes and clocks. The others get
// the same answers and change nothing; one of another version may also read files
// that the first did not, such as its own modules. In all of them tostring numbers
// objects in order, in place of addresses. Each keeps its own standard streams.
// The zero Recording is blank.
type Recording struct{ tape replay.Tape }

// Effects describes, in order, the changes to files and the processes that the
// latest state asked for. It is complete once that state is closed.
func (r *Recording) Effects() []string { return r.tape.Effects() }

func (o Options) newRuntime() *lib.Runtime {
	options := lib.Options{IgnoreEnvironment: o.IgnoreEnvironment, Version: o.Lua, Stdin: o.Stdin, Stdout: o.Stdout, Stderr: o.Stderr, FS: o.FS}
	if o.Trusted {
		options.System = lib.Host{}
	}
	open, evaluator := std.New, o.Evaluator
	if o.Recording != nil {
		open = o.Recording.tape.New
	}
	if evaluator == nil {
		evaluator = Engine
	}
	rt := open(options)
	rt.Attach(evaluator(rt))
	return rt
}
