package inspect

import (
	"slices"

	"denote/syntax/lua"
)

// A position is where a statement stands in its function.
type position struct {
	inBody bool         // it is in the function's own block, inside no other statement
	closes bool         // a variable is to be closed, so no call is a tail call
	branch int          // which block of its parent it is in
	before []lua.Stmt   // those of its block that precede it
	locals []*lua.Local // in scope there, outermost first
}

// positions holds the position of each statement of the functions met so far.
type positions map[lua.Stmt]position

// add notes the statements of a block, given the position of its first.
func (ps positions) add(body lua.Block, at position, version lua.Version) {
	for i, s := range body.Stmts {
		at.before = body.Stmts[:i]
		ps[s] = at
		_, iterates := s.(*lua.GenericFor)
		closes := at.closes || iterates && version.HasAttributes()
		for branch, b := range blocks(s) {
			ps.add(b, position{closes: closes, branch: branch, locals: slices.Concat(at.locals, loopVariables(s))}, version)
		}
		if local, ok := s.(*lua.LocalStmt); ok && !at.closes {
			at.closes = slices.ContainsFunc(local.Names, func(x *lua.Local) bool { return x.Attribute == lua.Close })
		}
		at.locals = at.after(s)
	}
}

// after returns the locals in scope once s, which is at p, has ended.
func (p position) after(s lua.Stmt) []*lua.Local {
	switch s := s.(type) {
	case *lua.LocalStmt:
		return slices.Concat(p.locals, s.Names)
	case *lua.LocalFunction:
		return append(slices.Clip(p.locals), s.Name)
	}
	return p.locals
}

func loopVariables(s lua.Stmt) []*lua.Local {
	switch s := s.(type) {
	case *lua.NumericFor:
		return []*lua.Local{s.Var}
	case *lua.GenericFor:
		return s.Names
	}
	return nil
}

// startsBlock reports whether reaching p means that its block has just been
// entered, given the goto that was last taken, if one was.
func (p position) startsBlock(jump *lua.Goto) bool {
	return !slices.ContainsFunc(p.before, func(s lua.Stmt) bool {
		label, ok := s.(*lua.Label)
		return !ok || jump != nil && jump.Label == label
	})
}

func isEmptyLoop(s lua.Stmt) bool {
	switch s.(type) {
	case *lua.While, *lua.Repeat, *lua.NumericFor, *lua.GenericFor:
		return len(blocks(s)[0].Stmts) == 0
	}
	return false
}

// blocks returns those that s holds, in source order.
func blocks(s lua.Stmt) []lua.Block {
	switch s := s.(type) {
	case *lua.Do:
		return []lua.Block{s.Body}
	case *lua.While:
		return []lua.Block{s.Body}
	case *lua.Repeat:
		return []lua.Block{s.Body}
	case *lua.NumericFor:
		return []lua.Block{s.Body}
	case *lua.GenericFor:
		return []lua.Block{s.Body}
	case *lua.If:
		var list []lua.Block
		for _, c := range s.Clauses {
			list = append(list, c.Body)
		}
		if s.Else != nil {
			list = append(list, *s.Else)
		}
		return list
	}
	return nil
}
