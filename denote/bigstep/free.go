package bigstep

import (
	"slices"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
)

// A unit is a loaded chunk, with what is known so far about its functions.
type unit struct {
	*lib.Chunk
	surveys map[*lua.Function]*survey
}

// A survey is what a function takes from outside its body. A closure keeps only
// its free variables, or weak tables would show that it kept others.
type survey struct {
	unit       *unit
	free       map[string]bool
	usesVararg bool
	bound      []string // at the point that the survey has reached
}

func (u *unit) survey(f *lua.Function) *survey {
	if s, ok := u.surveys[f]; ok {
		return s
	}
	if u.surveys == nil {
		u.surveys = map[*lua.Function]*survey{}
	}
	s := &survey{unit: u, free: map[string]bool{}}
	u.surveys[f] = s
	if f.Vararg {
		s.bound = append(s.bound, "arg")
	}
	s.block(f.Params, f.Body, nil)
	return s
}

func (s *survey) bind(names ...*lua.Local) {
	for _, l := range names {
		s.bound = append(s.bound, l.Name)
	}
}

func (s *survey) mention(name string) {
	if !slices.Contains(s.bound, name) {
		s.free[name] = true
	}
}

// block surveys a scope that opens with names and, if until is not nil, ends with it.
func (s *survey) block(names []*lua.Local, b lua.Block, until lua.Expr) {
	outside := len(s.bound)
	s.bind(names...)
	for _, stmt := range b.Stmts {
		s.statement(stmt)
	}
	s.expressions(until)
	s.bound = s.bound[:outside]
}

func (s *survey) statement(stmt lua.Stmt) {
	switch stmt := stmt.(type) {
	case *lua.LocalStmt:
		s.expressions(stmt.Values...)
		s.bind(stmt.Names...)
	case *lua.LocalFunction:
		s.bind(stmt.Name)
		s.expressions(stmt.Func)
	case *lua.Assign:
		s.expressions(stmt.Targets...)
		s.expressions(stmt.Values...)
	case *lua.FunctionStmt:
		s.expressions(stmt.Target, stmt.Func)
	case *lua.CallStmt:
		s.expressions(stmt.Call)
	case *lua.Do:
		s.block(nil, stmt.Body, nil)
	case *lua.If:
		for _, c := range stmt.Clauses {
			s.expressions(c.Cond)
			s.block(nil, c.Body, nil)
		}
		if stmt.Else != nil {
			s.block(nil, *stmt.Else, nil)
		}
	case *lua.While:
		s.expressions(stmt.Cond)
		s.block(nil, stmt.Body, nil)
	case *lua.Repeat:
		s.block(nil, stmt.Body, stmt.Cond)
	case *lua.NumericFor:
		s.expressions(stmt.Init, stmt.Limit, stmt.Step)
		s.block([]*lua.Local{stmt.Var}, stmt.Body, nil)
	case *lua.GenericFor:
		s.expressions(stmt.Values...)
		s.block(stmt.Names, stmt.Body, nil)
	case *lua.Return:
		s.expressions(stmt.Values...)
	}
}

func (s *survey) expressions(list ...lua.Expr) {
	for _, e := range list {
		for ; e != nil; e = lua.Spine(e) {
			s.link(e)
		}
	}
}

// link surveys all of e but its leftmost operand.
func (s *survey) link(e lua.Expr) {
	switch e := e.(type) {
	case *lua.Vararg:
		s.usesVararg = true
	case *lua.Name:
		s.mention(e.Name)
	case *lua.Function:
		for name := range s.unit.survey(e).free {
			s.mention(name)
		}
	case *lua.Table:
		for _, f := range e.Fields {
			s.expressions(f.Key, f.Value)
		}
	case *lua.Paren:
		s.expressions(e.Inner)
	case *lua.Unary:
		s.expressions(e.Operand)
	case *lua.Binary:
		s.expressions(e.Right)
	case *lua.Index:
		s.expressions(e.Key)
	case *lua.Call:
		s.expressions(e.Args...)
	case *lua.MethodCall:
		s.expressions(e.Args...)
	}
}
