// Package style holds what all the evaluators have in common, whatever their
// language: the names of the semantic styles, and the limits on a run.
package style

// A Name is a style of semantics.
type Name string

// The styles, in the order that reports list them.
const (
	CPS       Name = "cps"       // continuation semantics
	BigStep   Name = "bigstep"   // natural semantics
	SmallStep Name = "smallstep" // structural operational semantics
	Machine   Name = "machine"   // an abstract machine and its code generator
	Direct    Name = "direct"    // direct denotational semantics
)

// Parse returns the style that has this name or alias.
func Parse(name string) (Name, bool) {
	switch n := Name(name); n {
	case CPS, BigStep, SmallStep, Machine, Direct:
		return n, true
	case "natural":
		return BigStep, true
	case "sos":
		return SmallStep, true
	case "am":
		return Machine, true
	case "denotational":
		return Direct, true
	}
	return "", false
}
