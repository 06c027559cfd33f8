package lib

import (
	"strconv"

	"denote/denote/internal/numeric"
	"denote/syntax/lua"
	"denote/values"
)

// Addresses numbers objects in order of first appearance, so that an account of
// a run is the same every time. It keeps them alive, so that none shares a number.
type Addresses struct {
	Version lua.Version // says how to write a number
	Objects []values.Value
	numbers map[uintptr]int // from 1
}

// Show writes v as Lua source would, or as table#1 if it is an object. It runs no metamethod.
func (a *Addresses) Show(v values.Value) string {
	if v.IsString() {
		return lua.Quote(v.Str())
	}
	if v.IsNumber() {
		return numeric.Text(a.Version, v)
	}
	if v.Type() < values.TypeTable {
		return v.String()
	}
	if a.numbers[v.Address()] == 0 {
		if a.numbers == nil {
			a.numbers = map[uintptr]int{}
		}
		a.Objects = append(a.Objects, v)
		a.numbers[v.Address()] = len(a.Objects)
	}
	return v.Type().String() + "#" + strconv.Itoa(a.numbers[v.Address()])
}
