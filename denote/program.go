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

// Lua returns the version that p is written in. Only a state of that version runs it.
func (p *Program) Lua() lua.Version { return p.chunk.Tree.Version }

// Compile is CompileFor Lua 5.1.
func Compile(name, text string) (*Program, error) { return CompileFor(lua.Lua51, name, text) }

// CompileFor compiles the text of a Lua file, which may start with a byte-order
// mark or a #! line. Messages call it name, which is taken for a file's unless it
// starts with "=" or "@", as for load. A syntax error wraps a *source.Error.
//
// The text may also be what string.dump gave, which keeps the version that made it.
func CompileFor(version lua.Version, name, text string) (*Program, error) {
	if _, err := lua.ParseVersion(version.String()); err != nil {
		return nil, err
	}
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
	tree, err := version.Parse(lua.SkipShebang(file))
	if err != nil {
		return nil, err
	}
	return CompileTree(name, tree), nil
}

// CompileTree is Compile for a tree that lua.Parse gave or lua.Resolve accepted.
// The tree has its version, and must not change afterwards.
func CompileTree(name string, tree *lua.Chunk) *Program {
	return &Program{lib.NewChunk(chunkName(name), tree), tree.Main}
}

func chunkName(name string) string {
	if strings.HasPrefix(name, "=") || strings.HasPrefix(name, "@") {
		return name
	}
	return "@" + name
}
