package term

import (
	"fmt"
	"slices"
	"strconv"

	"denote/syntax/lua"
	"denote/syntax/source"
)

// maxNesting allows for the levels that the idioms add to the deepest Lua.
const maxNesting = 5 * lua.MaxNesting

// A decoder turns terms into a tree. It gives up by panicking with a *source.Error.
type decoder struct {
	idioms
	file   *source.File
	counts map[string]int // of each variable's name
	depth  int
}

func (d *decoder) fail(t *term, format string, args ...any) {
	panic(d.file.Errorf(t.span.Start, format, args...))
}

func (d *decoder) expected(t *term, what string) {
	found := fmt.Sprintf("%.40q", t.name)
	switch t.kind {
	case listKind:
		found = "a list"
	case numberKind:
		found = "the bare number " + t.name
	case compoundKind:
		found = fmt.Sprintf("%s/%d", found[1:len(found)-1], len(t.args))
	default:
	}
	d.fail(t, "expected %s, but found %s", what, found)
}

func (d *decoder) loc(t *term) lua.Loc {
	return lua.Loc{Span: t.span, Line: int32(d.file.Line(t.span.Start))}
}

// nested goes one level deeper, until the function that it returns is called.
func (d *decoder) nested(t *term) func() {
	if d.depth++; d.depth > maxNesting {
		d.fail(t, "the term is nested more than %d levels deep", maxNesting)
	}
	return func() { d.depth-- }
}

func (d *decoder) program(clauses []*term) Program {
	var p Program
	seen := map[string]bool{}
	for _, clause := range clauses {
		switch {
		case seen[clause.name]:
			d.fail(clause, "a second %s clause", clause.name)
		case clause.is("chunk", 1):
			d.counts = countNames(clause)
			p.Chunk = &lua.Chunk{File: d.file, Main: &lua.Function{Loc: lua.Loc{Span: clause.span}, Body: d.block(clause.args[0])}}
		case clause.is("arguments", 1):
			p.Args = d.arguments(clause.args[0])
		default:
			d.expected(clause, "chunk([...]) or arguments([...])")
		}
		seen[clause.name] = true
	}
	if p.Chunk == nil {
		d.fail(&term{}, "the file has no chunk([...]) clause")
	}
	return p
}

func (d *decoder) arguments(t *term) []string {
	if t.is("niltype", 1) {
		return nil
	}
	var args []string
	for _, arg := range d.items(t) {
		if !arg.is("stringtype", 1) && !arg.is("numbertype", 1) {
			d.expected(arg, "an argument, stringtype('...')")
		}
		args = append(args, d.text(arg.args[0]))
	}
	return args
}

func (d *decoder) items(t *term) []*term {
	if t.kind != listKind {
		d.expected(t, "a list")
	}
	return t.args
}

func (d *decoder) text(t *term) string {
	if t.kind != atomKind && t.kind != numberKind {
		d.expected(t, "an atom")
	}
	return t.name
}

func (d *decoder) name(t *term) string {
	if t.kind != atomKind || !lua.IsName(t.name) {
		d.expected(t, "a Lua name")
	}
	return t.name
}

func (d *decoder) local(name *term) *lua.Local {
	return &lua.Local{Name: d.name(name), Span: name.span}
}

func (d *decoder) locals(ts []*term) []*lua.Local {
	locals := make([]*lua.Local, len(ts))
	for i, t := range ts {
		if !t.is("localvariable", 1) {
			d.expected(t, "localvariable(Name), like the first target")
		}
		locals[i] = d.local(t.args[0])
	}
	return locals
}

// block reads a list of statements, or one statement that stands for a block.
func (d *decoder) block(t *term) lua.Block {
	defer d.nested(t)()
	stmts := []*term{t}
	if t.kind == listKind {
		stmts = t.args
	} else if t.is("do", 1) {
		stmts = d.items(t.args[0])
	}
	b := lua.Block{EndLine: int32(d.file.Line(max(t.span.End-1, 0)))}
	for i, s := range stmts {
		stmt := d.stmt(s)
		if i < len(stmts)-1 && (s.is("break", 0) || s.is("return", 1)) { // in Lua these end their block
			stmt = &lua.Do{Loc: d.loc(s), Body: lua.Block{Stmts: []lua.Stmt{stmt}, EndLine: d.loc(s).Line}}
		}
		b.Stmts = append(b.Stmts, stmt)
	}
	return b
}

func (d *decoder) stmt(t *term) lua.Stmt {
	at := d.loc(t)
	switch {
	case t.is("assign", 2):
		return d.assignment(t)
	case t.is("localvariable", 1), t.is("localvariable", 2):
		return &lua.LocalStmt{Loc: at, Names: []*lua.Local{d.local(t.args[0])}, Values: d.exprs(t.args[1:])}
	case t.is("functioncall", 2):
		return &lua.CallStmt{Loc: at, Call: d.call(t)}
	case t.is("do", 1):
		if loop := d.forLoop(t); loop != nil {
			return loop
		}
		return &lua.Do{Loc: at, Body: d.block(t)}
	case t.is("while", 2):
		return &lua.While{Loc: at, Cond: d.expr(t.args[0]), Body: d.block(t.args[1])}
	case t.is("repeat", 2):
		return &lua.Repeat{Loc: at, Cond: d.expr(t.args[0]), Body: d.block(t.args[1])}
	case t.is("if", 3):
		return d.conditional(t)
	case t.is("return", 1):
		return &lua.Return{Loc: at, Values: d.exprs(d.items(t.args[0]))}
	case t.is("break", 0):
		return &lua.Break{Loc: at}
	case t.is("goto", 1):
		return &lua.Goto{Loc: at, Name: d.name(t.args[0])}
	case t.is("label", 1):
		return &lua.Label{Loc: at, Name: d.name(t.args[0])}
	}
	d.expected(t, "a statement")
	return nil
}

func (d *decoder) assignment(t *term) lua.Stmt {
	targets, values := d.items(t.args[0]), d.exprs(d.items(t.args[1]))
	if len(targets) > 0 && targets[0].is("localvariable", 1) {
		return &lua.LocalStmt{Loc: d.loc(t), Names: d.locals(targets), Values: values}
	}
	if len(values) == 0 {
		values = []lua.Expr{&lua.Nil{Loc: d.loc(t.args[1])}}
	}
	return &lua.Assign{Loc: d.loc(t), Targets: d.exprs(targets), Values: values}
}

func (d *decoder) conditional(t *term) lua.Stmt {
	s := &lua.If{Loc: d.loc(t)}
	for ; t.is("if", 3); t = t.args[2] {
		s.Clauses = append(s.Clauses, lua.Clause{Cond: d.expr(t.args[0]), Body: d.block(t.args[1])})
	}
	if otherwise := d.block(t); len(otherwise.Stmts) > 0 {
		s.Else = &otherwise
	}
	return s
}

// forLoop returns the loop of which t is the idiom, or nil.
func (d *decoder) forLoop(t *term) lua.Stmt {
	at := d.loc(t)
	for _, pattern := range []*term{d.count, d.countBy, d.iterate} {
		h := match(pattern, t)
		if h == nil || !h.keepsHidden(pattern, d.counts) {
			continue
		}
		if pattern == d.iterate {
			names := append([]*lua.Local{d.local(h["Name"])}, d.locals(h["Others"].args)...)
			hidesFirst := slices.ContainsFunc(names[1:], func(l *lua.Local) bool { return l.Name == names[0].Name })
			if hidesFirst || len(d.items(h["Values"])) == 0 {
				return nil
			}
			return &lua.GenericFor{Loc: at, CallLine: at.Line, Names: names, Values: d.exprs(h["Values"].args), Body: d.block(h["Body"])}
		}
		loop := &lua.NumericFor{Loc: at, CheckLine: at.Line, Var: d.local(h["Name"]), Init: d.expr(h["Init"]), Limit: d.expr(h["Limit"])}
		if pattern == d.countBy {
			loop.Step = d.expr(h["Step"])
		}
		loop.Body = d.block(h["Body"])
		return loop
	}
	return nil
}

// call reads a call that must stay one, being a statement.
func (d *decoder) call(t *term) lua.Expr {
	if match(d.greater, t) != nil {
		return &lua.Call{Loc: d.loc(t), Func: d.expr(t.args[0]), Args: d.exprs(t.args[1].args)}
	}
	return d.expr(t)
}

func (d *decoder) exprs(ts []*term) []lua.Expr {
	es := make([]lua.Expr, len(ts))
	for i, t := range ts {
		es[i] = d.expr(t)
	}
	return es
}

// expr works down the spine of t in a loop, since it may be of any length.
func (d *decoder) expr(t *term) lua.Expr {
	defer d.nested(t)()
	var whole lua.Expr
	for place := &whole; place != nil; {
		e, spine, next := d.link(t)
		*place, place, t = e, spine, next
	}
	return whole
}

// link reads all of t but its spine, and returns the place for that and its term.
func (d *decoder) link(t *term) (e lua.Expr, place *lua.Expr, spine *term) {
	at := d.loc(t)
	binary := func(op lua.Op, left, right *term) (lua.Expr, *lua.Expr, *term) {
		b := &lua.Binary{Loc: at, Op: op, Right: d.expr(right)}
		return b, &b.Left, left
	}
	if h := match(d.method, t); h != nil && h["Name"].kind == atomKind && lua.IsName(h["Name"].name) {
		call := &lua.MethodCall{Loc: at, MethodLine: at.Line, Method: h["Name"].name, Args: d.exprs(d.items(h["Args"]))}
		return call, &call.Object, h["Object"]
	}
	switch h := match(d.greater, t); {
	case h != nil && h["Op"].is("lt", 0):
		return binary(lua.Gt, h["Left"], h["Right"])
	case h != nil && h["Op"].is("le", 0):
		return binary(lua.Ge, h["Left"], h["Right"])
	case t.is("unop", 2) && t.args[0].is("not", 0) && t.args[1].is("binop", 3) && t.args[1].args[0].is("eq", 0):
		return binary(lua.Ne, t.args[1].args[1], t.args[1].args[2])
	case t.is("binop", 3):
		return binary(d.operator(t.args[0], lua.Add, lua.Or), t.args[1], t.args[2])
	case t.is("access", 2):
		index := &lua.Index{Loc: at, Key: d.expr(t.args[1])}
		return index, &index.Object, t.args[0]
	case t.is("functioncall", 2):
		call := &lua.Call{Loc: at, Args: d.exprs(d.items(t.args[1]))}
		return call, &call.Func, t.args[0]
	}
	return d.operand(t), nil, nil
}

func (d *decoder) operator(t *term, first, last lua.Op) lua.Op {
	var names []string
	for op := first; op <= last; op++ {
		if operators[op] == "" {
			continue
		}
		if t.is(operators[op], 0) {
			return op
		}
		names = append(names, operators[op])
	}
	d.expected(t, fmt.Sprintf("one of the operators %s", names))
	return 0
}

// operand reads an expression that has no spine.
func (d *decoder) operand(t *term) lua.Expr {
	at := d.loc(t)
	switch {
	case t.is("niltype", 1):
		return &lua.Nil{Loc: at}
	case t.is("booleantype", 1):
		if !t.args[0].is("true", 0) && !t.args[0].is("false", 0) {
			d.expected(t.args[0], "true or false")
		}
		return &lua.Bool{Loc: at, Value: t.args[0].name == "true"}
	case t.is("numbertype", 1):
		return d.number(at, t.args[0])
	case t.is("stringtype", 1):
		return &lua.String{Loc: at, Value: d.text(t.args[0])}
	case t.is("...", 0):
		return &lua.Vararg{Loc: at}
	case t.is("variable", 1):
		return &lua.Name{Loc: at, Name: d.name(t.args[0])}
	case t.is("enclosed", 1):
		return &lua.Paren{Loc: at, Inner: d.expr(t.args[0])}
	case t.is("unop", 2):
		return &lua.Unary{Loc: at, Op: d.operator(t.args[0], lua.Neg, lua.Len), Operand: d.expr(t.args[1])}
	case t.is("tableconstructor", 1):
		return &lua.Table{Loc: at, Fields: d.fields(t.args[0])}
	case t.is("functiondef", 2):
		return d.function(t)
	}
	d.expected(t, "an expression")
	return nil
}

// number gives what Lua's parser would: no numeral is negative, or not a number.
func (d *decoder) number(at lua.Loc, t *term) lua.Expr {
	text := d.text(t)
	if len(text) > 1 && text[0] == '-' && text[1] != '-' {
		return &lua.Unary{Loc: at, Op: lua.Neg, Operand: d.number(at, &term{span: t.span, name: text[1:]})}
	}
	switch {
	case text == "nan" || text == "1.5NaN":
		return &lua.Binary{Loc: at, Op: lua.Div, Left: &lua.Number{Loc: at}, Right: &lua.Number{Loc: at}}
	case text == "inf" || text == "1.0Inf":
		text = "1e999"
	case len(text) > 2 && text[:2] == "0x":
		text += "p0"
	}
	f, err := strconv.ParseFloat(text, 64)
	if err != nil && f == 0 || !isDigit(text[0]) { // out of range is infinity, as in Lua
		d.fail(t, "%.40q is not a number", t.name)
	}
	return &lua.Number{Loc: at, Value: f}
}

func (d *decoder) fields(t *term) []lua.Field {
	if t.is("fields", 1) || t.is("expressions", 1) {
		t = t.args[0]
	}
	items := d.items(t)
	fields, numbered := make([]lua.Field, len(items)), isNumbered(items)
	for i, item := range items {
		f := &fields[i]
		f.Line = d.loc(item).Line
		switch {
		case item.kind != listKind:
			f.Value = d.expr(item)
		case len(item.args) != 2:
			d.fail(item, "a field is a list of two: [Key, Value]")
		case numbered && item.args[0].is("numbertype", 1):
			if f.Value = d.expr(item.args[1]); i == len(items)-1 && lua.IsMulti(f.Value) {
				f.Value = &lua.Paren{Loc: d.loc(item), Inner: f.Value}
			}
		default:
			f.Key, f.Value = d.expr(item.args[0]), d.expr(item.args[1])
		}
	}
	return fields
}

func (d *decoder) function(t *term) lua.Expr {
	f := &lua.Function{Loc: d.loc(t)}
	params := d.items(t.args[0])
	if last := len(params) - 1; last >= 0 && params[last].is("...", 0) {
		f.Vararg, params = true, params[:last]
	}
	for _, p := range params {
		f.Params = append(f.Params, d.local(p))
	}
	f.Body = d.block(t.args[1])
	f.LastLine = f.Body.EndLine
	return f
}
