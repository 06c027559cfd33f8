// Package modules is the table of the modules that are built in, in place of
// those written in C. Each is a package under this one.
package modules

import "denote/denote/internal/lib"

// All lists the built-in modules, in the order that a message names them.
var All = []lib.Module{}
