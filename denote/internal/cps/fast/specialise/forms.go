package main

import (
	"slices"
	"strings"
)

// The forms of an operand, which leave its value in $. It may be Miss.
var (
	slot     = form{"slotForm", "$s := env.slotOf($e)", "$ := *f.At($s)"}
	constant = form{"constantForm", "$ := env.constantOf($e)", ""}
	numeral  = form{"numeralForm", constant.setup, ""}
	upvalue  = form{"upvalueForm", "$u := upvalueOf($e)", "$ := **f.Closure().Upvalue($u)"}
	cell     = form{"cellForm", "$s := env.slotOf($e)", "$ := *f.Cell($s)"}
	other    = form{"otherForm", "$g := env.guess($e)", "$ := $g(f)"}

	global   = fieldOf("globalForm", environment)
	upfield  = fieldOf("upfieldForm", table(upvalue))
	field    = fieldOf("fieldForm", table(slot))
	member   = fieldOf("memberForm", table(global))
	upmember = fieldOf("upmemberForm", table(upfield))

	element = form{"elementForm", "$s, $r := env.slotOf(objectOf($e)), env.slotOf(keyOf($e))", `$o, $k := *f.At($s), *f.At($r)
		if !$o.IsTable() { MISS }
		$otab := $o.Table()
		` + getElement}

	product = form{"productForm", "$s, $r := env.factorsOf($e)", `$, $y := *f.At($s), *f.At($r)
		if $.IsFloat() && $y.IsFloat() { $ = values.Number($.RawFloat() * $y.RawFloat()) } else { $ = product($, $y) }`}

	offset = form{"offsetForm", "$s, $x, $i := env.offsetOf($e)", `$ := *f.At($s)
		if $.IsFloat() { $ = values.Number($.RawFloat() + $x) } else if $.IsWord() { $ = values.Integer($.Word() + $i) } else { MISS }`}
)

// environment is like the forms that table gives.
var environment = form{"envForm", "", "$tab := f.Closure().Env"}

// getField leaves the field $f of the table $otab in $, and getElement its key $k.
const (
	getField = `var $ values.Value
		if $f.Knows($otab) && !$f.In($otab).IsNil() { $ = *$f.In($otab) } else { $ = $f.Get($otab) }`
	getElement = `var $ values.Value
		if i := $k.Ordinal(); $otab.HasItem(i) && !$otab.Item(i).IsNil() { $ = *$otab.Item(i) } else { $ = $otab.Index($k) }`
)

// fieldOf returns the form x.name, given the form of the table x.
func fieldOf(name string, x form) form {
	inner := strings.NewReplacer("$e", "objectOf($e)", "$", "$o")
	return form{name, lines([]string{inner.Replace(x.setup), "$f := env.fieldOf($e)"}), lines([]string{inner.Replace(x.fetch), getField})}
}

func (f form) then(code string) form {
	f.fetch = lines([]string{f.fetch, code})
	return f
}

// sure gives up unless the operand has a value.
func sure(f form) form { return f.then("if $.IsMiss() { MISS }") }

// table leaves the operand in $tab, or gives up if it is no table.
func table(f form) form { return f.then("if !$.IsTable() { MISS }\n$tab := $.Table()") }

func tables(forms ...form) []form {
	for i, f := range forms {
		forms[i] = table(f)
	}
	return forms
}

func without(forms []form, dropped ...form) []form {
	return slices.DeleteFunc(slices.Clone(forms), func(f form) bool { return slices.Contains(dropped, f) })
}

var (
	numbers    = []form{slot, numeral, upvalue, field, element, other}
	terms      = append([]form{product}, numbers...)
	fewNumbers = []form{slot, numeral, other}
	objects    = tables(slot, upvalue, cell, field, other)
	keys       = []form{slot, numeral, offset, other}
	stored     = []form{slot, constant, sure(other)}
)

const stepOpen = "func(t *Thread) Cont {\nf := t.Frame"

// The sinks.
var (
	asGuess = sink{name: "Guess", result: "guess", open: "func(f *Frame) values.Value {", miss: "return values.Miss()", deliver: "return v"}

	asStep = sink{params: "cont Cont, slow *Attempt", result: "Cont", open: stepOpen, miss: "return slow.GiveUp(t)"}

	intoSlot = sink{name: "Into", params: "x Slot, cont Cont, slow *Attempt", result: "Cont", open: stepOpen, miss: "return slow.GiveUp(t)", deliver: `if v.IsMiss() { MISS }
		*f.At(x) = v
		return cont`}

	asBranch = sink{params: "to *Attempt", result: "Cont", open: stepOpen, miss: "return to.GiveUp(t)"}

	asTest = sink{name: "Test", params: "to *Attempt", result: "Cont", open: stepOpen, miss: "return to.GiveUp(t)", deliver: `if v.Truth() { return to.Yes }
		if v.IsMiss() { MISS }
		return to.No`}

	asResult = sink{name: "Return", params: "slow *Attempt", result: "Cont", open: stepOpen, miss: "return slow.GiveUp(t)", deliver: `if v.IsMiss() { MISS }
		site := f.Site
		if site.Want > 1 { return t.LeaveWith(v) }
		t.Frame, t.Count = f.Caller(), 1
		*f.At(site.Result) = v
		return site.Cont`}
)

// bare returns s for a family whose body delivers its own result.
func (s sink) bare() sink {
	s.deliver = ""
	return s
}
