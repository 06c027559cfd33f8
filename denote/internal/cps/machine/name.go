package machine

import (
	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// This file names values in messages, as the C interpreters do.

// A name is how the source refers to a value. The zero name is none.
type name struct{ kind, text string }

// Iterate stands for the call that a generic for makes.
var Iterate = &lua.Call{}

const generatorName = "(for generator)"

// nameOf returns the name of an expression in the running function.
func (t *Thread) nameOf(e lua.Expr) name { return t.nameIn(t.Frame.luaCode(), e) }

func (t *Thread) nameIn(code *Code, e lua.Expr) name {
	stripped := code != nil && code.Chunk.Stripped
	switch e := Bare(e).(type) {
	case *Temporary:
		return t.nameIn(code, e.Expr)
	case *lua.String:
		if t.revised {
			return name{"constant", lib.CString(e.Value)}
		}
	case *lua.Name:
		switch {
		case e.Local == nil && stripped:
			return name{"field", e.Name}
		case e.Local == nil:
			return name{"global", e.Name}
		case e.Upvalue > 0 && stripped:
			return name{"upvalue", "?"}
		case e.Upvalue > 0:
			return name{"upvalue", e.Name}
		case !stripped:
			return name{"local", e.Name}
		}
	case *lua.Index:
		return t.nameOfField(code, e)
	}
	return name{}
}

func (t *Thread) nameOfField(code *Code, e *lua.Index) name {
	n := name{"field", "?"}
	if code != nil && IsUnpackedRest(code.tree, e.Object) {
		return name{}
	} else if object := t.nameIn(code, e.Object); t.revised && object.text == "_ENV" && (object.kind == "local" || object.kind == "upvalue") {
		n.kind = "global"
	}
	switch key := Bare(e.Key).(type) {
	case *lua.String:
		n.text = lib.CString(key.Value)
	case *lua.Integer:
		if isRest := code != nil && code.tree.Rest != nil && OwnLocal(e.Object) == code.tree.Rest; uint64(key.Value) <= 255 && !isRest {
			return name{"field", "integer index"}
		}
	}
	return n
}

// calleeName returns the name of the function that code calls at a site.
func (t *Thread) calleeName(code *Code, site *Site) name {
	switch {
	case site.At == nil || site.unwinding:
		return name{}
	case site.Event != 0 && t.revised:
		return name{"metamethod", eventNames[site.Event][2:]}
	case site.Source == Iterate && t.revised:
		return name{"for iterator", "for iterator"}
	case site.Source == Iterate:
		return name{"local", generatorName}
	}
	switch call := site.Source.(type) {
	case *lua.Call:
		return t.nameIn(code, call.Func)
	case *lua.MethodCall:
		return name{"method", call.Method}
	}
	return name{}
}

// aside gives n in parentheses, if it is a name.
func (n name) aside() string {
	if n.kind == "" {
		return ""
	}
	return " (" + n.kind + " '" + n.text + "')"
}

// typeError raises the error that v, which has a name, is of the wrong type for an action.
func (t *Thread) typeError(at *Place, action string, v values.Value, n name) {
	what := "a " + t.Runtime.TypeName(v) + " value"
	if t.revised {
		what += n.aside()
	} else if n.kind != "" && n.text != generatorName {
		what = n.kind + " '" + n.text + "' (" + what + ")"
	}
	t.fail(at, "attempt to "+action+" "+what)
}
