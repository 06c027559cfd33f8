package cps

import (
	"denote/denote/rho/internal/core"
	syntax "denote/syntax/rho"
)

// A variable finds a name's location in the running call: it is ρ x, staged.
type variable func(*thread) *core.Location

// A scope is ρ as the compiler knows it, for one function or for the program.
type scope struct {
	outer   *scope
	visible map[string]bool // which of outer's names it may see; nil for all

	names []string         // by slot, of those in use; "" for an operand's
	slots map[string][]int // by name, innermost last
	size  int              // the most slots in use at once

	free     []variable // as outer finds them
	captured map[string]variable
}

func newScope(outer *scope, fn *syntax.Fn) *scope {
	s := &scope{outer: outer, slots: map[string][]int{}, captured: map[string]variable{}}
	if fn != nil && fn.Closed {
		s.visible = map[string]bool{fn.Name: true}
		for _, x := range fn.Captures {
			s.visible[x.Name] = true
		}
	}
	return s
}

// declare gives a name the next slot.
func (s *scope) declare(name string) int {
	slot := len(s.names)
	s.names, s.slots[name] = append(s.names, name), append(s.slots[name], slot)
	s.size = max(s.size, len(s.names))
	return slot
}

// temporary returns a slot that no name can reach.
func (s *scope) temporary() int { return s.declare("") }

// mark returns the point to which release will go back.
func (s *scope) mark() int { return len(s.names) }

// release ends the scope of all that was declared since mark.
func (s *scope) release(mark int) {
	for _, name := range s.names[mark:] {
		s.slots[name] = s.slots[name][:len(s.slots[name])-1]
	}
	s.names = s.names[:mark]
}

// resolve returns the variable that a declared name stands for, or nil.
func (s *scope) resolve(name string) variable {
	if slots := s.slots[name]; len(slots) > 0 {
		slot := slots[len(slots)-1]
		return func(t *thread) *core.Location { return t.slots[slot].(*core.Location) }
	}
	if s.captured[name] == nil && s.outer != nil && (s.visible == nil || s.visible[name]) {
		if x := s.outer.resolve(name); x != nil {
			i := len(s.free)
			s.free = append(s.free, x)
			s.captured[name] = func(t *thread) *core.Location { return t.callee.captured[i] }
		}
	}
	return s.captured[name]
}
