package bigstep

import (
	"fmt"
	"strings"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
)

// An event is the name of a metamethod. It is also the site of that metamethod's call.
type event string

func (event) Location() lua.Loc { return lua.Loc{} }

// nameOf returns what messages call e, such as "local" and "x", if anything.
func (f *frame) nameOf(e lua.Expr) (kind, name string) {
	switch e := origin(e).(type) {
	case *lua.String:
		if f.revised() {
			return "constant", lib.CString(e.Value)
		}
	case *lua.Name:
		switch _, kind = f.lookup(e.Name); {
		case !f.closure.unit.Stripped:
			return kind, e.Name
		case kind == "upvalue":
			return kind, "?"
		case kind == "global":
			return "field", e.Name
		}
	case *lua.Index:
		return f.nameOfField(e)
	}
	return "", ""
}

func (f *frame) nameOfField(e *lua.Index) (kind, name string) {
	kind, isRest := "field", false
	if x, ok := origin(e.Object).(*lua.Name); ok && f.revised() {
		fn := f.closure.literal
		if isRest = x.Local != nil && x.Local == fn.Rest; isRest && !fn.MakesRest {
			return "", ""
		} else if x.Name == envName && !f.closure.unit.Stripped {
			kind = "global"
		}
	}
	switch key := origin(e.Key).(type) {
	case *lua.String:
		return kind, lib.CString(key.Value)
	case *lua.Integer:
		if uint64(key.Value) <= 255 && !isRest {
			return "field", "integer index"
		}
	}
	return kind, "?"
}

// revised reports whether f is of a Lua function whose messages are not 5.1's.
func (f *frame) revised() bool { return f.closure != nil && f.closure.unit.Tree.Version.HasEnv() }

// nameOfCallee is nameOf for the function that is called at site.
func (f *frame) nameOfCallee(site lua.Node) (kind, name string) {
	switch site := site.(type) {
	case *lua.Call:
		return f.nameOf(site.Func)
	case *lua.MethodCall:
		return "method", site.Method
	case *lua.GenericFor:
		if f.revised() {
			return "for iterator", "for iterator"
		}
		return "local", generatorName
	case event:
		return "metamethod", strings.TrimPrefix(string(site), "__")
	}
	return "", ""
}

// errorf returns a Lua error, with the current position unless a native is running.
func (t *thread) errorf(format string, args ...any) error {
	message := fmt.Sprintf(format, args...)
	if c := t.frame.closure; c != nil {
		message = c.unit.Position(int(t.frame.line)) + message
	}
	return lib.Throw(message)
}

// typeError reports that o is of the wrong type for an action.
func (t *thread) typeError(action string, o operand) error {
	kind, name := t.frame.nameOf(o.expr)
	return t.namedTypeError(action, o.value, kind, name)
}

func (t *thread) namedTypeError(action string, v value, kind, name string) error {
	if kind == "" || t.rt.Revised {
		return t.errorf("attempt to %s a %s value%s", action, t.rt.TypeName(v), aside(kind, name))
	}
	return t.errorf("attempt to %s %s '%s' (a %s value)", action, kind, name, v.Type())
}

// aside names a value in parentheses, if it has a name.
func aside(kind, name string) string {
	if kind == "" {
		return ""
	}
	return " (" + kind + " '" + name + "')"
}

func (t *thread) orderError(a, b value) error {
	x, y := t.rt.TypeName(a), t.rt.TypeName(b)
	// lua5.1 tells types apart by the third letter, so takes a thread for a string.
	if x == y || !t.rt.Revised && x[2] == y[2] {
		return t.errorf("attempt to compare two %s values", x)
	}
	return t.errorf("attempt to compare %s with %s", x, y)
}
