package denote

import (
	"denote/denote/bigstep"
	"denote/denote/internal/lib"
)

// newThread stands in for the engine, which is not here yet, with the reference evaluator.
func newThread(rt *lib.Runtime) lib.Evaluator { return bigstep.Evaluator(rt) }
