package main

import (
	"cmp"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"denote/cmd/denote/internal/console"
	"denote/denote/language"
	"denote/syntax/lua"
)

// luaName reports whether the binary was called by the name of a standalone Lua,
// such as lua or lua5.4, and returns the version that the name asks for, if any.
func luaName() (name, version string, ok bool) {
	name = strings.TrimSuffix(filepath.Base(os.Args[0]), ".exe")
	number, ok := strings.CutPrefix(name, "lua")
	switch strings.NewReplacer(".", "", "-", "").Replace(number) {
	case "":
		return name, "", ok
	case "51":
		return name, "5.1", ok
	case "52", "53", "54":
		return name, "5.4", ok
	case "55":
		return name, "5.5", ok
	}
	return name, "", false
}

// checkLuaVariable refuses a DENOTE_LUA that names no version.
func checkLuaVariable() error {
	if name := os.Getenv("DENOTE_LUA"); name != "" {
		if _, err := lua.ParseVersion(name); err != nil {
			return console.Usagef("DENOTE_LUA: %w", err)
		}
	}
	return nil
}

// usualLua returns the version that DENOTE_LUA or the binary's name asks for, or "".
func usualLua() string {
	_, named, _ := luaName()
	return cmp.Or(os.Getenv("DENOTE_LUA"), named)
}

// luaFor returns the version of Lua for a program in l: the flag's, or else the
// usual one if l has it. "" leaves the choice to the program's text.
func luaFor(l *language.Language, flag string) string {
	if usual := usualLua(); flag == "" && slices.Contains(l.Settings["lua"], usual) {
		return usual
	}
	return flag
}
