package machine

import (
	"strings"

	"denote/syntax/lua"
	"denote/values"
)

// A Place is a point in a function's source, as errors and debuggers see it.
type Place struct {
	Line  int32
	Loops int32 // that enclose the statement
	Scope *Scope
	Call  lua.Expr // the function or method call being made there, if any
}

// A Scope is a list of the local variables in scope, innermost first.
type Scope struct {
	Name  string // "" for one that debuggers do not see
	Slot  Slot
	Outer *Scope
}

// Top returns the first slot that no variable in s uses.
func (s *Scope) Top() Slot {
	if s == nil {
		return FirstSlot
	}
	return s.Slot.Plus(1)
}

// place returns where the running function is, or nil if that is not Lua.
func (t *Thread) place() *Place {
	switch code := t.Frame.luaCode(); {
	case code == nil:
		return nil
	case t.paused != nil && !t.tracing():
		return code.plain.find(t.paused).at
	}
	return t.At
}

// luaCode returns the code that f runs, or nil if that is not Lua.
func (f *Frame) luaCode() *Code {
	if c := f.Closure(); c != nil {
		if code, ok := c.Code.(*Code); ok && code.tree != nil {
			return code
		}
	}
	return nil
}

// A name is how the source refers to a value. The zero name is none.
type name struct{ kind, text string }

func nameOf(e lua.Expr) name {
	switch e := Bare(e).(type) {
	case *Temporary:
		return nameOf(e.Expr)
	case *lua.Name:
		switch {
		case e.Local == nil:
			return name{"global", e.Name}
		case e.Upvalue > 0:
			return name{"upvalue", e.Name}
		}
		return name{"local", e.Name}
	case *lua.Index:
		if key, ok := Bare(e.Key).(*lua.String); ok {
			text, _, _ := strings.Cut(key.Value, "\x00") // lua5.1 keeps names as C strings
			return name{"field", text}
		}
		return name{"field", "?"}
	}
	return name{}
}

// calleeName returns the name of the function being called at p.
func (p *Place) calleeName() name {
	if p != nil {
		switch call := p.Call.(type) {
		case *lua.Call:
			return nameOf(call.Func)
		case *lua.MethodCall:
			return name{"method", call.Method}
		}
	}
	return name{}
}

// describe words v, which has this name, for an error message.
func (n name) describe(v values.Value) string {
	kind := "a " + v.Type().String() + " value"
	if n.kind == "" || n.text == GeneratorName {
		return kind
	}
	return n.kind + " '" + n.text + "' (" + kind + ")"
}
