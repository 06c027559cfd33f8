package rho

import (
	"fmt"
	"strings"

	"denote/denote/rho/internal/prim"
	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

// Uncaught is the error of a run that threw a value which nothing caught.
type Uncaught struct {
	Type syntax.Type

	at     *source.Error
	thrown *prim.Exception
}

func newUncaught(p *syntax.Program, thrown *prim.Exception) *Uncaught {
	var text string
	if fault, ok := thrown.Value.(*prim.Fault); ok {
		text = fault.Message + nameHint(p, fault.Name, thrown.Pos)
	} else {
		text = prim.Brief(thrown.Value, valueWidth)
	}
	t := thrown.Value.Type()
	return &Uncaught{t, p.File.Errorf(thrown.Pos, "uncaught %s: %s", t, text), thrown}
}

// Error returns "file:line:column: uncaught Type: value".
func (u *Uncaught) Error() string { return u.at.Error() }

// Unwrap returns a *source.Error at the throw, or at the operation that failed.
func (u *Uncaught) Unwrap() error { return u.at }

// Traceback returns a line for each of the innermost calls that the value left.
func (u *Uncaught) Traceback() string {
	var b strings.Builder
	for _, call := range u.thrown.Calls {
		at := u.at.File.Position(call.Pos)
		fmt.Fprintf(&b, "  in %s, called at %s:%d:%d\n", call.Name, u.at.File.Name, at.Line, at.Column)
	}
	if more := u.thrown.Depth - len(u.thrown.Calls); more > 0 {
		fmt.Fprintf(&b, "  ... and %d more\n", more)
	}
	return b.String()
}

// nameHint guesses why the name used at a place is not in scope there.
func nameHint(p *syntax.Program, name string, at source.Pos) string {
	if name == "" {
		return ""
	}
	var before, after *syntax.Var
	known := prim.BuiltinNames()
	for _, binder := range p.Binders {
		switch {
		case binder.Name != name:
			known = append(known, binder.Name)
		case binder.Start <= at:
			before = binder
		case after == nil:
			after = binder
		}
	}
	switch {
	case before != nil:
		return fmt.Sprintf("; the %s of line %d is not in scope here, or a capture list leaves it out", name, p.File.Line(before.Start))
	case after != nil:
		return fmt.Sprintf("; it is declared later, on line %d, and a name is in scope only after its declaration", p.File.Line(after.Start))
	}
	switch name {
	case "null", "nil", "None":
		return "; the value for nothing is unit"
	case "True", "False":
		return "; write " + strings.ToLower(name)
	case "continue":
		return "; Rho has break, but no continue"
	case "push", "append":
		return "; to add an item, write xs = xs + [x]"
	case "Int", "Real", "Bool", "String", "List", "Fn", "Ref", "Unit":
		return fmt.Sprintf("; a type is not a value: write typeof(x) == %q, or match on it", name)
	}
	for _, other := range known {
		if misspells(name, other) {
			return "; did you mean " + other + "?"
		}
	}
	return "; declare it with let, const or fn"
}

// misspells reports whether a is b but for case, or for one letter added, lost, changed or swapped.
func misspells(a, b string) bool {
	if strings.EqualFold(a, b) || min(len(a), len(b)) < 3 {
		return strings.EqualFold(a, b)
	}
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return max(len(a), len(b)) == 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
