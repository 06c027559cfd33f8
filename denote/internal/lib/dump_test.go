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
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if _, _, err := Undump("=fuzz", dumpSignature+text); err == nil && len(text) < 9 {
			t.Errorf("%q is too short to be a dump", text)
		}
		tree, err := lua.Parse(source.New("fuzz", text))
		if err != nil {
			return
		}
		for _, fn := range outerFunctions(tree) {
			_, loaded, err := Undump("=fuzz", string(newDump(NewChunk("=fuzz", tree), fn).encode()))
			if err != nil {
				t.Fatal(err)
			}
			if got, want := lua.Format(loaded), lua.Format(fn); got != want || len(loaded.Upvalues) != len(fn.Upvalues) {
				t.Errorf("%s\ncomes back as %s", want, got)
			}
		}
	})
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
