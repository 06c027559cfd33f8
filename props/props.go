// Package props states properties over generators of the library rapid, and
// runs them with package quick, whose types these are.
//
// The languages' own suites, in the subpackages, use quick alone: rapid builds
// a megabyte of tables when a program that links it starts, and panics there if
// one of its environment variables is malformed.
package props

import "denote/props/quick"

// The types of package quick.
type (
	Claim   = quick.Claim
	Suite   = quick.Suite
	Options = quick.Options
	Report  = quick.Report
	Failure = quick.Failure
	Outcome = quick.Outcome
	Tally   = quick.Tally
)

// The outcomes.
const (
	Normal = quick.Normal
	Error  = quick.Error
	Limit  = quick.Limit
)

// BatchSize is the most programs that CheckBatch is given.
const BatchSize = quick.BatchSize

// ErrCannotCheck, wrapped in the result of a Check, ends the run without a verdict.
var ErrCannotCheck = quick.ErrCannotCheck
