package modules

import (
	"testing"

	"denote/props/proptest"
	"denote/syntax/lua"
)

func TestSuites(t *testing.T) { proptest.Run(t, SuitesOf(lua.Lua51)) }

func TestSuitesOfLua54(t *testing.T) { proptest.Run(t, SuitesOf(lua.Lua54)) }
