package core

import (
	"fmt"
	"strings"

	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

// NameHint guesses why the name used at a place is not in scope there.
func NameHint(p *syntax.Program, name string, at source.Pos) string {
	if name == "" {
		return ""
	}
	var before, after *syntax.Var
	known := BuiltinNames()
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
