package lua

import (
	"fmt"
	"slices"

	"denote/syntax/source"
)

// maxLocals is C Lua's limit on the locals of one function that are in scope at once.
const maxLocals = 200

const envName = "_ENV"

// scopes applies Lua's scope rules to a program that is met in source order.
// The parser drives it as it reads, and Resolve as it walks a tree.
type scopes struct {
	rules   *dialect
	file    *source.File
	reader  reader
	visible bindings
	outer   []function // those that enclose fn, outermost first
	fn      function
}

// A reader is what drives scopes. It knows where in the program a fault is.
type reader interface {
	blame() (pos source.Pos, line int32)
	errorAtToken(message string) *SyntaxError
}

// A function is one whose body is being resolved.
type function struct {
	*Function
	scope
	base     int   // where its declarations start in visible
	loops    int   // that enclose this point
	hasJumps bool  // it has a goto or a label
	restUses int   // the Names of its Rest that are not the Object of an Index
	envName  *Name // the Env that it last gave to a global
}

// A scope is what a block's declarations change, and its end restores.
type scope struct {
	declared  int // the length of visible, once saved by openBlock
	slots     int // locals in scope, hidden ones included
	constants int // locals in scope that have no slot
	env       int // the index in visible of the innermost _ENV
	free      freeNames
}

// freeNames says what a name with no declaration is.
type freeNames uint8

const (
	freeByDefault freeNames = iota // a global
	freeRefused                    // a fault, after `global x`
	freeWritable                   // a global, after `global *`
	freeReadOnly                   // after `global <const> *`
)

func (s *scopes) fail(message string) {
	pos, line := s.reader.blame()
	panic(errorAt(s.file, pos, line, message))
}

func (s *scopes) require(ok bool, message string) {
	if !ok {
		s.fail(message)
	}
}

// exceed reports that f has too many of something.
func (s *scopes) exceed(f *Function, limit int, what string) {
	who := "main function"
	if f.Line != 0 {
		who = fmt.Sprintf("function at line %d", f.Line)
	}
	if s.rules.revised {
		panic(s.reader.errorAtToken(fmt.Sprintf("too many %s (limit is %d) in %s", what, limit, who)))
	}
	s.fail(fmt.Sprintf("%s has more than %d %s", who, limit, what))
}

// openChunk starts the main function, in the scope of _ENV if the version has one.
func (s *scopes) openChunk(main *Function, rules *dialect, file *source.File, r reader) {
	s.rules, s.file, s.reader = rules, file, r
	if !rules.env {
		s.openFunction(main)
		return
	}
	env := &Local{Name: envName, Captured: true, Shared: true}
	s.bind(envName, env, false)
	s.openFunction(main)
	main.Upvalues = []*Local{env}
}

func (s *scopes) openFunction(f *Function) {
	if s.fn.Function != nil {
		s.outer = append(s.outer, s.fn)
	}
	s.fn = function{Function: f, scope: scope{env: s.fn.env, free: s.fn.free}, base: len(s.visible.list)}
	f.Upvalues, f.Arg, f.UsesVararg, f.UsesArg, f.MakesRest, f.Slots, f.Locals = nil, nil, false, false, false, 0, 0
}

// declareParams declares the parameters of the open function, and the local that follows a `...`.
func (s *scopes) declareParams() {
	s.declare(s.fn.Params...)
	switch {
	case !s.fn.Vararg:
	case s.fn.Rest != nil:
		s.declareReadOnly(s.fn.Rest)
	case s.rules.declarations:
		s.takeSlots(1)
	case !s.rules.revised:
		s.fn.Arg = &Local{Name: "arg"}
		s.declare(s.fn.Arg)
	}
}

func (s *scopes) closeFunction() {
	if s.fn.hasJumps {
		s.resolveJumps()
	}
	if rest := s.fn.Rest; rest != nil && (rest.Captured || s.fn.restUses > 0) {
		s.fn.MakesRest = true
	}
	s.visible.truncate(s.fn.base)
	if last := len(s.outer) - 1; last >= 0 {
		s.fn, s.outer = s.outer[last], s.outer[:last]
	}
}

func (s *scopes) openBlock() scope {
	s.fn.declared = len(s.visible.list)
	return s.fn.scope
}

func (s *scopes) closeBlock(to scope) {
	s.visible.truncate(to.declared)
	s.fn.scope = to
}

// foresee checks that n more locals would fit, as their names are read.
func (s *scopes) foresee(n int) {
	if s.fn.slots+s.fn.constants+n > maxLocals && !s.rules.checksLate {
		s.exceed(s.fn.Function, maxLocals, "local variables")
	}
}

func (s *scopes) takeSlots(n int) {
	if s.fn.slots += n; s.fn.slots > maxLocals {
		s.exceed(s.fn.Function, maxLocals, "local variables")
	}
	s.fn.Slots = max(s.fn.Slots, uint8(s.fn.slots))
}

func (s *scopes) bind(name string, l *Local, readOnly bool) {
	if name == envName {
		s.fn.env = len(s.visible.list)
	}
	s.visible.push(binding{name: name, local: l, readOnly: readOnly})
}

// bindLocal brings l into scope, at the next slot.
func (s *scopes) bindLocal(l *Local, readOnly bool) {
	l.Index, l.Slot, l.Captured, l.Shared, l.Assigned, l.Constant = s.fn.Locals, uint8(s.fn.slots), false, false, false, nil
	s.fn.Locals++
	s.bind(l.Name, l, readOnly)
}

// declare brings locals into scope.
func (s *scopes) declare(locals ...*Local) {
	for _, l := range locals {
		s.bindLocal(l, l.Attribute != 0)
		s.takeSlots(1)
	}
}

func (s *scopes) declareReadOnly(l *Local) {
	s.bindLocal(l, true)
	s.takeSlots(1)
}

// declareLocals declares the names of d, of which the last may be a constant.
func (s *scopes) declareLocals(d *LocalStmt) {
	last := len(d.Names) - 1
	if l := d.Names[last]; l.Attribute == Const && len(d.Values) == len(d.Names) {
		if value := fold(d.Values[last]); value != nil {
			s.declare(d.Names[:last]...)
			s.bindLocal(l, true)
			l.Constant = value
			s.fn.constants++
			return
		}
	}
	s.declare(d.Names...)
}

func (s *scopes) declareGlobals(d *Global) {
	switch {
	case len(d.Names) == 0 && d.ReadOnly[0]:
		s.fn.free = freeReadOnly
	case len(d.Names) == 0:
		s.fn.free = freeWritable
	case s.fn.free == freeByDefault:
		s.fn.free = freeRefused
	}
	for i, n := range d.Names {
		s.bind(n.Name, nil, d.ReadOnly[i])
	}
}

// openFor starts the scope of a for loop's variables, which follow some hidden ones.
func (s *scopes) openFor(hidden int, variables ...*Local) scope {
	outside := s.openBlock()
	if s.takeSlots(hidden); s.rules.declarations {
		s.declareReadOnly(variables[0])
		variables = variables[1:]
	}
	s.declare(variables...)
	return outside
}

// use points n at the declaration that it names.
func (s *scopes) use(n *Name) {
	i := s.visible.find(n.Name)
	if i >= 0 && s.visible.list[i].local != nil {
		s.useLocal(n, i)
		return
	}
	if i < 0 && s.fn.free == freeRefused {
		s.fail("variable '" + n.Name + "' not declared")
	}
	s.useGlobal(n)
}

// useLocal points n at visible[i].
func (s *scopes) useLocal(n *Name, i int) {
	l := s.visible.list[i].local
	n.Local, n.Upvalue, n.Env = l, 0, nil
	switch {
	case i < s.fn.base && l.Constant == nil:
		n.Upvalue = s.capture(i)
	case l == s.fn.Arg:
		s.fn.UsesArg = true
	case l == s.fn.Rest:
		s.fn.restUses++
	}
}

// useGlobal points n at the _ENV that it is a field of, if the version has one.
func (s *scopes) useGlobal(n *Name) {
	if n.Local, n.Upvalue, n.Env = nil, 0, nil; !s.rules.env {
		return
	}
	env := s.visible.list[s.fn.env].local
	if env == nil {
		s.fail(envName + " is global when accessing variable '" + n.Name + "'")
	}
	if s.fn.envName == nil || s.fn.envName.Local != env {
		s.fn.envName = &Name{Name: envName}
		s.useLocal(s.fn.envName, s.fn.env)
	}
	n.Env = s.fn.envName
}

// capture makes visible[i] an upvalue of each function between its owner and
// here, and returns its number in the innermost, counting from 1.
func (s *scopes) capture(i int) int32 {
	l := s.visible.list[i].local
	if at := slices.Index(s.fn.Upvalues, l); at >= 0 {
		return int32(at + 1)
	}
	for j := range s.outer {
		if f := &s.outer[j]; f.Arg == l {
			f.UsesArg = true
		} else if f.base > i && !slices.Contains(f.Upvalues, l) {
			s.addUpvalue(f.Function, l)
		}
	}
	s.addUpvalue(s.fn.Function, l)
	return int32(len(s.fn.Upvalues))
}

func (s *scopes) addUpvalue(f *Function, l *Local) {
	if len(f.Upvalues) == s.rules.maxUpvalues {
		s.exceed(f, s.rules.maxUpvalues, "upvalues")
	}
	f.Upvalues = append(f.Upvalues, l)
	l.Shared, l.Captured = l.Captured, true
}

// indexesRest reports whether e is a field of the open function's named varargs.
func (s *scopes) indexesRest(e *Index) bool {
	if s.fn.Rest == nil {
		return false
	}
	n, ok := e.Object.(*Name)
	return ok && n.Local == s.fn.Rest
}

// index notes an Index whose Object has been resolved.
func (s *scopes) index(e *Index) {
	if s.indexesRest(e) {
		s.fn.restUses--
	}
}

// assignTo notes that target is assigned, and reports whether it is a variable or a field.
func (s *scopes) assignTo(target Expr) bool {
	switch t := target.(type) {
	case *Name:
		if s.rules.attributes && s.isReadOnly(t.Name) {
			s.fail("attempt to assign to const variable '" + t.Name + "'")
		}
		if t.Local != nil {
			t.Local.Assigned = true
		}
		return true
	case *Index:
		if s.indexesRest(t) {
			s.fn.MakesRest = true
		}
		return true
	}
	return false
}

func (s *scopes) isReadOnly(name string) bool {
	if i := s.visible.find(name); i >= 0 {
		return s.visible.list[i].readOnly
	}
	return s.fn.free == freeReadOnly
}

// Faults that both the parser and Resolve find.
const (
	tooDeep     = "chunk has too many syntax levels"
	strayBreak  = "no loop to break"
	strayVararg = "cannot use '...' outside a vararg function"
	manyCloses  = "multiple to-be-closed variables in local list"
)
