package lua

import "fmt"

// A Version is a release of the language. The zero Version is Lua 5.1. Ask a
// Version about a feature; do not compare it with another by order.
type Version uint8

// The versions, oldest first.
const (
	Lua51 Version = iota
	Lua54
	Lua55
)

// A dialect is what sets one version apart from the others.
type dialect struct {
	name string

	integers, env, attributes, declarations, yields bool

	// revised is for the many small things in which 5.4 departs from 5.1: the
	// escapes, empty statements, goto as a keyword, the wording of messages and
	// the lines that operations are given.
	revised bool
	// checksLate means that limits are checked once a construct has been read,
	// that a fault of scope is blamed on the last token read and not on the next,
	// and the wording that goes with it.
	checksLate bool

	maxUpvalues                int
	numericSlots, genericSlots int // hidden locals of the two for loops
}

var dialects = [...]dialect{
	Lua51: {name: "5.1", maxUpvalues: 60, numericSlots: 3, genericSlots: 3},
	Lua54: {
		name: "5.4", integers: true, env: true, attributes: true, yields: true, revised: true,
		maxUpvalues: 255, numericSlots: 3, genericSlots: 4,
	},
	Lua55: {
		name: "5.5", integers: true, env: true, attributes: true, yields: true, revised: true, declarations: true,
		checksLate: true, maxUpvalues: 255, numericSlots: 2, genericSlots: 3,
	},
}

// Versions returns every version, oldest first.
func Versions() []Version { return []Version{Lua51, Lua54, Lua55} }

// ParseVersion returns the version that String calls name.
func ParseVersion(name string) (Version, error) {
	for _, v := range Versions() {
		if v.String() == name {
			return v, nil
		}
	}
	return Lua51, fmt.Errorf("no Lua version %q; the versions are 5.1, 5.4 and 5.5", name)
}

// String returns "5.1", "5.4" or "5.5".
func (v Version) String() string {
	if int(v) >= len(dialects) {
		return fmt.Sprintf("Version(%d)", uint8(v))
	}
	return dialects[v].name
}

// HasIntegers reports whether a number is either an integer or a float, and
// so whether there are // and the bitwise operators.
func (v Version) HasIntegers() bool { return dialects[v].integers }

// HasEnv reports whether a global is a field of the variable _ENV, and not of
// an environment that belongs to the function.
func (v Version) HasEnv() bool { return dialects[v].env }

// HasAttributes reports whether a local may be <const> or <close>, and so
// whether a generic for has a closing value.
func (v Version) HasAttributes() bool { return dialects[v].attributes }

// HasDeclarations reports whether there are global declarations, named
// varargs and read-only loop variables.
func (v Version) HasDeclarations() bool { return dialects[v].declarations }

// YieldsAnywhere reports whether a coroutine may yield inside a metamethod,
// an iterator or a protected call.
func (v Version) YieldsAnywhere() bool { return dialects[v].yields }
