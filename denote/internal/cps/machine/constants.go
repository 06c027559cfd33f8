package machine

import (
	"math"

	"denote/values"
)

// constants holds the short strings that compiled code has mentioned lately, by
// hash. Equal strings compare fastest if they have one address.
type constants [1024]values.Value

// Intern returns s as a constant of the state.
func (t *Thread) Intern(s string) values.Value {
	const maxInterned = 32
	v, c := values.String(s), &t.constants
	if len(s) > maxInterned {
		return v
	}
	known := &c[math.Float64bits(v.RawFloat())>>32%uint64(len(c))]
	if !values.Equal(*known, v) {
		*known = t.Runtime.Heap.Copy(v) // s would keep its whole source alive
	}
	return *known
}
