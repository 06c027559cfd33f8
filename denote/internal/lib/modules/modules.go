// Package modules is the table of the modules that are built in, in place of
// those written in C. Each is a package under this one.
package modules

import (
	"denote/denote/internal/lib"
	"denote/denote/internal/lib/modules/cjson"
	"denote/denote/internal/lib/modules/lfs"
	"denote/denote/internal/lib/modules/lpeg"
	"denote/denote/internal/lib/modules/system"
	"denote/denote/internal/lib/modules/term"
)

// All lists the built-in modules, in the order that a message names them.
var All = []lib.Module{
	{Name: "cjson", Pure: true, Open: cjson.Open},
	{Name: "cjson.safe", Pure: true, Open: cjson.OpenSafe},
	{Name: "lfs", Open: lfs.Open},
	{Name: "lpeg", Pure: true, Open: lpeg.Open},
	{Name: "re", Pure: true, Open: lpeg.OpenRe},
	{Name: "system.core", Open: system.Open},
	{Name: "term.core", Open: term.Open},
}
