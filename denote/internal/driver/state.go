package driver

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"denote/syntax/while"
)

// InitialState reads arguments such as x=5 y=-7. One argument may hold several
// bindings, with commas or spaces between them.
func InitialState(args []string) (map[string]*big.Int, error) {
	state := map[string]*big.Int{}
	spaced := strings.Join(strings.Fields(strings.NewReplacer(",", " ", ":=", "=", "−", "-").Replace(strings.Join(args, " "))), " ")
	for binding := range strings.FieldsSeq(strings.NewReplacer(" = ", "=", " =", "=", "= ", "=").Replace(spaced)) {
		name, numeral, _ := strings.Cut(binding, "=")
		if strings.HasPrefix(name, "-") {
			return nil, Usagef("%s follows the file, so it is read as part of the initial state; put flags before the file", name)
		}
		if name == binding || !isName(name) {
			return nil, Usagef("%q does not set a variable; write the initial state as x=5 y=-7", binding)
		}
		base := 10
		if strings.Contains(numeral, "0b") {
			base = 0
		}
		n, ok := new(big.Int).SetString(numeral, base)
		if !ok {
			return nil, Usagef("%s: %q is not an integer", binding, numeral)
		}
		if _, twice := state[name]; twice {
			return nil, Usagef("the initial state sets %s twice", name)
		}
		state[name] = n
	}
	return state, nil
}

// isName reports whether s is spelled as a name. While's keywords are names in Tiny.
func isName(s string) bool { return s != "" && while.IsName(s+"_") }

// FormatState returns one "name = value" a line, sorted by name.
func FormatState[M ~map[string]V, V fmt.Stringer](state M) string {
	var b strings.Builder
	for _, name := range slices.Sorted(maps.Keys(state)) {
		b.WriteString(name + " = " + state[name].String() + "\n")
	}
	return b.String()
}
