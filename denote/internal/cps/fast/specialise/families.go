package main

import (
	"fmt"
	"strings"
)

func files() map[string][]family {
	return map[string][]family{
		"load": loads(), "arithmetic": arithmetics(), "compare": comparisons(), "store": stores(), "call": calls(),
	}
}

func loads() []family {
	var all []family
	for _, sink := range []sink{asGuess, intoSlot, asTest, asResult} {
		variables := []form{slot, constant, upvalue, cell, other}
		if sink.name == "Guess" { // which is what the other form is made of
			variables = variables[:4]
		}
		holders := tables(slot, upvalue, cell, global, upfield, field, other)
		if sink.name == "Test" || sink.name == "Return" {
			holders = tables(slot, upvalue, other)
		}
		all = append(all, family{
			name: "value", doc: "is e.", params: "ve lua.Expr", sink: sink,
			operands: []operand{{"v", variables}},
		}, family{
			name: "field", doc: "is o.name.", params: "oe lua.Expr, vf *values.Field", sink: sink,
			operands: []operand{{"o", append([]form{environment}, holders...)}},
			body:     strings.NewReplacer("$otab", "otab", "$", "v").Replace(getField),
		})
		if sink.name != "Return" {
			all = append(all, family{
				name: "index", doc: "is o[k].", params: "oe, ke lua.Expr", sink: sink,
				operands: []operand{{"o", objects}, {"k", keys}},
				body:     strings.NewReplacer("$otab", "otab", "$k", "k", "$", "v").Replace(getElement),
			})
		}
	}
	length := func(name, params, raw, whole string) family {
		return family{
			name: name, doc: "is #o.", params: params, sink: asGuess.bare(),
			operands: []operand{{"o", []form{slot, upvalue, field, other}}},
			body: fmt.Sprintf(`if table := o.Table(); o.IsTable() %s { return %s }
				if o.IsString() { return %s }
				MISS`, raw, fmt.Sprintf(whole, "table.Len()"), fmt.Sprintf(whole, "len(o.Str())")),
		}
	}
	return append(all,
		length("floatLength", "oe lua.Expr", "", "values.Int(%s)"),
		length("integerLength", "oe lua.Expr, t *Thread", "&& t.HasRawLength(table)", "values.Integer(int64(%s))"))
}

// floats is the test for two floats. Beside a float, any numeral is as good as one: see asFloat.
const floats = "a.IsFloat() && b.IsFloat()"

// An operator's code for floats and for integers has %s for each operand.
type operator struct {
	name, floats, integers string
	nonzero                bool // the second integer must not be 0
	forms                  []form
	onlyGuess              bool
}

func arithmetics() []family {
	var all []family
	for _, op := range []operator{
		{name: "add", floats: "%s + %s", integers: "%s + %s", forms: terms},
		{name: "subtract", floats: "%s - %s", integers: "%s - %s", forms: terms},
		{name: "multiply", floats: "%s * %s", integers: "%s * %s", forms: numbers},
		{name: "divide", floats: "%s / %s", forms: []form{slot, numeral, field, other}},
		{name: "modulo51", floats: "numeric.Mod51(%s, %s)", forms: fewNumbers},
		{name: "modulo", floats: "numeric.FloatMod(%s, %s)", integers: "numeric.Mod(%s, %s)", nonzero: true, forms: fewNumbers},
		{name: "floorDivide", floats: "numeric.FloatFloorDiv(%s, %s)", integers: "numeric.FloorDiv(%s, %s)", nonzero: true, forms: fewNumbers, onlyGuess: true},
		{name: "and", integers: "%s & %s", forms: fewNumbers},
		{name: "or", integers: "%s | %s", forms: fewNumbers, onlyGuess: true},
		{name: "xor", integers: "%s ^ %s", forms: fewNumbers},
		{name: "shiftLeft", integers: "numeric.ShiftLeft(%s, %s)", forms: fewNumbers, onlyGuess: true},
		{name: "shiftRight", integers: "numeric.ShiftRight(%s, %s)", forms: fewNumbers, onlyGuess: true},
	} {
		all = append(all, op.family(asGuess, "return values.Number(%s)", "return values.Integer(%s)"))
		if !op.onlyGuess {
			all = append(all, op.family(intoSlot, "machine.SetNumber(f.At(x), %s)\nreturn cont", "*f.At(x) = values.Integer(%s)\nreturn cont"))
		}
	}
	return all
}

// family tests for two floats, then for two integers, and then for one of each.
func (op operator) family(sink sink, deliverFloat, deliverInteger string) family {
	var cases []string
	when := func(test, deliver, result string) {
		cases = append(cases, "if "+test+" { "+fmt.Sprintf(deliver, result)+" }")
	}
	if op.floats != "" {
		when(floats, deliverFloat, fmt.Sprintf(op.floats, "a.RawFloat()", "b.RawFloat()"))
	}
	if op.integers != "" {
		if op.nonzero {
			deliverInteger = "if b.Word() == 0 { MISS }\n" + deliverInteger
		}
		when("a.IsWord() && b.IsWord()", deliverInteger, fmt.Sprintf(op.integers, "a.Word()", "b.Word()"))
	}
	if op.floats != "" && op.name != "modulo51" {
		when("isPlain(a) && isPlain(b)", deliverFloat, fmt.Sprintf(op.floats, "floatOf(a)", "floatOf(b)"))
	}
	code := op.integers
	if code == "" {
		code = op.floats
	}
	left, right := op.forms, op.forms
	if sink.name == intoSlot.name { // the rarer forms go through the guess
		left, right = without(left, element, upvalue, product), without(right, element, upvalue)
	}
	if op.name != "add" && op.name != "multiply" {
		left = without(left, numeral)
	}
	return family{
		name: op.name, doc: "is " + fmt.Sprintf(code, "a", "b") + ".", params: "ae, be lua.Expr", sink: sink.bare(),
		operands: []operand{{"a", left}, {"b", right}}, body: lines(append(cases, "MISS")),
	}
}

func comparisons() []family {
	order := func(name, op string, forms []form) family {
		branch := func(test, number string) string {
			return fmt.Sprintf("if %s { if a.%s() %s b.%[2]s() { return to.Yes }\nreturn to.No }", test, number, op)
		}
		return family{
			name: name + "Test", doc: "tests a " + op + " b.", params: "ae, be lua.Expr", sink: asBranch,
			operands: []operand{{"a", forms}, {"b", forms}},
			body:     lines([]string{branch(floats, "RawFloat"), branch("a.IsWord() && b.IsWord()", "Word"), fmt.Sprintf("return ordered(t, a, b, %t, to)", op == "<=")}),
		}
	}
	ordering := func(name, op string) family {
		compared := []form{slot, field, other}
		return family{
			name: name, doc: "is a " + op + " b.", params: "ae, be lua.Expr", sink: asGuess.bare(),
			operands: []operand{{"a", compared}, {"b", compared}},
			body: fmt.Sprintf(`if a.IsFloat() && b.IsFloat() { return values.Bool(a.RawFloat() %s b.RawFloat()) }
				if a.IsWord() && b.IsWord() { return values.Bool(a.Word() %[1]s b.Word()) }
				return machine.RawLess(a, b, %t)`, op, op == "<="),
		}
	}
	const anyEqual = `equal, known := a.Word() == $.Word(), a.IsWord() && $.IsWord()
		if !known { equal, known = t.RawEqual(a, $) }
		if !known { MISS }`
	return []family{order("less", "<", numbers), order("atMost", "<=", without(numbers, element)), ordering("less", "<"), ordering("atMost", "<="), {
		name: "equalTest", doc: "tests a == b.", params: "ae, be lua.Expr", sink: asBranch,
		operands: []operand{{"a", []form{slot, upvalue, sure(field), sure(other)}}, {"b", []form{
			{"nilForm", "", "equal := a.IsNil()"},
			{"numeralForm", "$x, $ := env.equalsOf($e)", "equal := a.IsFloat() && a.RawFloat() == $x || identical(a, $)"},
			constant.then("equal := a.Word() == $.Word() && (a.Address() == $.Address() || values.Equal(a, $))"),
			slot.then(anyEqual), other.then(anyEqual),
		}}},
		body: "if equal { return to.Yes }\nreturn to.No",
	}}
}

func stores() []family {
	return []family{{
		name: "sharedStep", doc: "does x = v.", params: "xe, ve lua.Expr", sink: asStep,
		operands: []operand{{"v", stored}, {"x", []form{
			{"upvalueForm", upvalue.setup, "**f.Closure().Upvalue($u) = v"},
			{"cellForm", cell.setup, "*f.Cell($s) = v"},
		}}},
		body: "return cont",
	}, {
		name: "fieldStep", doc: "does o.name = v.", params: "oe lua.Expr, name *values.Field, ve lua.Expr", sink: asStep,
		operands: []operand{{"v", stored}, {"o", append([]form{environment}, objects...)}},
		body: `if name.Knows(otab) && !name.In(otab).IsNil() { *name.In(otab) = v } else if !name.Set(otab, v) { MISS }
			return cont`,
	}, {
		name: "indexStep", doc: "does o[k] = v.", params: "oe, ke, ve lua.Expr", sink: asStep,
		operands: []operand{{"v", stored}, {"k", keys}, {"o", objects}},
		body: `if i := k.Ordinal(); otab.HasItem(i) && !otab.Item(i).IsNil() && !v.IsNil() { *otab.Item(i) = v } else if !otab.Store(k, v) { MISS }
			return cont`,
	}, {
		name: "appendStep", doc: "does o[#o + 1] = v.", params: "oe, ve lua.Expr", sink: asStep,
		operands: []operand{{"v", stored}, {"o", tables(slot, upvalue, cell)}},
		body:     "if !t.HasRawLength(otab) || !otab.Store(values.Integer(int64(otab.Len()+1)), v) { MISS }\nreturn cont",
	}}
}

func calls() []family {
	const (
		place  = "\n*f.At(c.last) = $"
		lookUp = `var fn values.Value
			if table := o.Table(); !o.IsTable() {
				fn = t.MethodOf(o, c.method)
			} else if c.method.Knows(table) && c.method.In(table).Truth() {
				fn = *c.method.In(table)
			} else {
				fn = c.method.Get(table)
			}
			`
		check = `if !fn.IsFunction() { MISS }
			function := fn.Function()
			for _, m := range c.moves { *f.At(Slot(m.to)) = *f.At(Slot(m.from)) }
			callee := f.FrameAt(c.frame)
			callee.Function = fn`
		self  = "\n*callee.At(machine.FirstSlot) = o"
		enter = `if code, ok := function.Code.(*machine.Code); ok {
				if link := f.LinkAt(c.frame); link < machine.TooDeep && callee.Address()+uintptr(code.Size) <= t.Limit && n >= code.Params {
					callee.Site, callee.Link = &c.Site, link
					t.Frame, t.Count = callee, n
					return code.Entry
				}
			} else if native, ok := function.Code.(*values.Native); ok {
				return t.CallNative(native, &c.Site, c.frame, n)
			}
			return t.Call(&c.Site, c.frame, n)`
		replace = `if machine.IsLua(function) { return t.TailCall(c.frame.Plus(1), n) }
			return t.Call(&c.Site, c.frame, n)`
		count = "n := c.count"
	)
	last := []form{{"absentForm", "", count}, offset.then(count + place), sure(other).then(count + place)}
	open := form{"openForm", "", count + " + t.Count"} // a method has been looked up before such arguments
	var all []family
	for _, kind := range []struct {
		name, doc, code string
		callees         []form
	}{
		{"Call", "calls", enter, []form{slot, upvalue, cell, global, upfield, member, upmember, other}},
		{"TailCall", "tail-calls", replace, []form{slot, upvalue, other}},
	} {
		sink := sink{name: kind.name, params: "c *fastSite", result: "Cont", open: stepOpen, miss: "return c.slow.GiveUp(t)", deliver: kind.code}
		all = append(all, family{
			name: "function", doc: kind.doc + " fn(…, a).", params: "fne, ae lua.Expr", sink: sink,
			operands: []operand{{"a", append([]form{open}, last...)}, {"fn", kind.callees}},
			body:     check,
		}, family{
			name: "method", doc: kind.doc + " o:m(…, a).", params: "oe, ae lua.Expr", sink: sink,
			operands: []operand{{"a", last}, {"o", []form{slot, field, other}}},
			body:     lookUp + check + self,
		})
	}
	return all
}
