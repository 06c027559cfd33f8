// Package driver is what a language implements to be found, run, compared and
// explained by package language. Each language has a driver.go in its folder.
package driver

import (
	"context"
	"fmt"
	"io"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/syntax/source"
)

// A Language joins a parser to its evaluators.
type Language struct {
	Name       string       // as --lang and evidence.Report spell it
	Title      string       // as messages spell it
	Extensions []string     // in lower case, with the dot
	Styles     []style.Name // in the order of reports; the first is the default of a run
	Explained  style.Name   // the default of an explanation
	Formats    []string     // what Show can give; the first is the default
	Settings   []Setting

	// Parse reads a program. A syntax error is a *source.Error. The settings are
	// those that were given, and are valid; Parse may add what it settles itself.
	Parse func(file *source.File, settings map[string]string, warn func(string)) (Program, error)

	// Advise, if not nil, returns a line that names the setting which would
	// have spared a program this error, or "".
	Advise func(err error, file *source.File, settings map[string]string) string
}

// The languages whose drivers are in public packages. Each package sets its own,
// since to export it would make the types of this one public too.
var While, Machine, Tiny, Rho func() Language

// A Setting is a choice of how programs are read, or of what they mean.
type Setting struct {
	Name   string   // as its flag is spelled, without the dashes
	Values []string // the first is the default; nil leaves Parse to judge the value
}

// A Program is a parsed file, which runs may share. Its methods are only asked
// for the styles and formats that its language lists.
type Program interface {
	// Run runs the program once. It returns what it has even with an error,
	// which is a *style.LimitError if there is no answer, a *UsageError if the
	// job is wrong, and otherwise the program's fault. Styles that agree give
	// equal results but for steps and evidence, and errors with equal text.
	Run(context.Context, Job) (Result, error)

	// Show returns the program in a format, ending in a line break.
	Show(format string, args []string) (string, error)
}

// An OpenProgram is a program with free variables.
type OpenProgram interface {
	Program

	// Free returns the free variables, sorted.
	Free() []string

	// Substitute applies a substitution that is written x=a.
	Substitute(substitution string) (OpenProgram, error)
}

// A Job is one run of a program in one style.
type Job struct {
	Style    style.Name
	Unchosen bool // Style is only the default, so the driver may take one that suits the program
	Limits   style.Limits
	Args     []string // what follows the file; see InitialState
	All      bool     // follow every choice, and report Result.Outcomes if one run is not the whole story
	Watch    bool     // the run is for a comparison or an explanation, so finding a loop is worth some time
	Record   int      // how many entries of evidence to keep; 0 keeps none

	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Unbuffered     bool
	Warn           func(message string)
	Trusted        bool   // allow files, processes and the environment
	World          *World // nil unless the run is to be repeatable
	Locate         bool   // report Result.Origin
}

// A World is shared by the runs of one comparison, so that the first can leave
// its dealings with the outside for the others to replay.
type World struct{ Recording any }

// A Result is what a run leaves besides its output.
type Result struct {
	Style   style.Name // if it is not the job's
	State   string     // the final state, as lines; see FormatState
	Values  string     // what the program returns, as a line
	Effects string     // what it did to files and processes, one change a line
	Steps   int64

	// Outcomes, if not nil, lists every way in which the program can end, each
	// as one line: "x = 1, y = 2", "loops". It stands in place of State and of
	// the program's error, so all styles must give it if one does. Hidden are
	// the outcomes that this style would not list even if the program had them.
	Outcomes, Hidden []string

	// Ending, if not "", is a word for how a run with no error ended, in place of "normal".
	Ending string

	// Note says, in a line, what the style makes of this program that others do not.
	Note string

	// Origin, if not nil, returns the "file:line" that wrote a byte of the output.
	Origin func(offset int) string

	Evidence evidence.Evidence // nil unless the job asks for a record
	More     []evidence.Pane   // further accounts, which an explanation shows after Evidence
}

// A UsageError is a fault of the request rather than of the program.
type UsageError struct{ Err error }

func (e *UsageError) Error() string { return e.Err.Error() }

// Unwrap returns Err.
func (e *UsageError) Unwrap() error { return e.Err }

// Usagef returns a *UsageError.
func Usagef(format string, args ...any) error { return &UsageError{fmt.Errorf(format, args...)} }

// Inexpressible returns the error of a style that has no rule for a construct
// of the program. A comparison leaves that style out, and gives the reason. To
// a run it is a *UsageError.
func Inexpressible(reason string) error { return &UsageError{&InexpressibleError{reason}} }

// An InexpressibleError is what Inexpressible wraps.
type InexpressibleError struct{ Reason string }

func (e *InexpressibleError) Error() string { return e.Reason }
