package lua

import (
	"iter"
	"slices"

	"denote/syntax/lua"
)

// smaller yields programs that differ from p by one cut. Shrinking the
// choices that made a program keeps it well formed but cannot remove a
// declaration without changing the meaning of every later choice.
func smaller(p program) iter.Seq[program] {
	return func(yield func(program) bool) {
		tree, err := parse(p.source)
		if err != nil {
			return
		}
		c := &cutter{tree: tree, yield: yield}
		all := nodes(tree.Main)
		for _, pass := range []func(lua.Node){c.dropStatements, c.unwrap, c.dropParts, c.simplify, c.inline} {
			for _, n := range all {
				if c.stopped {
					return
				}
				pass(n)
			}
		}
	}
}

// A cutter changes a tree, offers its text, and changes it back.
type cutter struct {
	tree    *lua.Chunk
	yield   func(program) bool
	stopped bool
}

func (c *cutter) offer() {
	c.stopped = c.stopped || !c.yield(program{source: lua.Format(c.tree), cut: true})
}

// with calls then while *place holds v.
func with[T any](place *T, v T, then func()) {
	old := *place
	*place = v
	then()
	*place = old
}

func spliced[T any](list []T, from, to int, items ...T) []T {
	return slices.Concat(list[:from], items, list[to:])
}

// dropEach offers the list without each item in turn, if more than least remain.
func dropEach[T any](c *cutter, list *[]T, least int) {
	for i := len(*list) - 1; i >= 0 && len(*list) > least; i-- {
		with(list, spliced(*list, i, i+1), c.offer)
	}
}

// dropStatements removes runs of statements, the longest and last first.
func (c *cutter) dropStatements(n lua.Node) {
	for _, block := range partsOf(n).blocks {
		for size := len(block.Stmts); size > 0; size /= 2 {
			for end := len(block.Stmts); end >= size; end -= size {
				with(&block.Stmts, spliced(block.Stmts, end-size, end), c.offer)
			}
		}
	}
}

// unwrap replaces a statement by a block, a call or a value inside it.
func (c *cutter) unwrap(n lua.Node) {
	for _, block := range partsOf(n).blocks {
		for i, s := range block.Stmts {
			replace := func(stmts ...lua.Stmt) { with(&block.Stmts, spliced(block.Stmts, i, i+1, stmts...), c.offer) }
			for _, inner := range nodes(s) {
				for _, body := range partsOf(inner).blocks {
					replace(body.Stmts...)
				}
				if e, ok := inner.(lua.Expr); ok && isCall(e) {
					replace(&lua.CallStmt{Call: e})
				}
			}
			for _, e := range partsOf(s).expressions() {
				replace(&lua.CallStmt{Call: &lua.Call{Func: &lua.Name{Name: "print"}, Args: []lua.Expr{*e}}})
			}
		}
	}
}

// dropParts removes an argument, a field, a name or a clause.
func (c *cutter) dropParts(n lua.Node) {
	switch n := n.(type) {
	case *lua.LocalStmt:
		dropPairs(c, &n.Names, &n.Values)
		dropEach(c, &n.Names, 1)
		dropEach(c, &n.Values, 0)
	case *lua.Assign:
		dropPairs(c, &n.Targets, &n.Values)
		dropEach(c, &n.Targets, 1)
		dropEach(c, &n.Values, 1)
	case *lua.GenericFor:
		dropEach(c, &n.Names, 1)
		dropEach(c, &n.Values, 1)
	case *lua.NumericFor:
		with(&n.Step, nil, c.offer)
	case *lua.If:
		dropEach(c, &n.Clauses, 1)
		with(&n.Else, nil, c.offer)
	case *lua.Table:
		with(&n.Fields, n.Fields[:len(n.Fields)/2], c.offer)
		dropEach(c, &n.Fields, 0)
	case *lua.Function:
		if len(n.Params) == 0 || n.Params[0].Name != "self" {
			dropEach(c, &n.Params, 0)
		}
		with(&n.Vararg, false, c.offer)
	default:
		for _, list := range partsOf(n).lists {
			dropEach(c, list, 0)
		}
	}
}

// dropPairs removes a target together with its value.
func dropPairs[T any](c *cutter, targets *[]T, values *[]lua.Expr) {
	for i := 0; i < min(len(*targets), len(*values)) && len(*targets) > 1 && len(*values) > 1; i++ {
		with(targets, spliced(*targets, i, i+1), func() { with(values, spliced(*values, i, i+1), c.offer) })
	}
}

// rvalues returns the places in n where any expression may stand.
func rvalues(n lua.Node) []*lua.Expr {
	switch n := n.(type) {
	case *lua.CallStmt, *lua.FunctionStmt:
		return nil
	case *lua.Assign:
		return partsOf(n).expressions()[len(n.Targets):]
	}
	return partsOf(n).expressions()
}

// simplify replaces an expression by a constant, by one inside it, or a function by print.
func (c *cutter) simplify(n lua.Node) {
	for _, place := range rvalues(n) {
		inside := nodes(*place)[1:]
		switch (*place).(type) {
		case *lua.Number, *lua.Nil:
			with[lua.Expr](place, &lua.Number{Value: 1}, c.offer)
			continue
		case *lua.Function:
			inside = []lua.Node{&lua.Name{Name: "print"}}
		}
		simple := []lua.Node{&lua.Number{Value: 1}, &lua.Number{Value: 2}, &lua.Nil{}, &lua.String{Value: "a"}, &lua.Table{}}
		for _, other := range append(simple, inside[:min(len(inside), 12)]...) {
			if e, ok := other.(lua.Expr); ok {
				with(place, e, c.offer)
			}
		}
	}
}

// inline removes the declaration of a local, and puts its value where it was used.
func (c *cutter) inline(n lua.Node) {
	for _, block := range partsOf(n).blocks {
		for i, s := range block.Stmts {
			var local *lua.Local
			var value lua.Expr
			switch s := s.(type) {
			case *lua.LocalFunction:
				local, value = s.Name, s.Func
			case *lua.LocalStmt:
				if len(s.Names) == 1 && len(s.Values) == 1 {
					local, value = s.Names[0], s.Values[0]
				}
			}
			if local != nil && !local.Assigned {
				with(&block.Stmts, spliced(block.Stmts, i, i+1), func() { c.substitute(local, value) })
			}
		}
	}
}

func (c *cutter) substitute(local *lua.Local, value lua.Expr) {
	then := c.offer
	for _, n := range nodes(c.tree.Main) {
		for _, place := range rvalues(n) {
			if name, ok := (*place).(*lua.Name); ok && name.Local == local {
				next := then
				then = func() { with(place, value, next) }
			}
		}
	}
	then()
}
