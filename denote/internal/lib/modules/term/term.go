// Package term is the module term.core: the part of lua-term that is not in Lua.
package term

import (
	"denote/denote/internal/lib"
	"denote/denote/internal/lib/modules/internal/outside"
	"denote/values"
)

// Open makes the module term.core.
func Open(rt *lib.Runtime) (values.Value, error) {
	return rt.Functions([]lib.Builtin{outside.Function(rt, "isatty", outside.IsTerminal)}).Value(), nil
}
