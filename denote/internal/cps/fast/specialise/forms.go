package main

import "strings"

// The forms of an operand that leave its value in $. It may be Miss.
var (
	slot     = form{"slotForm", "$s := env.slotOf($e)", "$ := *f.At($s)"}
	constant = form{"constantForm", "$ := env.constantOf($e)", ""}
	upvalue  = form{"upvalueForm", "$u := upvalueOf($e)", "$ := **f.Closure().Upvalue($u)"}
	cell     = form{"cellForm", "$s := env.slotOf($e)", "$ := *f.Cell($s)"}
	other    = form{"otherForm", "$g := env.guess($e)", "$ := $g(f)"}

	arithmetic = form{"arithmeticForm", "$n := env.number($e)", `$x := $n(f)
		if $x != $x { MISS }
		$ := values.Number($x)`}

	global = form{"globalForm", "$f := env.fieldOf($e)", "$t := f.Closure().Env\n" + getField}

	field = form{"fieldForm", "$s, $f := env.slotOf(objectOf($e)), env.fieldOf($e)", `$t := f.At($s).Table()
		if $t == nil { MISS }
		` + getField}

	member = form{"memberForm", "$gf, $f := env.fieldOf(objectOf($e)), env.fieldOf($e)", "$gt := f.Closure().Env\n" +
		strings.ReplaceAll(getField, "$", "$g") + `
		$t := $g.Table()
		if $t == nil { MISS }
		` + getField}

	offset = form{"offsetForm", "$s, $d := env.offsetOf($e)", `$p := f.At($s)
		if !$p.IsFloat() { MISS }
		$ := values.Number($p.RawFloat() + $d)`}
)

// getField leaves the field $f of the table $t in $.
const getField = `var $ values.Value
	if p, ok := $f.Slot($t); ok && p.Truth() { $ = *p } else { $ = $f.Get($t) }`

func (f form) then(code string) form {
	f.fetch = lines([]string{f.fetch, code})
	return f
}

// sure gives up unless the operand has a value.
func sure(f form) form { return f.then("if $.IsMiss() { MISS }") }

// tables leave the operand in $t, or give up if it is no table.
func tables(forms ...form) []form {
	for i, f := range forms {
		forms[i] = f.then("$tab := $.Table()\nif $tab == nil { MISS }")
	}
	return forms
}

// The forms that leave a number in $. If the operand is none, they give up or leave NaN.
var numbers = []form{
	{"slotForm", "$s := env.slotOf($e)", `$p := f.At($s)
		if !$p.IsFloat() { MISS }
		$ := $p.RawFloat()`},
	{"numeralForm", "$ := env.constantOf($e).RawFloat()", ""},
	{"upvalueForm", upvalue.setup, `$p := *f.Closure().Upvalue($u)
		if !$p.IsFloat() { MISS }
		$ := $p.RawFloat()`},
	{"fieldForm", "$s, $f := env.slotOf(objectOf($e)), env.fieldOf($e)", `$t := f.At($s).Table()
		if $t == nil { MISS }
		var $ float64
		if p, ok := $f.Slot($t); ok && p.IsFloat() { $ = p.RawFloat() } else { $ = numberOf($f.Get($t)) }`},
	{"elementForm", "$s, $k := env.slotsOf($e)", `$t, $i := f.At($s).Table(), *f.At($k)
		if $t == nil { MISS }
		var $ float64
		if p, ok := $t.Element($i.RawFloat()); ok && $i.IsFloat() && p.IsFloat() { $ = p.RawFloat() } else { $ = numberOf($t.Index($i)) }`},
	{"otherForm", "$n := env.number($e)", "$ := $n(f)"},
}

// terms are the forms of what is added or subtracted.
var terms = append([]form{{"productForm", "$s, $r := env.slotsOf($e)", `$p, $q := f.At($s), f.At($r)
	if !$p.IsFloat() || !$q.IsFloat() { MISS }
	$ := float64($p.RawFloat() * $q.RawFloat())`}}, numbers...)

var (
	objects = tables(slot, upvalue, cell, field, other)
	keys    = []form{slot, {"numeralForm", "$x := env.constantOf($e).RawFloat()", "$ := values.Number($x)"}, offset, arithmetic, other}
	stored  = []form{slot, constant, arithmetic, sure(other)}
)

const stepOpen = "func(t *Thread) Cont {\nf := t.Frame"

// The sinks.
var (
	asGuess = sink{name: "Guess", result: "guess", open: "func(f *Frame) values.Value {", miss: "return values.Miss()", deliver: "return v"}

	asNumber = sink{name: "Number", result: "number", open: "func(f *Frame) float64 {", miss: "return nan", deliver: "return numberOf(v)"}

	asStep = sink{params: "cont, slow Cont", result: "Cont", open: stepOpen, miss: "return slow"}

	intoSlot = sink{name: "Into", params: "x Slot, cont, slow Cont", result: "Cont", open: stepOpen, miss: "return slow", deliver: `if v.IsMiss() { MISS }
		*f.At(x) = v
		return cont`}

	asBranch = sink{params: "to *machine.Branch", result: "Cont", open: stepOpen, miss: "return to.Slow"}

	asTest = sink{name: "Test", params: "to *machine.Branch", result: "Cont", open: stepOpen, miss: "return to.Slow", deliver: `if v.Truth() { return to.Yes }
		if v.IsMiss() { MISS }
		return to.No`}

	asResult = sink{name: "Return", params: "slow Cont", result: "Cont", open: stepOpen, miss: "return slow", deliver: `if v.IsMiss() { MISS }
		site := f.Site
		if site.Want > 1 { return t.LeaveWith(v) }
		t.MoveTo(f.Caller())
		t.Count = 1
		*f.At(site.Result) = v
		return site.Cont`}
)

func (s sink) delivering(code string) sink {
	s.deliver = code
	return s
}
