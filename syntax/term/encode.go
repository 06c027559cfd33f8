package term

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"denote/syntax/lua"
)

// operators are Prolua's names for those that it has.
var operators = [...]string{
	lua.Add: "add", lua.Sub: "sub", lua.Mul: "mul", lua.Div: "div", lua.Mod: "mod", lua.Pow: "pow", lua.Concat: "concat",
	lua.Eq: "eq", lua.Lt: "lt", lua.Le: "le", lua.And: "and", lua.Or: "or",
	lua.Neg: "unm", lua.Not: "not", lua.Len: "len",
}

// An encoder turns a resolved tree into terms.
type encoder struct{ idioms }

func newEncoder() encoder { return encoder{newIdioms()} }

func (c encoder) block(b lua.Block) *term {
	stmts := list()
	for _, s := range b.Stmts {
		if f, ok := s.(*lua.LocalFunction); ok { // declared first, so that it can see itself
			stmts.args = append(stmts.args, c.stmt(&lua.LocalStmt{Names: []*lua.Local{f.Name}}))
			s = &lua.FunctionStmt{Target: &lua.Name{Name: f.Name.Name}, Func: f.Func}
		}
		stmts.args = append(stmts.args, c.stmt(s))
	}
	return stmts
}

func (c encoder) stmt(s lua.Stmt) *term {
	switch s := s.(type) {
	case *lua.LocalStmt:
		if len(s.Values) == 0 {
			return compound("assign", locals(s.Names), c.exprs(&lua.Nil{}))
		}
		return compound("assign", locals(s.Names), c.exprs(s.Values...))
	case *lua.Assign:
		return compound("assign", c.exprs(s.Targets...), c.exprs(s.Values...))
	case *lua.FunctionStmt:
		return compound("assign", c.exprs(s.Target), c.exprs(s.Func))
	case *lua.CallStmt:
		return c.expr(s.Call)
	case *lua.Do:
		return compound("do", c.block(s.Body))
	case *lua.While:
		return compound("while", c.expr(s.Cond), c.block(s.Body))
	case *lua.Repeat:
		return compound("repeat", c.expr(s.Cond), c.block(s.Body))
	case *lua.If:
		return c.conditional(s)
	case *lua.NumericFor:
		return c.numericFor(s)
	case *lua.GenericFor:
		return c.genericFor(s)
	case *lua.Return:
		return compound("return", c.exprs(s.Values...))
	case *lua.Goto:
		return compound("goto", quoted(s.Name))
	case *lua.Label:
		return compound("label", quoted(s.Name))
	default:
		return atom("break")
	}
}

func locals(names []*lua.Local) *term {
	l := list()
	for _, local := range names {
		l.args = append(l.args, compound("localvariable", quoted(local.Name)))
	}
	return l
}

func (c encoder) conditional(s *lua.If) *term {
	t := compound("do", list())
	if s.Else != nil {
		t = compound("do", c.block(*s.Else))
	}
	for _, clause := range slices.Backward(s.Clauses) {
		t = compound("if", c.expr(clause.Cond), compound("do", c.block(clause.Body)), t)
	}
	return t
}

func (c encoder) numericFor(s *lua.NumericFor) *term {
	h := holes{
		"I": hidden("_index"), "L": hidden("_limit"), "S": hidden("_step"),
		"Name": quoted(s.Var.Name), "Init": c.expr(s.Init), "Limit": c.expr(s.Limit), "Body": c.block(s.Body),
	}
	if s.Step == nil {
		return h.fill(c.count)
	}
	h["Step"] = c.expr(s.Step)
	return h.fill(c.countBy)
}

func (c encoder) genericFor(s *lua.GenericFor) *term {
	first := quoted(s.Names[0].Name)
	if slices.ContainsFunc(s.Names[1:], func(l *lua.Local) bool { return l.Name == first.name }) {
		first = hidden("_key") // as in `for _, _`, where the second name hides the first
	}
	return holes{
		"F": hidden("_next"), "S": hidden("_state"), "I": hidden("_control"),
		"Name": first, "Others": locals(s.Names[1:]), "Values": c.exprs(s.Values...), "Body": c.block(s.Body),
	}.fill(c.iterate)
}

func (c encoder) exprs(es ...lua.Expr) *term {
	l := list()
	for _, e := range es {
		l.args = append(l.args, c.expr(e))
	}
	return l
}

func (c encoder) expr(e lua.Expr) *term {
	var chain []lua.Expr
	for ; e != nil; e = lua.Spine(e) {
		chain = append(chain, e)
	}
	var t *term
	for _, link := range slices.Backward(chain) {
		t = c.link(link, t)
	}
	return t
}

// link encodes e, given the term of its Spine.
func (c encoder) link(e lua.Expr, spine *term) *term {
	switch e := e.(type) {
	case *lua.Bool:
		return compound("booleantype", atom(strconv.FormatBool(e.Value)))
	case *lua.Number:
		return number(e.Value)
	case *lua.String:
		return compound("stringtype", quoted(e.Value))
	case *lua.Vararg:
		return quoted("...")
	case *lua.Name:
		return compound("variable", quoted(e.Name))
	case *lua.Index:
		return compound("access", spine, c.expr(e.Key))
	case *lua.Call:
		return compound("functioncall", spine, c.exprs(e.Args...))
	case *lua.MethodCall:
		return holes{"Object": spine, "Name": quoted(e.Method), "Args": c.exprs(e.Args...)}.fill(c.method)
	case *lua.Paren:
		return compound("enclosed", c.expr(e.Inner))
	case *lua.Unary:
		return compound("unop", atom(operators[e.Op]), c.expr(e.Operand))
	case *lua.Binary:
		return c.binary(e, spine)
	case *lua.Table:
		return compound("tableconstructor", c.fields(e.Fields))
	case *lua.Function:
		return c.function(e)
	default:
		return compound("niltype", atom("nil"))
	}
}

// number writes f as ISO Prolog does: a float has digits after its point.
func number(f float64) *term {
	text := strconv.FormatFloat(f, 'g', -1, 64)
	switch {
	case math.IsNaN(f):
		text = "nan"
	case math.Signbit(f):
		return compound("unop", atom("unm"), number(-f))
	case math.IsInf(f, 0):
		text = "inf"
	case f == math.Trunc(f) && f < 1<<53:
		text = strconv.FormatFloat(f, 'f', 0, 64)
	case !strings.Contains(text, "."):
		text = strings.Replace(text, "e", ".0e", 1)
	}
	return compound("numbertype", &term{kind: numberKind, name: text})
}

func (c encoder) binary(e *lua.Binary, left *term) *term {
	right := c.expr(e.Right)
	switch e.Op {
	case lua.Ne:
		return compound("unop", atom("not"), compound("binop", atom("eq"), left, right))
	case lua.Gt, lua.Ge:
		op := atom("lt")
		if e.Op == lua.Ge {
			op = atom("le")
		}
		if canSwap(e.Left, e.Right) {
			return compound("binop", op, right, left)
		}
		return holes{"Op": op, "Left": left, "Right": right}.fill(c.greater)
	default:
		return compound("binop", atom(operators[e.Op]), left, right)
	}
}

// canSwap reports whether two operands may be evaluated in either order. A
// chain of comparisons is not swapped, since it would nest as deep as it is long.
func canSwap(left, right lua.Expr) bool {
	if b, ok := left.(*lua.Binary); ok && lua.Eq <= b.Op && b.Op <= lua.Ge {
		return false
	}
	isLocal := func(e lua.Expr) bool {
		name, ok := e.(*lua.Name)
		return ok && name.Local != nil
	}
	return isFixed(left) || isFixed(right) || isLocal(left) && isLocal(right)
}

// isFixed reports whether e does nothing, and has a value that nothing changes.
func isFixed(e lua.Expr) bool {
	switch e := e.(type) {
	case *lua.Nil, *lua.Bool, *lua.Number, *lua.String:
		return true
	case *lua.Name:
		return e.Local != nil && !e.Local.Assigned
	}
	return false
}

// fields gives a list item its number as a key where the constructor has
// nothing else but names, and otherwise leaves it bare: see isNumbered.
func (c encoder) fields(fields []lua.Field) *term {
	items, keyed, named := list(), 0, 0
	for _, f := range fields {
		item := c.expr(f.Value)
		if f.Key != nil {
			item = list(c.expr(f.Key), item)
			keyed++
		}
		if _, ok := f.Key.(*lua.String); ok {
			named++
		}
		items.args = append(items.args, item)
	}
	switch last := len(fields) - 1; {
	case last < 0:
		return items
	case keyed == 0:
		return compound("expressions", items)
	case keyed == named && (fields[last].Key != nil || !lua.IsMulti(fields[last].Value)):
		n := 0.0
		for i, f := range fields {
			if f.Key == nil {
				n++
				items.args[i] = list(number(n), items.args[i])
			}
		}
	case isNumbered(items.args): // {[1] = a}, whose length and order need not be those of {a}
		for _, item := range items.args {
			if item.args[0].is("numbertype", 1) {
				item.args[0] = compound("enclosed", item.args[0])
			}
		}
	}
	return compound("fields", items)
}

// isNumbered reports whether every field is a pair whose key is a string or
// the next of 1, 2, 3, ... Those with numbers are then list items.
func isNumbered(fields []*term) bool {
	n := 0
	for _, f := range fields {
		if f.kind != listKind || len(f.args) != 2 {
			return false
		}
		if key := f.args[0]; !key.is("stringtype", 1) {
			if n++; !key.is("numbertype", 1) || key.args[0].name != strconv.Itoa(n) {
				return false
			}
		}
	}
	return true
}

func (c encoder) function(f *lua.Function) *term {
	params := list()
	for _, p := range f.Params {
		params.args = append(params.args, quoted(p.Name))
	}
	if f.Vararg {
		params.args = append(params.args, quoted("..."))
	}
	return compound("functiondef", params, c.block(f.Body))
}
