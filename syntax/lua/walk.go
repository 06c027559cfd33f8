package lua

// Constants returns the compile-time constants of enclosing functions that f or
// its inner functions mention. With its Upvalues, they are all that f needs to
// stand apart from its chunk.
func (f *Function) Constants() (outer []*Local) {
	known := map[*Local]bool{}
	walk(f, func(n Node) {
		switch n := n.(type) {
		case *LocalStmt:
			known[n.Names[len(n.Names)-1]] = true
		case *Name:
			if n.Env != nil {
				n = n.Env
			}
			if l := n.Local; l != nil && l.Constant != nil && !known[l] {
				known[l], outer = true, append(outer, l)
			}
		}
	})
	return outer
}

// walk visits n, and then all that is inside it. It takes statements in order.
func walk(n Node, visit func(Node)) {
	for n != nil {
		visit(n)
		walkInside(n, visit)
		e, _ := n.(Expr)
		n = Spine(e)
	}
}

// walkInside walks all that is inside n but its Spine.
func walkInside(n Node, visit func(Node)) {
	exprs := func(list ...Expr) {
		for _, e := range list {
			walk(e, visit)
		}
	}
	block := func(b Block) {
		for _, s := range b.Stmts {
			walk(s, visit)
		}
	}
	switch n := n.(type) {
	case *LocalStmt:
		exprs(n.Values...)
	case *LocalFunction:
		exprs(n.Func)
	case *Global:
		for _, name := range n.Names {
			exprs(name)
		}
		exprs(n.Values...)
	case *Assign:
		exprs(n.Targets...)
		exprs(n.Values...)
	case *FunctionStmt:
		exprs(n.Target, n.Func)
	case *CallStmt:
		exprs(n.Call)
	case *Do:
		block(n.Body)
	case *While:
		exprs(n.Cond)
		block(n.Body)
	case *Repeat:
		block(n.Body)
		exprs(n.Cond)
	case *If:
		for _, c := range n.Clauses {
			exprs(c.Cond)
			block(c.Body)
		}
		if n.Else != nil {
			block(*n.Else)
		}
	case *NumericFor:
		exprs(n.Init, n.Limit, n.Step)
		block(n.Body)
	case *GenericFor:
		exprs(n.Values...)
		block(n.Body)
	case *Return:
		exprs(n.Values...)
	case *Index:
		exprs(n.Key)
	case *Call:
		exprs(n.Args...)
	case *MethodCall:
		exprs(n.Args...)
	case *Paren:
		exprs(n.Inner)
	case *Unary:
		exprs(n.Operand)
	case *Binary:
		exprs(n.Right)
	case *Table:
		for _, f := range n.Fields {
			exprs(f.Key, f.Value)
		}
	case *Function:
		block(n.Body)
	}
}
