package lua

import (
	"strings"
	"testing"
)

func TestNamesFindTheirDeclarations(t *testing.T) {
	stmts := mustParse(t, "local x = x; local x, y = x; repeat local y until y; y = x").Main.Body.Stmts
	first, second, loop, assign := stmts[0].(*LocalStmt), stmts[1].(*LocalStmt), stmts[2].(*Repeat), stmts[3].(*Assign)
	for i, use := range []struct {
		name Expr
		want *Local
	}{
		{first.Values[0], nil},
		{second.Values[0], first.Names[0]},
		{loop.Cond, loop.Body.Stmts[0].(*LocalStmt).Names[0]},
		{assign.Targets[0], second.Names[1]},
		{assign.Values[0], second.Names[0]},
	} {
		if got := use.name.(*Name).Local; got != use.want {
			t.Errorf("use %d is of %+v, want %+v", i, got, use.want)
		}
	}
	if x, y := second.Names[0], second.Names[1]; x.Assigned || !y.Assigned || y.Captured {
		t.Errorf("x is %+v and y is %+v", x, y)
	}
}

func TestUpvaluesAreInOrderOfMention(t *testing.T) {
	c := mustParse(t, "local a, b, c, d; return function(p) c = function() return a, p, c end; return b end")
	outer := c.Main.Body.Stmts[1].(*Return).Values[0].(*Function)
	inner := outer.Body.Stmts[0].(*Assign).Values[0].(*Function)
	if got := nameList(outer.Upvalues) + "; " + nameList(inner.Upvalues); got != "c, a, b; a, p, c" {
		t.Errorf("upvalues are %s", got)
	}
	if n := inner.Body.Stmts[0].(*Return).Values[2].(*Name); n.Upvalue != 3 || !n.Local.Captured || !n.Local.Assigned {
		t.Errorf("c is upvalue %d, %+v", n.Upvalue, n.Local)
	}
	if d := c.Main.Body.Stmts[0].(*LocalStmt).Names[3]; d.Captured {
		t.Error("d is captured")
	}
}

func TestSlots(t *testing.T) {
	main := mustParse(t, "local a do local b end for i = 1, 2 do local c end").Main
	c := main.Body.Stmts[2].(*NumericFor).Body.Stmts[0].(*LocalStmt).Names[0]
	if c.Index != 3 || c.Slot != 5 || main.Slots != 6 || main.Locals != 4 {
		t.Errorf("c is %+v, in %d slots for %d locals", c, main.Slots, main.Locals)
	}
}

func TestImplicitArg(t *testing.T) {
	for text, want := range map[string][3]bool{
		"function() return arg end":                          {false, false, false},
		"function(...) return arg end":                       {true, true, false},
		"function(...) return function() return arg end end": {true, true, false},
		"function(...) local arg = ... return arg end":       {true, false, true},
		"function(...) return function(...) f(...) end end":  {true, false, false},
	} {
		f := returned(t, text).(*Function)
		if got := [3]bool{f.Arg != nil, f.UsesArg, f.UsesVararg}; got != want {
			t.Errorf("%s: has arg, uses arg, uses ... = %v", text, got)
		}
	}
	if returned(t, "arg").(*Name).Local != nil {
		t.Error("arg is not a global in a chunk")
	}
}

func TestGotoFindsTheInnermostLabel(t *testing.T) {
	stmts := mustParse(t, "::a:: do goto a; local x ::a:: ::b:: end goto a").Main.Body.Stmts
	inner := stmts[1].(*Do).Body.Stmts
	if inner[0].(*Goto).Label != inner[2] || stmts[2].(*Goto).Label != stmts[0] {
		t.Error("a goto has the wrong label")
	}
}

func TestResolveRefusesFaultyTrees(t *testing.T) {
	var deep Expr = &Nil{}
	for range 100_000 {
		deep = &Paren{Inner: deep}
	}
	usesVararg := &Function{Body: Block{Stmts: []Stmt{&Return{Values: []Expr{&Vararg{}}}}}}
	for want, s := range map[string]Stmt{
		strayBreak:            &Break{},
		strayVararg:           &Return{Values: []Expr{usesVararg}},
		tooDeep:               &Return{Values: []Expr{deep}},
		"no visible label":    &Goto{Name: "a"},
		"can be assigned":     &Assign{Targets: []Expr{&Nil{}}, Values: []Expr{&Nil{}}},
		"needs a name":        &LocalStmt{},
		"5.1 has no integers": &Return{Values: []Expr{&Integer{}}},
	} {
		err := Resolve(&Chunk{Main: &Function{Body: Block{Stmts: []Stmt{s}}}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestGlobalsAreFieldsOfTheInnermostEnv(t *testing.T) {
	main := mustParseAs(t, Lua54, "local k <const> = 1 return a, b, function(...) local x = k + arg local _ENV return y end").Main
	results := main.Body.Stmts[1].(*Return).Values
	a, b, f := results[0].(*Name), results[1].(*Name), results[2].(*Function)
	if a.Env != b.Env || a.Env.Upvalue != 1 || a.Env.Local != main.Upvalues[0] || main.Slots != 0 {
		t.Errorf("a has %+v and b has %+v, with %d slots", a.Env, b.Env, main.Slots)
	}
	y := f.Body.Stmts[2].(*Return).Values[0].(*Name)
	if nameList(f.Upvalues) != "_ENV" || f.Arg != nil || y.Env.Upvalue != 0 || y.Env.Local.Slot != 1 {
		t.Errorf("the upvalues are %s, and y has %+v", nameList(f.Upvalues), y.Env)
	}
}

func TestNamedVarargsNeedATableOnlyIfTheyEscape(t *testing.T) {
	for body, want := range map[string]bool{
		"return t[1], t.n, ...": false, "t[t.n]()": false, "": false,
		"return t": true, "t.n = 1": true, "t:m()": true, "return (t).n": true, "return function() return t.n end": true,
	} {
		f := mustParseAs(t, Lua55, "return function(...t) "+body+" end").Main.Body.Stmts[0].(*Return).Values[0].(*Function)
		if f.MakesRest != want {
			t.Errorf("%s: MakesRest = %v", body, f.MakesRest)
		}
	}
}
