// Package compile turns a function's tree into one Stmt. It decides the slot of
// each variable and the order of evaluation, and puts a fast path in front of
// each simple statement. The meaning is in package equations.
package compile

import (
	"sync"

	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

// The domains of the rooms below.
type (
	Cont      = machine.Cont
	Slot      = machine.Slot
	Stmt      = equations.Stmt
	Env       = equations.Env
	Condition = equations.Condition
)

type compiler struct {
	position
	sources []equations.Statement // compiled, and not yet emitted
	stmts   []Stmt                // emitted, and not yet collected
	place   *machine.Place        // the latest
	arena
}

// A position is where a compiler is in a function.
type position struct {
	thread  *machine.Thread // that it is compiling for
	version lua.Version
	body    *machine.Body // which only the first compiler of a function changes
	size    Slot          // of the frame
	scope   *machine.Scope
	top     Slot  // the first free one
	loops   int32 // that enclose this point, where each label so far counts as one
	closing int   // how many variables in scope are to be closed
	gaps    *machine.Gap
}

// An arena holds the small parts of the functions of one chunk.
type arena struct {
	bodies      machine.Slab[machine.Body]
	variables   machine.Slab[machine.Variable]
	sequences   machine.Slab[Stmt]
	blocks      machine.Slab[equations.Statement]
	places      machine.Slab[machine.Place]
	scopes      machine.Slab[machine.Scope]
	temporaries machine.Slab[machine.Temporary]
	moves       machine.Slab[move]
	stores      machine.Slab[store]
	calls       machine.Slab[call]
	returns     machine.Slab[results]
	tests       machine.Slab[test]
}

// New returns the compiler of one chunk.
func New() machine.Compiler { return new(compiler) }

// stacks keeps the room for a compiler's sources and stmts from one function to the next.
var stacks = sync.Pool{New: func() any { return new(room) }}

type room struct {
	sources [32]equations.Statement
	stmts   [32]Stmt
}

func (c *compiler) Function(t *machine.Thread, tree *lua.Function) *machine.Body {
	c.position = position{thread: t, version: t.Runtime.Version, size: machine.FirstSlot, top: machine.FirstSlot}
	r := stacks.Get().(*room)
	c.sources, c.stmts = r.sources[:0], r.stmts[:0]
	defer func() {
		c.thread, c.sources, c.stmts, *r = nil, nil, nil, room{} // the chunk may outlive the state
		stacks.Put(r)
	}()
	c.body = c.bodies.New(machine.Body{Tree: tree, Start: c.at(tree.Line), Locals: c.variables.Make(int(tree.Locals))})
	c.body.Apply = equations.Entry(c.collect(func() {
		c.prologue(tree)
		c.functionBody(tree.Body)
	}))
	c.body.Size = c.size
	return c.body
}

// functionBody ends b with a return, which closes its variables on the last line.
func (c *compiler) functionBody(b lua.Block) {
	leave := func() {
		c.emit(equations.Statements(c.blocks.Clone([]equations.Statement{{At: c.at(b.EndLine), Meaning: c.results(c.list(nil))}})))
	}
	var last lua.Stmt
	if len(b.Stmts) > 0 {
		last = b.Stmts[len(b.Stmts)-1]
	}
	if _, returns := last.(*lua.Return); returns {
		c.statements(b, nil)
		return
	}
	b.LastLine = b.EndLine
	if _, outside := last.(*lua.Label); outside { // of their scope
		c.statements(b, nil)
		leave()
	} else {
		c.statements(b, leave)
	}
}

func (c *compiler) prologue(tree *lua.Function) {
	if tree.Vararg {
		c.emit(equations.VarargPrologue)
	}
	c.take(len(tree.Params))
	c.declare(tree.Params...)
	switch {
	case tree.Arg != nil:
		if arg := c.take(1); !tree.UsesVararg && tree.UsesArg {
			c.emit(equations.Pack(arg))
		} else if !tree.UsesVararg {
			c.emit(equations.WhenTraced(equations.Pack(arg)))
		}
		c.declare(tree.Arg)
	case tree.Rest != nil:
		if rest := c.take(1); tree.MakesRest {
			c.emit(equations.Pack(rest))
		}
		c.declare(tree.Rest)
	case tree.Vararg && tree.Line != 0 && c.version.HasDeclarations():
		c.take(1)
		c.bind("(vararg table)")
	}
	c.emit(equations.CallEventAt(c.at(tree.Line)))
}

func (c *compiler) emit(s Stmt) {
	c.thread.Weigh(machine.StmtWeight)
	c.stmts = append(c.stmts, s)
}

// collect returns the sequence of what build emits.
func (c *compiler) collect(build func()) Stmt {
	start := len(c.stmts)
	build()
	return c.since(start)
}

// since takes back all but the first few that have been emitted, and returns their sequence.
func (c *compiler) since(start int) Stmt {
	emitted := c.stmts[start:]
	c.stmts = c.stmts[:start]
	switch len(emitted) {
	case 0:
		return equations.Skip
	case 1:
		return emitted[0]
	}
	return equations.Sequence(c.sequences.Clone(emitted))
}

// take returns the first of n slots that were free.
func (c *compiler) take(n int) Slot {
	first := c.top
	c.top = c.top.Plus(n)
	c.size = max(c.size, c.top)
	return first
}

// temporary stands for the value in slot s, which is that of source if that is not nil.
func (c *compiler) temporary(source lua.Expr, s Slot) *machine.Temporary {
	return c.temporaries.New(machine.Temporary{Expr: source, Slot: s})
}

// bind brings the next slots into scope, which have their values by now.
func (c *compiler) bind(names ...string) {
	for _, name := range names {
		c.scope = c.scopes.New(machine.Scope{Name: name, Slot: c.scope.Top(), Outer: c.scope})
	}
}

// declare brings locals into scope.
func (c *compiler) declare(locals ...*lua.Local) {
	for _, x := range locals {
		c.bind(x.Name)
		c.body.Locals[x.Index] = machine.Variable{Slot: int32(c.scope.Slot), Loops: c.loops}
	}
}

func (c *compiler) slot(x *lua.Local) Slot { return Slot(c.body.Locals[x.Index].Slot) }

// scoped returns the sequence of what build emits, whose variables then end.
func (c *compiler) scoped(build func()) Stmt {
	outer, loops := c.scope, c.loops
	s := c.collect(build)
	c.scope, c.top, c.loops = outer, outer.Top(), loops
	return s
}

// at returns the place on a line, with the variables that are now in scope.
func (c *compiler) at(line int32) *machine.Place {
	if here := (machine.Place{Line: line, Loops: c.loops, Scope: c.scope}); c.place == nil || *c.place != here {
		c.place = c.places.New(here)
	}
	return c.place
}
