package machine

import (
	"math"
	"strings"

	"denote/values"
)

// constants holds the short strings that compiled code has mentioned lately, by
// hash. Equal strings compare fastest if they have one address.
type constants [1024]values.Value

func (c *constants) Intern(s string) values.Value {
	const maxInterned = 32
	v := values.String(s)
	if len(s) > maxInterned {
		return v
	}
	known := &c[math.Float64bits(v.RawFloat())>>32%uint64(len(c))]
	if !values.Equal(*known, v) {
		*known = values.String(strings.Clone(s)) // s would keep its whole source alive
	}
	return *known
}
