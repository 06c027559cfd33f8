package lua

import (
	"iter"
	"slices"
	"strings"

	"denote/syntax/lua"
)

// smaller yields programs that differ from p by one cut. Shrinking the
// choices that made a program keeps it well formed but cannot remove a
// declaration without changing the meaning of every later choice.
func smaller(p program) iter.Seq[program] {
	return func(yield func(program) bool) {
		tree, err := parse(p.version, p.source)
		if err != nil {
			return
		}
		c := &cutter{tree: tree, yield: yield}
		all := nodes(tree.Main)
		for _, pass := range []func(lua.Node){c.dropStatements, c.unwrap, c.dropParts, c.simplify, c.inline, c.apply, c.shorten} {
			for _, n := range all {
				if c.stopped {
					return
				}
				if !inspects(n) {
					pass(n)
				}
			}
		}
	}
}

// inspects reports whether n calls the debug library. With other arguments it
// could see what interpreters need not share, and the fault in hand would be lost.
func inspects(n lua.Node) bool {
	call, ok := n.(*lua.Call)
	if !ok {
		return false
	}
	field, _ := call.Func.(*lua.Index)
	if field == nil {
		return false
	}
	library, ok := field.Object.(*lua.Name)
	return ok && library.Name == "debug"
}

// isLibrary reports whether n names a table of the library, which is no value to compare.
func isLibrary(n lua.Node) bool {
	name, ok := n.(*lua.Name)
	return ok && strings.Contains(" string table math io os coroutine debug package utf8 ", " "+name.Name+" ")
}

// A cutter changes a tree, offers its text, and changes it back.
type cutter struct {
	tree    *lua.Chunk
	yield   func(program) bool
	stopped bool
}

func (c *cutter) offer() {
	if c.stopped {
		return
	}
	if source := lua.Format(c.tree); confined(source) {
		c.stopped = !c.yield(program{source: source, version: c.tree.Version, cut: true})
	}
}

// confined reports whether a program names no file but one from os.tmpname, and no
// module or command but its own. A cut could otherwise turn os.remove(temp) into os.remove("a").
func confined(source string) bool {
	for name, allowed := range map[string][]string{
		"io.open": {"(temp,", "(temp)"}, "io.lines": {"(temp,", "(temp)", "()"}, "io.input": {"(temp)", "()", "(io.stdin)"},
		"io.output": {"(temp)", "(io.stdout)"}, "os.remove": {"(temp)"}, "os.rename": {"(temp, temp)"},
		"dofile": {"(temp)"}, "loadfile": {"(temp)"}, "require": {`("denote_scratch")`},
		"io.popen": {`("echo a")`}, "os.execute": {`("true")`, `("false")`},
		"temp =": {" os.tmpname()\n"}, "package.path =": {},
		"package.cpath =": {` "/no/such/?.lua;" .. temp, "/no/such/?.so"`, " path, cpath"},
	} {
		uses := strings.Count(source, name)
		for i := 0; i < len(allowed) && uses > 0; i++ {
			uses -= strings.Count(source, name+allowed[i])
		}
		if uses > 0 {
			return false
		}
	}
	return !strings.Contains(source, "io.close()") || strings.Contains(source, "io.output(temp)")
}

func printStmt(args ...lua.Expr) lua.Stmt {
	return &lua.CallStmt{Call: &lua.Call{Func: &lua.Name{Name: "print"}, Args: args}}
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
					replace(printStmt(e))
				}
			}
			for _, e := range partsOf(s).expressions() {
				replace(printStmt(*e))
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
	case *lua.Global: // it may be a function statement, which needs its value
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
		with(&n.Rest, nil, func() { with(&n.Vararg, false, c.offer) })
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
	case *lua.CallStmt, *lua.FunctionStmt, *lua.Global:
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
		if isLibrary(*place) {
			continue
		}
		switch (*place).(type) {
		case *lua.Number, *lua.Integer, *lua.Nil:
			with(place, c.whole(1), c.offer)
			continue
		case *lua.Name:
			with[lua.Expr](place, &lua.Name{Name: "print"}, c.offer) // for a helper that shows its arguments
		case *lua.Function:
			inside = []lua.Node{&lua.Name{Name: "print"}}
		}
		simple := []lua.Node{c.whole(1), c.whole(2), &lua.Nil{}, &lua.String{Value: "a"}, &lua.Table{}}
		for _, other := range append(simple, inside[:min(len(inside), 12)]...) {
			if e, ok := other.(lua.Expr); ok && !isLibrary(e) {
				with(place, e, c.offer)
			}
		}
	}
}

func (c *cutter) whole(n int64) lua.Expr {
	if c.tree.Version.HasIntegers() {
		return &lua.Integer{Value: n}
	}
	return &lua.Number{Value: float64(n)}
}

// shorten drops a part of a string.
func (c *cutter) shorten(n lua.Node) {
	for _, place := range rvalues(n) {
		s, ok := (*place).(*lua.String)
		if index, isIndex := n.(*lua.Index); !ok || isIndex && place == &index.Key {
			continue
		}
		for size := len(s.Value); size > 0; size = max(size/2, min(size-1, 2)) {
			for at := 0; at+size <= len(s.Value); at += max(1, size/2) {
				with(&s.Value, s.Value[:at]+s.Value[at+size:], c.offer)
			}
		}
	}
}

// apply turns pcall(f, x) into f(x), and moves an argument into the function that is called.
func (c *cutter) apply(n lua.Node) {
	for _, place := range partsOf(n).expressions() {
		call, ok := (*place).(*lua.Call)
		if !ok {
			continue
		}
		callee, args := call.Func, call.Args
		if callConstruct(call) == "pcall" && len(args) > 0 {
			callee, args = args[0], args[1:]
			with[lua.Expr](place, &lua.Call{Func: callee, Args: args}, c.offer)
		}
		if paren, ok := callee.(*lua.Paren); ok {
			callee = paren.Inner
		}
		f, ok := callee.(*lua.Function)
		if !ok {
			continue
		}
		for i, param := range f.Params[:min(len(f.Params), len(args))] { // the argument goes in place of its parameter
			if arg := len(call.Args) - len(args) + i; !param.Assigned && param.Name != "self" {
				with(&f.Params, spliced(f.Params, i, i+1), func() {
					with(&call.Args, spliced(call.Args, arg, arg+1), func() { c.substitute(param, args[i]) })
				})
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
