package bigstep

import (
	"denote/denote/internal/lib"
	"denote/syntax/lua"
)

// A unit is a loaded chunk, with what is known so far about its functions and blocks.
type unit struct {
	*lib.Chunk
	surveys map[*lua.Function]*survey
	labels  map[*lua.Stmt]map[string]landing // by the first statement of a block
}

// A survey is what a function takes from outside its body. A closure keeps only
// its free variables, or weak tables would show that it kept others.
type survey struct {
	unit *unit
	// free says of each free name whether it is mentioned where _ENV is free
	// too, so that the function needs _ENV if the name proves to be a global.
	free       map[string]bool
	usesVararg bool
	bound      context // at the point that the survey has reached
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
	if s.bind(f.Params...); f.Rest != nil {
		s.bind(f.Rest)
	} else if f.Vararg && !u.Tree.Version.HasEnv() {
		s.bind(&lua.Local{Name: "arg"})
	}
	s.block(nil, f.Body, nil)
	return s
}

func (s *survey) bind(names ...*lua.Local) {
	for _, l := range names {
		s.bound = append(s.bound, binding{l.Name, &variable{}})
	}
}

// mention notes a name. Unless ownEnv, it is a field of the _ENV in scope here if it is a global.
func (s *survey) mention(name string, ownEnv bool) {
	_, envBound := s.bound.find(envName)
	if v, bound := s.bound.find(name); !bound {
		s.free[name] = s.free[name] || !ownEnv && !envBound
	} else if v == nil && !ownEnv && !envBound {
		s.free[envName] = true
	}
}

func (s *survey) global(stmt *lua.Global) {
	if len(stmt.Values) > 0 {
		s.mention(envName, true)
	}
	if !stmt.Function {
		s.expressions(stmt.Values...)
	}
	for _, x := range stmt.Names {
		s.bound = append(s.bound, binding{name: x.Name})
	}
	if stmt.Function {
		s.expressions(stmt.Values...)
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
	case *lua.Global:
		s.global(stmt)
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
		s.mention(e.Name, false)
	case *lua.Function:
		for name, needsEnv := range s.unit.survey(e).free {
			s.mention(name, !needsEnv)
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

// A landing is the place of a label in its block, and how many names are declared before it.
type landing struct{ place, declared int }

func (u *unit) findLabel(list []lua.Stmt, name string) (landing, bool) {
	labels, known := u.labels[&list[0]]
	if !known {
		if labels = labelsOf(list); u.labels == nil {
			u.labels = map[*lua.Stmt]map[string]landing{}
		}
		u.labels[&list[0]] = labels
	}
	to, ok := labels[name]
	return to, ok
}

func labelsOf(list []lua.Stmt) map[string]landing {
	labels, declared := map[string]landing{}, 0
	for i, s := range list {
		switch s := s.(type) {
		case *lua.LocalStmt:
			declared += len(s.Names)
		case *lua.LocalFunction:
			declared++
		case *lua.Global:
			declared += len(s.Names)
		case *lua.Label:
			labels[s.Name] = landing{i, declared}
		}
	}
	return labels
}
