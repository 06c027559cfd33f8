// Package count tallies the runs of the languages that have derivation trees.
package count

import (
	"errors"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/props/quick"
)

// Outcome returns how a run ended, given its error.
func Outcome(err error) quick.Outcome {
	if _, ok := errors.AsType[*style.LimitError](err); ok {
		return quick.Limit
	} else if err != nil {
		return quick.Error
	}
	return quick.Normal
}

// Rules records the rule of each finished judgement in the trees.
func Rules(trees []*evidence.Node, tally *quick.Tally) {
	for _, n := range trees {
		if n.Status == evidence.Holds {
			tally.Ran(n.Rule)
		}
		Rules(n.Premises, tally)
	}
}
