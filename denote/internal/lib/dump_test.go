package lib

import (
	"testing"

	"denote/syntax/lua"
	"denote/syntax/source"
)

// FuzzDump checks that every function that parses can be dumped, and comes back the same.
func FuzzDump(f *testing.F) {
	for _, seed := range []string{
		"local up function a.b --[==[ ( ]==] : c -- (\n(x, ...) return up, self end",
		"local function f() return f end",
		"function t:m() end",
		"x = function\n\n(self) end",
		"local k <const> = -0.5 local s <const> = 'a\\n=' function f() local k2 <const> = k return k2, s, x end",
		"local x <const> = 1 global x, g global * function g(...t) global y return x, y, z, t end",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, _, err := Undump("=fuzz", dumpSignature+text); err == nil && len(text) < 9 {
			t.Errorf("%q is too short to be a dump", text)
		}
		for _, v := range lua.Versions() {
			if tree, err := v.Parse(source.New("fuzz", text)); err == nil {
				checkDumps(t, tree)
			}
		}
	})
}

func checkDumps(t *testing.T, tree *lua.Chunk) {
	describe := func(v lua.Version, fn *lua.Function) string {
		text := v.String() + v.Format(fn)
		for _, l := range append(fn.Constants(), fn.Upvalues...) {
			text += " " + l.Name + v.Format(l.Constant)
		}
		return text
	}
	for _, fn := range outerFunctions(tree) {
		chunk, loaded, err := Undump("=fuzz", string(Dump(NewChunk("=fuzz", tree), fn, false)))
		if err != nil {
			t.Fatal(err)
		}
		if got, want := describe(chunk.Tree.Version, loaded), describe(tree.Version, fn); got != want {
			t.Errorf("%s\ncomes back as %s", want, got)
		}
	}
}

func outerFunctions(tree *lua.Chunk) []*lua.Function {
	functions := []*lua.Function{tree.Main}
	for _, stmt := range tree.Main.Body.Stmts {
		switch s := stmt.(type) {
		case *lua.FunctionStmt:
			functions = append(functions, s.Func)
		case *lua.LocalFunction:
			functions = append(functions, s.Func)
		case *lua.Assign:
			if fn, ok := s.Values[0].(*lua.Function); ok {
				functions = append(functions, fn)
			}
		}
	}
	return functions
}
