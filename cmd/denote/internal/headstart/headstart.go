// Package headstart spares every command but check the slowest part of start-up.
//
// When package rapid is initialised, it lists the code points of each Unicode
// category: a megabyte, nearly all of it in two categories, and a quarter of the
// time that an empty script takes. Go initialises packages in order of import
// path, so this one comes first, and shows rapid short tables in their place.
package headstart

import (
	"os"
	"slices"
	"unicode"
)

var otherLetters, privateUse = unicode.Lo, unicode.Co

func init() {
	if !slices.Contains(os.Args, "check") {
		unicode.Lo, unicode.Co = unicode.Lt, unicode.Lt
	}
}

// Done puts the tables back. Package main calls it before anything else.
func Done() { unicode.Lo, unicode.Co = otherLetters, privateUse }
