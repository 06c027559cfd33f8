package cps

import (
	"strings"

	"denote/syntax/lua"
	"denote/values"
)

// A place is a point in a function's source, as errors and debuggers see it.
type place struct {
	line  int32
	loops int32 // that enclose the statement
	scope *scope
	call  lua.Expr // the function or method call being made there, if any
}

// A scope is a list of the local variables in scope, innermost first.
type scope struct {
	name  string // "" for one that debuggers do not see
	slot  slot
	outer *scope
}

// top returns the first slot that no variable in s uses.
func (s *scope) top() slot {
	if s == nil {
		return firstSlot
	}
	return s.slot.plus(1)
}

// line returns the place on a line of the current statement.
func (env Env) line(line int32) *place {
	if line == env.at.line {
		return env.at
	}
	return &place{line: line, scope: env.at.scope}
}

// place returns where the running function is, or nil if that is not Lua.
func (t *thread) place() *place {
	switch code := t.frame.luaCode(); {
	case code == nil:
		return nil
	case t.paused != nil && !t.tracing():
		return code.plain.find(t.paused).at
	}
	return t.at
}

// luaCode returns the code that f runs, or nil if that is not Lua.
func (f *frame) luaCode() *code {
	if c := f.closure(); c != nil {
		if code, ok := c.Code.(*code); ok && code.tree != nil {
			return code
		}
	}
	return nil
}

// A name is how the source refers to a value. The zero name is none.
type name struct{ kind, text string }

func nameOf(e lua.Expr) name {
	switch e := bare(e).(type) {
	case *temporary:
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
		if key, ok := bare(e.Key).(*lua.String); ok {
			text, _, _ := strings.Cut(key.Value, "\x00") // lua5.1 keeps names as C strings
			return name{"field", text}
		}
		return name{"field", "?"}
	}
	return name{}
}

// calleeName returns the name of the function being called at p.
func (p *place) calleeName() name {
	if p != nil {
		switch call := p.call.(type) {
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
	if n.kind == "" || n.text == generatorName {
		return kind
	}
	return n.kind + " '" + n.text + "' (" + kind + ")"
}
