package lib

import "denote/syntax/lua"

// A Dialect is what sets one version's library apart from the others.
type Dialect struct {
	// Revised is for the library as it has been since 5.2 and 5.3: its list of
	// functions, their use of metamethods, and the wording of messages.
	Revised bool

	// Recent is for the changes of 5.5.
	Recent bool

	// MaxResults is how many arguments and results together a native can have.
	MaxResults int

	id, syntaxID idRoom // for the name of a chunk, in run-time and in syntax errors
}

var revisedID = idRoom{59, 59, 56, 44, 45, "\n"}

var dialects = [...]Dialect{
	lua.Lua51: {MaxResults: 8000, id: idRoom{59, 52, 52, 43, 43, "\n\r"}, syntaxID: idRoom{79, 72, 72, 63, 63, "\n\r"}},
	lua.Lua54: {Revised: true, MaxResults: 999_900, id: revisedID, syntaxID: revisedID},
	lua.Lua55: {Revised: true, Recent: true, MaxResults: 999_900, id: revisedID, syntaxID: revisedID},
}
