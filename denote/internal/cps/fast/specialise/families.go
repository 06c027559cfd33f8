package main

import "strings"

func files() map[string][]family {
	return map[string][]family{
		"load": loads(), "arithmetic": arithmetics(), "compare": comparisons(), "store": stores(), "call": calls(),
	}
}

func loads() []family {
	var all []family
	for _, sink := range []sink{asGuess, asNumber, intoSlot, asTest, asResult} {
		variables := []form{slot, constant, upvalue, cell, global, arithmetic, other}
		switch sink.name {
		case "Guess": // these two are what the other forms are made of
			variables = variables[:6]
		case "Number":
			variables = append(variables[:5:5], other)
		}
		all = append(all, family{
			name: "value", doc: "is e.", params: "ve lua.Expr", sink: sink,
			operands: []operand{{"v", variables}},
		}, family{
			name: "field", doc: "is o.name.", params: "oe lua.Expr, vf *values.Field", sink: sink,
			operands: []operand{{"o", tables(slot, upvalue, cell, global, field, other)}},
			body:     strings.NewReplacer("$t", "otab", "$", "v").Replace(getField),
		}, family{
			name: "index", doc: "is o[k].", params: "oe, ke lua.Expr", sink: sink,
			operands: []operand{{"o", objects}, {"k", keys}},
			body: `var v values.Value
				if p, ok := otab.Element(k.RawFloat()); ok && k.IsFloat() && !p.IsNil() { v = *p } else { v = otab.Index(k) }`,
		})
	}
	return all
}

var numberPair = []operand{{"a", numbers}, {"b", numbers}}

func arithmetics() []family {
	var all []family
	for _, op := range []struct {
		name, code string
		forms      []form
	}{
		{"add", "a + b", terms}, {"subtract", "a - b", terms},
		{"multiply", "a * b", numbers}, {"divide", "a / b", numbers}, {"modulo", "numeric.Mod51(a, b)", numbers},
	} {
		for _, sink := range []sink{
			asNumber.delivering("return v"),
			intoSlot.delivering("if v != v { MISS }\nmachine.SetNumber(f.At(x), v)\nreturn cont"),
		} {
			all = append(all, family{
				name: op.name, doc: "is " + op.code + ".", params: "ae, be lua.Expr", sink: sink,
				operands: []operand{{"a", op.forms}, {"b", op.forms}}, body: "v := " + op.code,
			})
		}
	}
	return all
}

func comparisons() []family {
	order := func(name, holds, fails string) family {
		return family{
			name: name, doc: "tests " + holds + ".", params: "ae, be lua.Expr", sink: asBranch, operands: numberPair,
			body: "if " + holds + " { return to.Yes }\nif " + fails + " { return to.No }\nMISS",
		}
	}
	ordering := func(name, op string) family {
		compared := []form{slot, field, other}
		return family{
			name: name, doc: "is a " + op + " b.", params: "ae, be lua.Expr", sink: asGuess.delivering("MISS"),
			operands: []operand{{"a", compared}, {"b", compared}},
			body: "if a.IsFloat() && b.IsFloat() { return values.Bool(a.RawFloat() " + op + " b.RawFloat()) }\n" +
				"if a.IsString() && b.IsString() { return values.Bool(a.Str() " + op + " b.Str()) }",
		}
	}
	return []family{order("lessTest", "a < b", "a >= b"), order("atMostTest", "a <= b", "a > b"), ordering("less", "<"), ordering("atMost", "<="), {
		name: "equalTest", doc: "tests a == b.", params: "ae, be lua.Expr", sink: asBranch,
		operands: []operand{{"a", []form{slot, arithmetic, sure(field), sure(other)}}, {"b", []form{
			{"nilForm", "", "equal := a.IsNil()"},
			{"numeralForm", "$ := env.constantOf($e).RawFloat()", "equal := a.IsFloat() && a.RawFloat() == $"},
			{"constantForm", "$ := env.constantOf($e)", "equal := machine.SameWord(a, $) && values.Equal(a, $)"},
			slot.then(anyEqual), sure(other).then(anyEqual),
		}}},
		body: "if equal { return to.Yes }\nreturn to.No",
	}}
}

const anyEqual = `equal, known := t.RawEqual(a, $)
	if !known { MISS }`

func stores() []family {
	const setField = `if p, ok := name.Slot(otab); ok && p.Truth() { *p = v } else if !name.Set(otab, v) { MISS }
		return cont`
	return []family{{
		name: "sharedStep", doc: "does x = v.", params: "xe, ve lua.Expr", sink: asStep,
		operands: []operand{{"v", stored}, {"x", []form{
			{"upvalueForm", upvalue.setup, "**f.Closure().Upvalue($u) = v"},
			{"cellForm", cell.setup, "*f.Cell($s) = v"},
		}}},
		body: "return cont",
	}, {
		name: "globalStep", doc: "does name = v.", params: "name *values.Field, ve lua.Expr", sink: asStep,
		operands: []operand{{"v", stored}},
		body:     "otab := f.Closure().Env\n" + setField,
	}, {
		name: "fieldStep", doc: "does o.name = v.", params: "oe lua.Expr, name *values.Field, ve lua.Expr", sink: asStep,
		operands: []operand{{"v", stored}, {"o", objects}},
		body:     setField,
	}, {
		name: "indexStep", doc: "does o[k] = v.", params: "oe, ke, ve lua.Expr", sink: asStep,
		operands: []operand{{"v", stored}, {"k", keys}, {"o", objects}},
		body: `if p, ok := otab.Element(k.RawFloat()); ok && k.IsFloat() && !p.IsNil() && !v.IsNil() {
				*p = v
			} else if !otab.Store(k, v) { MISS }
			return cont`,
	}, {
		name: "appendStep", doc: "does o[#o + 1] = v.", params: "oe, ve lua.Expr", sink: asStep,
		operands: []operand{{"v", stored}, {"o", tables(slot, upvalue, cell)}},
		body:     "if !otab.Store(values.Int(otab.Len()+1), v) { MISS }\nreturn cont",
	}}
}

func calls() []family {
	const (
		place = "\n*f.At(c.last) = $"
		moves = `for _, m := range c.moves { *f.At(m.to) = *f.At(m.from) }
			callee := f.FrameAt(c.frame)
			`
		lookUp = `var fn values.Value
			if table := o.Table(); table == nil {
				fn = t.MethodOf(o, c.method)
			} else if p, ok := c.method.Slot(table); ok && p.Truth() {
				fn = *p
			} else {
				fn = c.method.Get(table)
			}
			`
		check = `function := fn.Function()
			if function == nil { MISS }
			` + moves + "callee.Function = fn\n"
		self  = "*callee.At(machine.FirstSlot) = o\n"
		enter = `if code, ok := function.Code.(*machine.Code); ok {
				if link := f.LinkAt(c.frame); link < machine.TooDeep && callee.Address()+uintptr(code.Size) <= t.Limit && n >= code.Params {
					callee.Site, callee.Link = &c.Site, link
					t.MoveTo(callee)
					t.Count = n
					return code.Entry
				}
			} else if native, ok := function.Code.(*values.Native); ok {
				return t.CallNative(native, &c.Site, c.frame, n)
			}
			return t.Call(&c.Site, c.frame, n)`
		replace = `if machine.IsLua(function) { return t.TailCall(c.frame.Plus(1), n) }
			return t.Call(&c.Site, c.frame, n)`
	)
	count := "n := c.count"
	last := operand{"a", []form{
		{"absentForm", "", count},
		{"openForm", "", count + " + t.Count"},
		offset.then(count + place),
		arithmetic.then(count + place),
		sure(other).then(count + place),
	}}
	var all []family
	for _, kind := range [][3]string{{"Call", "calls", enter}, {"TailCall", "tail-calls", replace}} {
		sink := sink{name: kind[0], params: "c *fastSite", result: "Cont", open: stepOpen, miss: "return c.slow", deliver: kind[2]}
		all = append(all, family{
			name: "function", doc: kind[1] + " fn(…, a).", params: "fne, ae lua.Expr", sink: sink,
			operands: []operand{last, {"fn", []form{slot, upvalue, cell, global, member, other}}},
			body:     strings.TrimSpace(check),
		}, family{
			name: "method", doc: kind[1] + " o:m(…, a).", params: "oe, ae lua.Expr", sink: sink,
			operands: []operand{last, {"o", []form{slot, field, other}}},
			body:     strings.TrimSpace(lookUp + check + self),
		})
	}
	return all
}
