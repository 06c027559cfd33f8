package lua

import (
	"fmt"
	"strings"

	"denote/syntax/lua"
)

// construct names what a node is, as reports of coverage do.
func construct(n lua.Node) string {
	switch n := n.(type) {
	case *lua.LocalStmt:
		return localConstruct(n)
	case *lua.Global:
		return "global declaration"
	case *lua.Assign:
		if len(n.Targets) > 1 {
			return "multiple assignment"
		}
		return "assignment"
	case *lua.CallStmt:
		return "call statement"
	case *lua.Do:
		return "do"
	case *lua.While:
		return "while"
	case *lua.Repeat:
		return "repeat"
	case *lua.If:
		return "if"
	case *lua.NumericFor:
		return "numeric for"
	case *lua.GenericFor:
		return "generic for"
	case *lua.FunctionStmt:
		return "function statement"
	case *lua.LocalFunction:
		return "local function"
	case *lua.Return:
		if len(n.Values) == 1 && isCall(n.Values[0]) {
			return "tail call"
		}
		return "return"
	case *lua.Break:
		return "break"
	case *lua.Goto:
		return "goto"
	case *lua.Label:
		return "label"
	case *lua.Vararg:
		return "..."
	case *lua.Name:
		return nameConstruct(n)
	case *lua.Index:
		return "index"
	case *lua.Call:
		return callConstruct(n)
	case *lua.MethodCall:
		return "method call"
	case *lua.Paren:
		return "parentheses"
	case *lua.Unary:
		if n.Op == lua.Neg || n.Op == lua.BNot {
			return "unary " + n.Op.String()
		}
		return n.Op.String()
	case *lua.Binary:
		return n.Op.String()
	case *lua.Table:
		return "constructor"
	case *lua.Function:
		if n.Rest != nil {
			return "named varargs"
		}
		return "closure"
	}
	return "constant"
}

func isCall(e lua.Expr) bool { return lua.IsMulti(e) && lua.Spine(e) != nil }

func localConstruct(n *lua.LocalStmt) string {
	name := "local"
	for _, local := range n.Names {
		switch local.Attribute {
		case lua.Close:
			return "<close>"
		case lua.Const:
			name = "<const>"
		}
	}
	return name
}

func nameConstruct(n *lua.Name) string {
	switch {
	case n.Name == "_ENV":
		return n.Name
	case n.Local == nil:
		return "global"
	case n.Upvalue > 0:
		return "upvalue"
	}
	return "local variable"
}

// callConstruct tells apart the calls that transfer control.
func callConstruct(call *lua.Call) string {
	switch f := call.Func.(type) {
	case *lua.Name:
		switch f.Name {
		case "pcall", "xpcall", "error", "setmetatable":
			return f.Name
		}
	case *lua.Index:
		if key, ok := f.Key.(*lua.String); ok && (key.Value == "resume" || key.Value == "yield") {
			return key.Value
		}
	}
	return "call"
}

// allConstructs lists those that the generator must reach.
func allConstructs(v lua.Version) []string {
	later := ""
	if v.HasIntegers() {
		later = "//,&,|,~,<<,>>,unary ~,<const>,<close>,_ENV,"
	}
	if v.HasDeclarations() {
		later += "global declaration,named varargs,"
	}
	return strings.Split(later+"local,assignment,multiple assignment,call statement,do,while,repeat,if,numeric for,generic for,"+
		"function statement,local function,return,tail call,break,goto,...,global,upvalue,local variable,index,"+
		"call,method call,pcall,xpcall,error,setmetatable,resume,yield,parentheses,constructor,closure,constant,"+
		"+,-,*,/,%,^,..,==,~=,<,<=,>,>=,and,or,unary -,not,#", ",")
}

// outline spells out a tree without its positions, a node a line.
func outline(tree *lua.Chunk) string {
	var out strings.Builder
	walk(tree.Main, func(n lua.Node) {
		p := partsOf(n)
		fmt.Fprintf(&out, "%s %d", construct(n), len(p.operands))
		for _, block := range p.blocks {
			fmt.Fprintf(&out, " {%d}", len(block.Stmts))
		}
		for _, list := range p.lists {
			fmt.Fprintf(&out, " (%d)", len(*list))
		}
		for _, local := range p.locals {
			out.WriteString(" " + local.Name)
		}
		out.WriteString(" " + detail(n) + "\n")
	})
	return out.String()
}

// detail spells out what a node holds besides its parts.
func detail(n lua.Node) string {
	switch n := n.(type) {
	case *lua.Bool:
		return fmt.Sprint(n.Value)
	case *lua.Number:
		return fmt.Sprint(n.Value)
	case *lua.Integer:
		return fmt.Sprint("integer ", n.Value)
	case *lua.Global:
		return fmt.Sprint(len(n.Names), n.ReadOnly, n.Function)
	case *lua.String:
		return fmt.Sprintf("%q", n.Value)
	case *lua.Name:
		return n.Name
	case *lua.Goto:
		return n.Name
	case *lua.Label:
		return n.Name
	case *lua.MethodCall:
		return n.Method
	case *lua.Function:
		return fmt.Sprint(n.Vararg)
	case *lua.FunctionStmt:
		return fmt.Sprint(n.Method)
	case *lua.Table:
		keyed := make([]bool, len(n.Fields))
		for i, field := range n.Fields {
			keyed[i] = field.Key != nil
		}
		return fmt.Sprint(keyed)
	}
	return ""
}
