// Package lib is Lua's standard library, and the rest of what its evaluators
// share at run time.
package lib

import (
	"denote/denote/style"
	"denote/values"
)

// A Runtime is one interpreter state, apart from its evaluator.
type Runtime struct {
	Heap      values.Heap
	Globals   *values.Table
	Evaluator Evaluator
	Meter     *style.Meter // of the current run; never nil
	Observer  Observer

	// Metatables holds the metatable of each type but table and userdata.
	Metatables [values.TypeThread + 1]*values.Table

	// Next and NextItem are the iterators that pairs and ipairs return, so
	// that a for loop can recognise them.
	Next, NextItem *values.Native
}
