package compile

import (
	"slices"

	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/fast"
	"denote/denote/internal/cps/machine"
	"denote/syntax/lua"
)

func (c *compiler) block(b lua.Block) Stmt {
	return c.scoped(func() { c.statements(b, nil) })
}

// statements emits those of b, and then, still in their scope, whatever last does if it is not nil.
func (c *compiler) statements(b lua.Block, last func()) {
	var labels []*lua.Label
	start, first := len(c.stmts), len(c.sources)
	for len(b.Stmts) > 0 {
		s := b.Stmts[0]
		b.Stmts = b.Stmts[1:]
		switch s := s.(type) {
		case *lua.Label:
			labels, c.loops = append(labels, s), c.loops+1
			c.flush(first)
			c.emit(equations.Label(s))
		case *lua.LocalStmt:
			c.source(s)
			if i := slices.IndexFunc(s.Names, isClosable); i >= 0 {
				c.flush(first)
				b.Stmts, last = c.toBeClosed(s, s.Names[i], b, last), nil
			}
		default:
			c.source(s)
		}
	}
	if c.flush(first); last != nil {
		last()
	}
	if labels != nil {
		c.emit(equations.Do(labels, c.since(start)))
	}
}

// source compiles a statement of the source, which waits with its place for flush.
func (c *compiler) source(s lua.Stmt) {
	at := c.at(s.Location().Line)
	meaning := c.collect(func() { c.statement(s) })
	c.thread.Weigh(machine.StmtWeight)
	c.sources, c.top = append(c.sources, equations.Statement{Source: s, At: at, Meaning: meaning}), c.scope.Top()
}

// flush emits the statements that are waiting, from first on.
func (c *compiler) flush(first int) {
	if len(c.sources) > first {
		c.emit(equations.Statements(c.blocks.Clone(c.sources[first:])))
		c.sources = c.sources[:first]
	}
}

func isClosable(x *lua.Local) bool { return x.Attribute == lua.Close }

// toBeClosed emits the scope of x, and returns the labels at the end of the block, which are outside it.
func (c *compiler) toBeClosed(s *lua.LocalStmt, x *lua.Local, rest lua.Block, last func()) []lua.Stmt {
	all := rest.Stmts
	for n := len(all); n > 0 && last == nil; n-- {
		if _, ok := all[n-1].(*lua.Label); !ok {
			break
		}
		rest.Stmts = all[:n-1]
	}
	pending := c.take(1)
	c.bind("")
	variable := machine.Closable{Name: x.Name, Source: s, Slot: c.slot(x), Pending: pending, At: c.at(s.LastLine), End: c.at(rest.LastLine)}
	c.closing++
	c.emit(equations.ToBeClosed(variable, c.collect(func() { c.statements(rest, last) })))
	c.closing--
	return all[len(rest.Stmts):]
}

func (c *compiler) statement(s lua.Stmt) {
	switch s := s.(type) {
	case *lua.LocalStmt:
		c.local(s)
	case *lua.LocalFunction:
		c.localFunction(s)
	case *lua.Global:
		c.global(s)
	case *lua.FunctionStmt:
		c.assign(s.Target, s.Func)
	case *lua.Assign:
		c.assignment(s)
	case *lua.CallStmt:
		c.emit(fast.Speculate(c.call(s.Call, 0)))
	case *lua.Do:
		c.emit(c.block(s.Body))
	case *lua.If:
		c.ifStmt(s)
	case *lua.While:
		c.loops++
		c.emit(equations.While(c.test(s.Cond), c.block(s.Body)))
		c.loops--
	case *lua.Repeat:
		c.repeat(s)
	case *lua.NumericFor:
		c.emit(c.scoped(func() { c.numericFor(s) }))
	case *lua.GenericFor:
		c.emit(c.scoped(func() { c.genericFor(s) }))
	case *lua.Return:
		c.emit(c.jump(s.LastLine, c.collect(func() { c.returnStmt(s) })))
	case *lua.Break:
		c.emit(c.jump(s.Line, equations.Break))
	case *lua.Goto:
		c.emit(c.jump(s.Line, equations.Goto(s.Label)))
	}
}

// jump returns s, which closes any variables that it leaves on a line.
func (c *compiler) jump(line int32, s Stmt) Stmt {
	if c.closing == 0 {
		return s
	}
	return equations.JumpAt(c.at(line), s)
}

func (c *compiler) local(s *lua.LocalStmt) {
	names, values := s.Names, s.Values
	if last := len(names) - 1; names[last].Constant != nil {
		names, values = names[:last], values[:last]
	}
	c.adjust(values, len(names))
	c.declare(names...)
}

func (c *compiler) localFunction(s *lua.LocalFunction) {
	x := c.take(1)
	c.declare(s.Name)
	if name := (&lua.Name{Name: s.Name.Name, Local: s.Name}); slices.Contains(s.Func.Upvalues, s.Name) {
		c.emit(equations.Locals(x, 1))
		c.store(name, s.Func)
	} else {
		c.move(x, s.Func)
	}
}

func (c *compiler) global(s *lua.Global) {
	if len(s.Values) == 0 {
		return
	}
	first := c.top
	c.adjust(s.Values, len(s.Names))
	for i, g := range slices.Backward(s.Names) {
		old := c.push(g)
		c.emit(equations.Global(c.at(g.Line), g, old.Slot))
		c.top = old.Slot
		target := *g
		target.Line = max(g.Line, s.LastLine)
		c.store(&target, c.temporary(nil, first.Plus(i)))
	}
}

func (c *compiler) ifStmt(s *lua.If) {
	clauses := make([]equations.Clause, len(s.Clauses))
	for i, each := range s.Clauses {
		clauses[i] = equations.Clause{Test: c.test(each.Cond), Body: c.block(each.Body)}
	}
	otherwise := equations.Skip
	if s.Else != nil {
		otherwise = c.block(*s.Else)
	}
	c.emit(equations.If(clauses, otherwise))
}

func (c *compiler) returnStmt(s *lua.Return) {
	if len(s.Values) != 1 {
		c.emit(c.results(c.list(s.Values)))
		return
	}
	switch e := s.Values[0]; e.(type) {
	case *lua.Call, *lua.MethodCall:
		call := c.call(e, machine.All)
		call.Tail = c.closing == 0
		c.emit(fast.Speculate(call))
		c.emit(c.results(list{List: equations.List{First: call.Frame, Open: true}}))
	case *lua.Vararg:
		c.emit(c.results(c.list(s.Values)))
	default:
		pending := s.Values
		if !isSimple(e) {
			pending = []lua.Expr{c.lift(e)}
		}
		c.emit(c.results(list{equations.List{First: c.take(1)}, pending}))
	}
}
