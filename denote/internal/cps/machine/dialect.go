package machine

import "denote/syntax/lua"

// A dialect is how one version's operations differ from the others'. Only the
// general way of an operation asks: a fast path has been chosen by then.
type dialect struct {
	// revised is for the wording of messages and the coroutine library since 5.2.
	revised bool

	coerces      bool // arithmetic converts strings itself, and not by their metamethods
	anyHandler   bool // either operand's __eq, __lt or __le will do, and not only one that both have
	tableLength  bool // a table may have __len
	negatesLess  bool // without __le, a <= b is not (b < a)
	tailLevels   bool // a call that a tail call replaced is still a level of the stack
	closesBare   bool // __close gets no second argument unless there is an error
	closesItself bool // a coroutine may close itself
	countsExtra  bool // a callee knows how many of its arguments __call added
	namesNil     bool // an error value of nil becomes a message

	indexChain, callChain int // how many handlers an operation goes through
}

var dialects = [...]dialect{
	lua.Lua51: {coerces: true, negatesLess: true, tailLevels: true, indexChain: 100, callChain: 1},
	lua.Lua54: {revised: true, anyHandler: true, tableLength: true, negatesLess: true, indexChain: 2000, callChain: 20_000},
	lua.Lua55: {
		revised: true, anyHandler: true, tableLength: true, indexChain: 2000, callChain: 15,
		closesBare: true, closesItself: true, namesNil: true, countsExtra: true,
	},
}

// word returns whichever of two wordings the version has.
func (d *dialect) word(original, revised string) string {
	if d.revised {
		return revised
	}
	return original
}
