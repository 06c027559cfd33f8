package lib

import (
	"strconv"
	"sync/atomic"
	"unsafe"

	"denote/syntax/lua"
	"denote/values"
)

// An Evaluator gives Lua code its meaning, for one Runtime. The library knows
// it by this interface alone. When it is made, it installs the functions that
// transfer control: pcall, xpcall and the coroutine table.
//
// Wherever an error is returned, here or from a values.Native, a *Thrown is a
// Lua error, to be passed on as it is. Any other error (a limit, os.exit, an
// interrupt) ends the run, and pcall does not see it.
type Evaluator interface {
	// Load returns a closure of fn, which is chunk's main function or one
	// inside it. Its upvalues are fresh and nil, but in a version with _ENV the
	// first of them holds env.
	Load(chunk *Chunk, fn *lua.Function, env *values.Table) *values.Function

	// Call calls f from Go: from the host, or from inside a native. It copies
	// args before it runs anything. The results are valid until the evaluator
	// is next used. Calls nest MaxNativeDepth deep, and cannot be yielded across.
	Call(f values.Value, args []values.Value) ([]values.Value, error)

	// Protect is Call for a caller that will swallow a *Thrown, so that the
	// message handler of an enclosing xpcall does not run. Instead, if inspect
	// is not nil, it is called where the error is raised, with the failing
	// function at level 0.
	Protect(f values.Value, args []values.Value, inspect func(*Thrown)) ([]values.Value, error)

	// Index, SetIndex and Less are o[k], o[k] = v and a < b, with metamethods,
	// for a native to use. Their own errors carry no position.
	Index(o, k values.Value) (values.Value, error)
	SetIndex(o, k, v values.Value) error
	Less(a, b values.Value) (bool, error)

	// Running returns the running coroutine. The main one has a value too,
	// whose Env is the Runtime's Globals until setfenv(0, t) changes it.
	Running() *values.Coroutine

	// Frame describes a call in progress in co, at a cost that grows with
	// level. Level 0 is the innermost: in the running coroutine, the native
	// that asks. It reports false beyond the outermost.
	Frame(co *values.Coroutine, level int) (Frame, bool)

	// Source returns what a Lua closure was made from, or nils for any other function.
	Source(f *values.Function) (*Chunk, *lua.Function)

	// Roots visits the main coroutine, and whatever else only the evaluator holds.
	Roots(visit func(values.Value))

	// Close frees what Go's collector would not.
	Close()
}

// MaxNativeDepth is how deep calls from Go into Lua nest, metamethods and
// resumes included, before the error "C stack overflow".
const MaxNativeDepth = 200

// A Chunk is a parsed program. It is immutable, and states may share it.
type Chunk struct {
	Name string // as Lua sees it: "@file", "=name", or the source itself
	ID   string // as messages show it: lua5.1's short_src
	Tree *lua.Chunk

	// Stripped means that it comes from string.dump(f, true), so that it tells
	// neither the line being run nor the names of its variables.
	Stripped bool

	// Compiled is where the engine keeps what it has made of Tree.
	Compiled atomic.Value

	// Weight is 0 for a chunk that states may share. Otherwise an evaluator adds
	// to it the bytes of what it compiles. See Size.
	Weight    atomic.Int64
	unweighed bool // Lua code loaded it, and Weight has yet to count its tree
}

// A Thrown is a Lua error on its way to a pcall.
type Thrown struct {
	Value values.Value
	Cause error // the host's error that it stands for, or nil

	// Handled is the evaluator's note that the message handler has run.
	Handled bool
}

func (e *Thrown) Error() string {
	if s, ok := e.Value.ToString(); ok {
		return s
	}
	return "(error object is a " + e.Value.Type().String() + " value)"
}

// A Continue is the error by which a native has the evaluator make a call for
// it, so that the callee may yield. The native stays on the stack meanwhile.
type Continue struct {
	Function values.Value
	Args     []values.Value // which the evaluator copies before it runs anything

	// Then, if not nil, turns the callee's results into the native's. It is like
	// the Call of a values.Native, but does not return another Continue.
	Then func(results []values.Value) ([]values.Value, error)
}

func (*Continue) Error() string { return "a native's call was not made" }

// A Frame is a call in progress.
type Frame struct {
	Function *values.Function // nil for a call that a tail call replaced, which is a level only in 5.1
	Line     int              // being run, or -1 if Function is not a Lua closure

	// How the caller named the function, if it did. NameWhat is "global",
	// "local", "upvalue", "field", "method" or "", and from 5.4 on also
	// "constant", "metamethod", "for iterator" or "hook".
	Name, NameWhat string

	TailCall       bool // it replaced its caller
	ExtraArguments int  // how many __call metamethods added one

	// During a call or return hook, the values that are being passed are the
	// locals from FirstTransfer on.
	FirstTransfer, Transfers int
}

// Closures is an Evaluator whose closures, written in Lua, can be looked inside.
// Upvalues are numbered from 1; a name of "" or a nil cell means that there is none.
type Closures interface {
	Upvalue(f *values.Function, n int) (name string, v values.Value)
	SetUpvalue(f *values.Function, n int, v values.Value) (name string)

	// UpvalueCell is the same for two upvalues exactly when they are one variable.
	UpvalueCell(f *values.Function, n int) *values.Value
	// JoinUpvalue makes upvalue n of f the variable that is upvalue m of g. Both exist.
	JoinUpvalue(f *values.Function, n int, g *values.Function, m int)
}

// A Debugger is an Evaluator that the debug library can look inside.
// Variables are numbered from 1, and from 5.4 on varargs from -1 down; a name
// of "" means that there is none.
type Debugger interface {
	Local(co *values.Coroutine, level, n int) (name string, v values.Value)
	SetLocal(co *values.Coroutine, level, n int, v values.Value) (name string)
	Upvalue(f *values.Function, n int) (name string, v values.Value)
	SetUpvalue(f *values.Function, n int, v values.Value) (name string)

	// ActiveLines returns the lines of a Lua closure that have line events.
	ActiveLines(f *values.Function) []int

	Hook(co *values.Coroutine) Hook
	SetHook(co *values.Coroutine, hook Hook)
}

// A Hook is what debug.sethook sets. The zero Hook is none.
type Hook struct {
	Function           values.Value // called with the event's name, and a line
	Call, Return, Line bool
	Count              int
}

// An Observer is told how a chunk runs. The zero Observer costs nothing.
type Observer struct {
	// Enter, if not nil, is called as each statement starts under the engine.
	Enter func(*Chunk, lua.Stmt)
	// Leave is then called when it takes a continuation. Statements nest, so
	// a break leaves each one up to its loop. One that is suspended in a
	// coroutine is left later, or never.
	Leave func(*Chunk, lua.Stmt, Exit)
	// Closing is called before the __close of a variable that a statement has
	// declared, on the way to an exit, and Closed after it, with the exit then taken.
	Closing, Closed func(*Chunk, lua.Stmt, Exit)

	// Applied, if not nil, is then told of each statement as the engine applies its
	// meaning, and Passes of each continuation that only leads to another.
	Applied func(Application)
	Passes  func(k Cont, next *Cont)

	// Finish, if not nil, is called by either evaluator when the function
	// that the host called returns or fails, with its locals then in scope,
	// outermost first. A tail call from it counts as its return.
	Finish func([]Binding)
}

// A Cont tells one of the engine's continuations from the others.
type Cont unsafe.Pointer

// An Application is the continuations around a statement.
type Application struct {
	Chunk    *Chunk
	Function *lua.Function
	Stmt     lua.Stmt

	// Its meaning was given Next and gave Meaning, which Start reports and then runs.
	Start, Meaning, Next Cont
}

// An Exit is a continuation that a statement can take.
type Exit uint8

// The exits.
const (
	ExitNext Exit = iota
	ExitBreak
	ExitGoto
	ExitReturn
	ExitError
)

// A Binding is a variable and its value.
type Binding struct {
	Name  string
	Value values.Value
}

// A StatusError ends a run that called os.exit. No program can catch it.
type StatusError struct {
	Code int

	// Close asks for the state to be closed first, and so for the pending
	// <close> variables of the main coroutine.
	Close bool
}

func (e *StatusError) Error() string { return "exit status " + strconv.Itoa(e.Code) }
