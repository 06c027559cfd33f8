package lua

import (
	"fmt"
	"slices"

	"denote/syntax/source"
)

// lua5.1's limits on one function.
const (
	maxLocals   = 200
	maxUpvalues = 60
	loopSlots   = 3 // hidden locals of a for loop
)

// scopes applies Lua's scope rules to a program that is met in source order.
// The parser drives it as it reads, and Resolve as it walks a tree.
type scopes struct {
	file    *source.File
	blame   func() (source.Pos, int32) // the position and line for an error
	visible []binding                  // outermost first
	outer   []function                 // those that enclose fn, outermost first
	fn      function
	// sketch counts the visible locals by a hash of their names, so that most
	// globals are known for globals without a search.
	sketch [256]uint16
}

type binding struct {
	name  string
	local *Local
}

// A function is one whose body is being resolved.
type function struct {
	*Function
	base     int  // where its locals start in visible
	slots    int  // locals in scope, hidden ones included
	loops    int  // that enclose this point
	hasJumps bool // it has a goto or a label
}

// A scope is a point to return to when a block ends.
type scope struct{ visible, slots int }

func sketchOf(name string) uint8 {
	if name == "" {
		return 0
	}
	return name[0]*31 + name[len(name)-1]*7 + uint8(len(name))
}

func (s *scopes) fail(message string) {
	pos, line := s.blame()
	panic(errorAt(s.file, pos, line, message))
}

// exceed reports that f has too many of something.
func (s *scopes) exceed(f *Function, limit int, what string) {
	who := "main function"
	if f.Line != 0 {
		who = fmt.Sprintf("function at line %d", f.Line)
	}
	s.fail(fmt.Sprintf("%s has more than %d %s", who, limit, what))
}

func (s *scopes) openFunction(f *Function) {
	if s.fn.Function != nil {
		s.outer = append(s.outer, s.fn)
	}
	s.fn = function{Function: f, base: len(s.visible)}
	f.Upvalues, f.Arg, f.UsesVararg, f.UsesArg, f.Slots, f.Locals = nil, nil, false, false, 0, 0
}

// declareParams declares the parameters of the open function, and its arg.
func (s *scopes) declareParams() {
	s.declare(s.fn.Params...)
	if s.fn.Vararg {
		s.fn.Arg = &Local{Name: "arg"}
		s.declare(s.fn.Arg)
	}
}

func (s *scopes) closeFunction() {
	if s.fn.hasJumps {
		resolveJumps(s.file, s.fn.Function)
	}
	s.closeBlock(scope{visible: s.fn.base})
	if last := len(s.outer) - 1; last >= 0 {
		s.fn, s.outer = s.outer[last], s.outer[:last]
	}
}

func (s *scopes) openBlock() scope { return scope{len(s.visible), s.fn.slots} }

func (s *scopes) closeBlock(to scope) {
	for _, b := range s.visible[to.visible:] {
		s.sketch[sketchOf(b.name)]--
	}
	s.visible, s.fn.slots = s.visible[:to.visible], to.slots
}

// makeRoom checks that n more locals would fit.
func (s *scopes) makeRoom(n int) {
	if s.fn.slots+n > maxLocals {
		s.exceed(s.fn.Function, maxLocals, "local variables")
	}
}

// declare brings locals into scope.
func (s *scopes) declare(locals ...*Local) {
	s.makeRoom(len(locals))
	for _, l := range locals {
		*l = Local{Name: l.Name, Span: l.Span, Index: s.fn.Locals, Slot: uint8(s.fn.slots)}
		s.fn.Locals++
		s.fn.slots++
		s.visible = append(s.visible, binding{l.Name, l})
		s.sketch[sketchOf(l.Name)]++
	}
	s.fn.Slots = max(s.fn.Slots, uint8(s.fn.slots))
}

// openFor starts the scope of a for loop's variables.
func (s *scopes) openFor(variables ...*Local) scope {
	outside := s.openBlock()
	s.fn.slots += loopSlots
	s.declare(variables...)
	return outside
}

// use points n at the declaration that it names.
func (s *scopes) use(n *Name) {
	n.Local, n.Upvalue = nil, 0
	if s.sketch[sketchOf(n.Name)] == 0 {
		return
	}
	for i := len(s.visible) - 1; i >= 0; i-- {
		if s.visible[i].name != n.Name {
			continue
		}
		n.Local = s.visible[i].local
		if i < s.fn.base {
			n.Upvalue = s.capture(i)
		} else if n.Local == s.fn.Arg {
			s.fn.UsesArg = true
		}
		return
	}
}

// capture makes visible[i] an upvalue of each function between its owner and
// here, and returns its number in the innermost, counting from 1.
func (s *scopes) capture(i int) int32 {
	l := s.visible[i].local
	if at := slices.Index(s.fn.Upvalues, l); at >= 0 {
		return int32(at + 1)
	}
	for _, f := range s.outer {
		if f.Arg == l {
			f.UsesArg = true
		} else if f.base > i && !slices.Contains(f.Upvalues, l) {
			s.addUpvalue(f.Function, l)
		}
	}
	s.addUpvalue(s.fn.Function, l)
	return int32(len(s.fn.Upvalues))
}

func (s *scopes) addUpvalue(f *Function, l *Local) {
	if len(f.Upvalues) == maxUpvalues {
		s.exceed(f, maxUpvalues, "upvalues")
	}
	f.Upvalues = append(f.Upvalues, l)
	l.Shared, l.Captured = l.Captured, true
}

// assignTo notes that target is assigned, and reports whether it can be.
func assignTo(target Expr) bool {
	switch t := target.(type) {
	case *Name:
		if t.Local != nil {
			t.Local.Assigned = true
		}
		return true
	case *Index:
		return true
	}
	return false
}

// Faults that both the parser and Resolve find.
const (
	tooDeep     = "chunk has too many syntax levels"
	strayBreak  = "no loop to break"
	strayVararg = "cannot use '...' outside a vararg function"
)
