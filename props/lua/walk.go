package lua

import (
	"slices"

	"denote/syntax/lua"
)

// parts are the places in one node that hold others, for a rewrite to change.
type parts struct {
	operands []*lua.Expr
	lists    []*[]lua.Expr
	blocks   []*lua.Block
	locals   []*lua.Local
	function *lua.Function // of a function statement
}

func partsOf(n lua.Node) (p parts) {
	operands := func(es ...*lua.Expr) {
		for _, e := range es {
			if *e != nil {
				p.operands = append(p.operands, e)
			}
		}
	}
	switch n := n.(type) {
	case *lua.LocalStmt:
		p.lists, p.locals = append(p.lists, &n.Values), n.Names
	case *lua.Assign:
		p.lists = append(p.lists, &n.Targets, &n.Values)
	case *lua.CallStmt:
		operands(&n.Call)
	case *lua.Do:
		p.blocks = append(p.blocks, &n.Body)
	case *lua.While:
		operands(&n.Cond)
		p.blocks = append(p.blocks, &n.Body)
	case *lua.Repeat:
		operands(&n.Cond)
		p.blocks = append(p.blocks, &n.Body)
	case *lua.If:
		for i := range n.Clauses {
			operands(&n.Clauses[i].Cond)
			p.blocks = append(p.blocks, &n.Clauses[i].Body)
		}
		if n.Else != nil {
			p.blocks = append(p.blocks, n.Else)
		}
	case *lua.NumericFor:
		operands(&n.Init, &n.Limit, &n.Step)
		p.blocks, p.locals = append(p.blocks, &n.Body), append(p.locals, n.Var)
	case *lua.GenericFor:
		p.lists, p.blocks, p.locals = append(p.lists, &n.Values), append(p.blocks, &n.Body), n.Names
	case *lua.FunctionStmt:
		operands(&n.Target)
		p.function = n.Func
	case *lua.LocalFunction:
		p.function, p.locals = n.Func, append(p.locals, n.Name)
	case *lua.Global:
		p.lists = append(p.lists, &n.Values)
	case *lua.Return:
		p.lists = append(p.lists, &n.Values)
	case *lua.Index:
		operands(&n.Object, &n.Key)
	case *lua.Call:
		operands(&n.Func)
		p.lists = append(p.lists, &n.Args)
	case *lua.MethodCall:
		operands(&n.Object)
		p.lists = append(p.lists, &n.Args)
	case *lua.Paren:
		operands(&n.Inner)
	case *lua.Unary:
		operands(&n.Operand)
	case *lua.Binary:
		operands(&n.Left, &n.Right)
	case *lua.Table:
		for i := range n.Fields {
			operands(&n.Fields[i].Key, &n.Fields[i].Value)
		}
	case *lua.Function:
		p.blocks, p.locals = append(p.blocks, &n.Body), n.Params
		if n.Rest != nil {
			p.locals = append(slices.Clip(n.Params), n.Rest)
		}
	}
	return p
}

// expressions returns every place in the node that holds an expression.
func (p parts) expressions() []*lua.Expr {
	all := p.operands
	for _, list := range p.lists {
		for i := range *list {
			all = append(all, &(*list)[i])
		}
	}
	return all
}

// walk visits n, then each node inside it. Generated trees are shallow, so it recurses.
func walk(n lua.Node, visit func(lua.Node)) {
	visit(n)
	p := partsOf(n)
	for _, e := range p.expressions() {
		walk(*e, visit)
	}
	if p.function != nil {
		walk(p.function, visit)
	}
	for _, block := range p.blocks {
		for _, s := range block.Stmts {
			walk(s, visit)
		}
	}
}

// nodes returns n and each node inside it, outermost first.
func nodes(n lua.Node) (all []lua.Node) {
	walk(n, func(n lua.Node) { all = append(all, n) })
	return all
}
