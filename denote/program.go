package denote

import (
	"strings"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// A Program is a compiled chunk. It is immutable: any number of states may run
// it, on any number of goroutines.
type Program struct {
	chunk *lib.Chunk
	main  *lua.Function
}

// Compile compiles the text of a Lua file, which may start with a byte-order
// mark or a #! line, or be what string.dump gave. Messages call it name, which is
// taken for a file's unless it starts with "=" or "@", as for loadstring. A
// syntax error wraps a *source.Error.
func Compile(name, text string) (*Program, error) {
	name = chunkName(name)
	if lib.IsBinary(text) {
		chunk, main, err := lib.Undump(name, text)
		if err != nil {
			return nil, err
		}
		return &Program{chunk, main}, nil
	}
	file, err := source.Decode(name[1:], []byte(text))
	if err != nil {
		return nil, err
	}
	tree, err := lua.Parse(lua.SkipShebang(file))
	if err != nil {
		return nil, err
	}
	return CompileTree(name, tree), nil
}

// CompileTree is Compile for a tree that lua.Parse gave or lua.Resolve accepted.
// The tree must not change afterwards.
func CompileTree(name string, tree *lua.Chunk) *Program {
	return &Program{lib.NewChunk(chunkName(name), tree), tree.Main}
}

func chunkName(name string) string {
	if strings.HasPrefix(name, "=") || strings.HasPrefix(name, "@") {
		return name
	}
	return "@" + name
}
