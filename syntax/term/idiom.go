package term

import (
	"slices"
	"strconv"
)

// idioms say in Prolua's terms what it has no term for. The encoder fills in a
// pattern, and the decoder matches it to get the construct back, so that error
// messages, stack levels and speed are the original's. A term that matches no
// pattern is read as it stands. The zero value matches nothing.
type idioms struct{ count, countBy, iterate, method, greater *term }

func newIdioms() idioms {
	return idioms{
		// for Name = Init, Limit do Body end
		count: readPattern(`do([
			assign([localvariable(I), localvariable(L)], [Init, Limit]),
			assign([variable(I), variable(L)], [binop(sub, variable(I), numbertype(1)), binop(mul, variable(L), numbertype(1))]),
			while(binop(le, binop(add, variable(I), numbertype(1)), variable(L)), [
				assign([variable(I)], [binop(add, variable(I), numbertype(1))]),
				assign([localvariable(Name)], [variable(I)]) | Body])])`),

		// for Name = Init, Limit, Step do Body end
		countBy: readPattern(`do([
			assign([localvariable(I), localvariable(L), localvariable(S)], [Init, Limit, Step]),
			assign([variable(I), variable(L), variable(S)],
				[binop(sub, variable(I), variable(S)), binop(mul, variable(L), numbertype(1)), binop(mul, variable(S), numbertype(1))]),
			while(booleantype(true), [
				assign([variable(I)], [binop(add, variable(I), variable(S))]),
				if(binop(lt, numbertype(0), variable(S)),
					do([if(binop(le, variable(I), variable(L)), do([]), do([break]))]),
					do([if(binop(le, variable(L), variable(I)), do([]), do([break]))])),
				assign([localvariable(Name)], [variable(I)]) | Body])])`),

		// for Name, Others in Values do Body end
		iterate: readPattern(`do([
			assign([localvariable(F), localvariable(S), localvariable(I)], Values),
			while(booleantype(true), [
				assign([localvariable(Name) | Others], [functioncall(variable(F), [variable(S), variable(I)])]),
				if(binop(eq, variable(Name), niltype(nil)), do([break]), do([])),
				assign([variable(I)], [variable(Name)]) | Body])])`),

		// Object:Name(Args): the object once, then the method, then the arguments.
		// No part of the program stands inside these functions, so they capture nothing.
		method: readPattern(`functioncall(functioncall(functiondef(['self'], [
			assign([localvariable('method')], [access(variable('self'), stringtype(Name))]),
			return([functiondef(['...'], [return([functioncall(variable('method'), [variable('self'), '...'])])])])]), [Object]), Args)`),

		// Left > Right, with Op lt, and Left >= Right, with Op le.
		greater: readPattern(`functioncall(functiondef(['a', 'b'], [return([binop(Op, variable('b'), variable('a'))])]), [Left, Right])`),
	}
}

// holes gives a term to each variable of a pattern.
type holes map[string]*term

// fill returns pattern with its variables replaced.
func (h holes) fill(pattern *term) *term {
	if pattern.kind == variableKind {
		return h[pattern.name]
	}
	t := *pattern
	t.args = nil
	for _, arg := range pattern.args {
		if arg.kind == tailKind {
			t.args = append(t.args, h[arg.name].args...)
		} else {
			t.args = append(t.args, h.fill(arg))
		}
	}
	if t.is("functiondef", 2) {
		t.args[1].inline = true
	}
	return &t
}

// match returns what fills pattern to give t, or nil.
func match(pattern, t *term) holes {
	if pattern == nil || !t.is(pattern.name, len(pattern.args)) {
		return nil
	}
	if h := (holes{}); h.match(pattern, t) {
		return h
	}
	return nil
}

func (h holes) match(pattern, t *term) bool {
	if pattern.kind == variableKind {
		if earlier, ok := h[pattern.name]; ok { // only names occur twice
			return earlier.kind == atomKind && t.is(earlier.name, 0)
		}
		h[pattern.name] = t
		return true
	}
	patterns, args := pattern.args, t.args
	if last := len(patterns) - 1; last >= 0 && patterns[last].kind == tailKind && len(args) >= last {
		h[patterns[last].name] = &term{kind: listKind, span: t.span, args: args[last:]}
		patterns, args = patterns[:last], args[:last]
	}
	return pattern.kind == t.kind && pattern.name == t.name && slices.EqualFunc(patterns, args, h.match)
}

// hiddenVariables are those of the loop patterns that stand for the loop's own locals.
const hiddenVariables = "FSIL"

// keepsHidden reports whether the loop's own locals occur nowhere but in the
// pattern, given how often each name occurs in the whole program.
func (h holes) keepsHidden(pattern *term, counts map[string]int) bool {
	uses := map[string]int{}
	walk(pattern, func(t *term) {
		if t.kind == variableKind {
			uses[t.name]++
		}
	})
	for _, variable := range hiddenVariables {
		if name, ok := h[string(variable)]; ok && counts[name.name] != uses[string(variable)] {
			return false
		}
	}
	return true
}

func hidden(stem string) *term { return &term{kind: hiddenKind, name: stem, quoted: true} }

// nameHidden gives each hidden local a name that nothing else in t has.
func nameHidden(t *term) {
	taken, serial := countNames(t), map[string]int{}
	walk(t, func(t *term) {
		for stem := t.name; t.kind == hiddenKind; {
			serial[stem]++
			if t.name = stem + strconv.Itoa(serial[stem]); taken[t.name] == 0 {
				t.kind = atomKind
			}
		}
	})
}
