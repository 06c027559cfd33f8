package system

import (
	"strconv"

	"denote/denote/internal/lib"
	"denote/denote/internal/lib/modules/internal/outside"
	"denote/values"
)

// bits is the data of a bitflag object.
type bits int64

type bitflags struct {
	outside.Class[bits]
	methods *values.Table
}

func openBitflags(rt *lib.Runtime, module *values.Table) *bitflags {
	k := &bitflags{Class: outside.NewClass[bits](rt, "LuaSystem.BitFlags")}
	binary := func(name string, f func(a, b bits) values.Value) lib.Builtin {
		return outside.Function(rt, name, func(c *call) ([]values.Value, error) { return c.Returning(f(*k.Read(c, 1), *k.Read(c, 2))) })
	}
	k.methods = rt.Functions([]lib.Builtin{
		outside.Function(rt, "value", func(c *call) ([]values.Value, error) { return c.Returning(rt.Whole(int64(*k.Read(c, 1)))) }),
		binary("has_all_of", func(a, b bits) values.Value { return values.Bool(a&b == b && b != 0) }),
		binary("has_any_of", func(a, b bits) values.Value { return values.Bool(a&b != 0) }),
	})
	rt.Define(k.Meta, []lib.Builtin{
		binary("__add", func(a, b bits) values.Value { return k.New(rt, a|b) }),
		binary("__sub", func(a, b bits) values.Value { return k.New(rt, a&^b) }),
		binary("__eq", func(a, b bits) values.Value { return values.Bool(a == b) }),
		outside.Function(rt, "__index", k.index),
		outside.Function(rt, "__newindex", k.setIndex),
		outside.Function(rt, "__tostring", func(c *call) ([]values.Value, error) {
			return c.Returning(values.String("bitflags: " + strconv.FormatInt(int64(*k.Read(c, 1)), 10)))
		}),
	})
	rt.Define(module, []lib.Builtin{
		outside.Function(rt, "bitflag", func(c *call) ([]values.Value, error) { return c.Returning(k.New(rt, bits(c.OptionalLong(1, 0)))) }),
	})
	return k
}

// bit reads the number of a bit.
func bit(c *call) bits {
	n := uint64(c.Long(2))
	if n >= 64 {
		c.Fail("index out of range")
	}
	return 1 << n
}

func (k *bitflags) index(c *call) ([]values.Value, error) {
	if flags := k.Read(c, 1); c.At(2).IsNumber() {
		return c.Returning(values.Bool(*flags&bit(c) != 0))
	}
	return c.Returning(k.methods.Get(c.At(2)))
}

func (k *bitflags) setIndex(c *call) ([]values.Value, error) {
	flags := k.Read(c, 1)
	if !c.At(2).IsNumber() {
		c.Fail("index must be a number")
	} else if c.At(3).Truth() {
		*flags |= bit(c)
	} else {
		*flags &^= bit(c)
	}
	return c.Returning()
}
