package core

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"denote/denote/internal/integer"
	"denote/denote/style"
	syntax "denote/syntax/while"
)

// A Scope says which declarations the names in a procedure refer to.
type Scope string

// The scopes.
const (
	Static  Scope = "static"  // those around the procedure's declaration
	Mixed   Scope = "mixed"   // static for procedures, dynamic for variables
	Dynamic Scope = "dynamic" // those around the call
)

// Has reports whether n holds a node of type N.
func Has[N syntax.Node](n syntax.Node) (found bool) {
	syntax.Inspect(n, func(n syntax.Node) bool {
		_, is := n.(N)
		found = found || is
		return !found
	})
	return found
}

// For returns the simplest scope that gives body the meaning that this one does.
// With no call they all agree, and need no locations.
func (scope Scope) For(body syntax.Stmt) Scope {
	if !Has[*syntax.Invoke](body) {
		return Dynamic
	}
	return cmp.Or(scope, Static)
}

// Renamed returns a program to which dynamic scope gives the meaning that this
// scope gives to body. It is for the styles that keep no environment.
func (scope Scope) Renamed(body syntax.Stmt) syntax.Stmt {
	if scope = scope.For(body); scope == Dynamic {
		return body
	}
	return syntax.Apart(body, scope == Static)
}

// An Env binds a variable to a cell, or else holds the procedures of a block, in
// front of the declarations around them.
type Env struct {
	Name  string
	Cell  *Cell
	Block *syntax.Block
	Later int // how many of them are declared after the one whose body this is for
	Outer *Env
}

// Lookup returns the cell of a variable.
func (s *State) Lookup(x string) *Cell {
	for env := s.Env; env != nil; env = env.Outer {
		if env.Name == x {
			return env.Cell
		}
	}
	return s.Cell(x)
}

// Procedure returns the nearest procedure of a name that has been declared, or
// failing that one that will be, and the environment of its body.
func (env *Env) Procedure(name string) (found *syntax.Procedure, own Env) {
	for ; env != nil; env = env.Outer {
		for i := 0; env.Block != nil && i < len(env.Block.Procs); i++ {
			if p := env.Block.Procs[i]; p.Name == name {
				found, own = p, Env{Block: env.Block, Later: len(env.Block.Procs) - 1 - i, Outer: env.Outer}
				if own.Later >= env.Later {
					return found, own
				}
			}
		}
	}
	return found, own
}

// extend adds to s.Env. Equal environments are one, so that == compares them.
func (s *State) extend(env Env) {
	if env.Outer = s.Env; s.envs[env] == nil {
		if s.envs == nil {
			s.envs = map[Env]*Env{}
		}
		kept := env
		s.envs[env] = &kept
	}
	s.Env = s.envs[env]
}

// Declare elaborates the declarations of a block, which take no step. Static
// scope gives each variable a new location; the others give the variable itself
// a new value. The caller must Leave the block, even after an error.
func (s *State) Declare(b *syntax.Block) error {
	for _, x := range b.Vars {
		v, err := s.Aexp(x.Value)
		if err != nil {
			return err
		}
		if s.Scope == Static {
			s.extend(Env{Name: x.Name, Cell: s.newLocation()})
		}
		s.Shadow(s.Lookup(x.Name), v)
	}
	if b.Procs != nil {
		s.extend(Env{Block: b})
	}
	return nil
}

func (s *State) newLocation() *Cell {
	if n := len(s.stack); n == len(s.locations) {
		index := strings.Map(func(digit rune) rune { return digit - '0' + '₀' }, strconv.Itoa(n))
		s.locations = append(s.locations, s.newCell("ℓ"+index))
	}
	return s.locations[len(s.stack)]
}

// Call takes the step of "call p", and returns p. It sets s.Env to the
// environment of p's body, so the caller must Leave afterwards.
func (s *State) Call(call *syntax.Invoke) (*syntax.Procedure, error) {
	p, own := s.Env.Procedure(call.Name)
	if p == nil {
		return nil, Undeclared.At(call)
	}
	if s.Scope != Dynamic {
		s.Env = own.Outer
		s.extend(own)
	}
	return p, s.Step()
}

// A Level is a place among the blocks that a run has entered.
type Level struct {
	env    *Env
	height int
}

// Level returns the present level.
func (s *State) Level() Level { return Level{s.Env, len(s.stack)} }

// Leave undoes the declarations that were made since l. The zero Level is the outermost.
func (s *State) Leave(l Level) {
	for s.Env = l.env; len(s.stack) > l.height; {
		s.Unshadow()
	}
}

// A saved is what a cell held before a declaration hid it.
type saved struct {
	cell *Cell
	content
}

// Shadow is s[x ↦ v] until the matching Unshadow.
func (s *State) Shadow(x *Cell, v integer.Int) {
	s.stack = append(s.stack, saved{x, x.content()})
	s.calculator.Held += x.Value.Size()
	s.Store(x, v)
}

// Unshadow undoes the last Shadow.
func (s *State) Unshadow() {
	top := s.stack[len(s.stack)-1]
	s.stack = s.stack[:len(s.stack)-1]
	s.calculator.Held -= top.value.Size()
	s.restore(top.cell, top.content)
}

// Shadowed returns the value that the Shadow with n others after it hid, or nil if there was none.
func (s *State) Shadowed(n int) *big.Int {
	if old := s.stack[len(s.stack)-1-n]; old.set {
		return old.value.Big()
	}
	return nil
}

// Register returns a cell that is no variable's, and that no record shows. A
// compiled style keeps there which procedure has a name, or where to return to.
func (s *State) Register(name string) *Cell {
	c := s.Cell(" " + name)
	c.listed = true
	return c
}

// maxNested is the most bytes that the calls in progress may take.
const maxNested = 128 << 20

// Room holds the calls in progress, which take so many bytes, to the memory limit.
func (s *State) Room(bytes int64) error {
	const savedBytes, unweighed = 32, 1 << 20
	switch bytes += int64(len(s.stack)) * savedBytes; {
	case bytes < unweighed:
		return nil
	case bytes > maxNested:
		return fmt.Errorf("the recursion is too deep: %w", &style.LimitError{Resource: style.Memory, Limit: maxNested})
	}
	return s.Hold(bytes)
}

// Descend is Room for an evaluator that recurses, and takes so many bytes more.
// It must Ascend by as many, even after an error.
func (s *State) Descend(bytes int64) error {
	s.nested += bytes
	return s.Room(s.nested)
}

// Ascend undoes a Descend.
func (s *State) Ascend(bytes int64) { s.nested -= bytes }
