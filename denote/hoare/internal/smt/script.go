// Package smt writes formulas as SMT-LIB and puts them to a solver that runs as a process.
package smt

import (
	"fmt"
	"strings"

	"denote/denote/hoare/internal/logic"
)

// A Script asks whether some formulas can all be true.
type Script struct {
	Text string // up to and including (check-sat)

	variables []*logic.Term
	names     []string
}

// NewScript returns the script for formulas, whose functions it leaves
// uninterpreted. With linear it does the same to *, / and % of two unknowns,
// so that only "unsat" is an answer about the formulas themselves.
func NewScript(formulas []*logic.Term, linear bool) *Script {
	w := &writer{
		linear:    linear,
		names:     map[*logic.Term]string{},
		functions: map[*logic.Function]string{},
		uses:      map[*logic.Term]int{},
		counts:    map[string]int{},
	}
	w.WriteString("(set-option :produce-models true)\n(set-logic ALL)\n")
	terms, script := logic.Subterms(formulas...), &Script{}
	for _, t := range terms {
		w.declare(t)
		if t.Op == logic.Free {
			script.variables, script.names = append(script.variables, t), append(script.names, w.names[t])
		}
	}
	scopes := logic.Scopes{}
	for _, t := range terms {
		if w.shared(t) && len(scopes.Loose(t)) == 0 {
			w.define(t)
		}
	}
	for _, f := range formulas {
		w.WriteString("(assert ")
		w.term(f)
		w.WriteString(")\n")
	}
	script.Text = w.String() + "(check-sat)\n"
	return script
}

type writer struct {
	strings.Builder
	linear              bool
	divides, multiplies bool // whether division and multiplication have been declared
	names               map[*logic.Term]string
	functions           map[*logic.Function]string
	uses                map[*logic.Term]int
	counts              map[string]int
}

// fresh returns a new symbol. It is plain ASCII and ends in "@" and a number, as
// no keyword of any solver does, whatever name the user chose.
func (w *writer) fresh(name string) string {
	stem := strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' {
			return r
		}
		return '_'
	}, name)
	w.counts[stem]++
	return fmt.Sprintf("%s@%d", stem, w.counts[stem]-1)
}

// declare introduces the symbol of t, and counts the uses of its arguments.
func (w *writer) declare(t *logic.Term) {
	for _, arg := range t.Args {
		w.uses[arg]++
	}
	switch {
	case t.Op == logic.Free:
		w.names[t] = w.fresh(t.Name)
		fmt.Fprintf(w, "(declare-const %s Int)\n", w.names[t])
	case t.Op == logic.Bound:
		w.names[t] = w.fresh(t.Name)
	case t.Op == logic.Call && w.functions[t.Function] == "":
		w.functions[t.Function] = w.fresh(t.Function.Name)
		fmt.Fprintf(w, "(declare-fun %s (%s) Int)\n", w.functions[t.Function], strings.TrimSpace(strings.Repeat("Int ", len(t.Args))))
	case t.MayDivideByZero() && !w.divides:
		w.divides = true
		w.declareDivision(logic.Div)
		w.declareDivision(logic.Mod)
	case w.opaqueProduct(t) && !w.multiplies:
		w.multiplies = true
		w.WriteString("(declare-fun any-product (Int Int) Int)\n")
	}
}

func (w *writer) opaqueProduct(t *logic.Term) bool {
	return w.linear && t.Op == logic.Mul && t.IsNonlinear()
}

// declareDivision spells out the case of a zero divisor, on which solvers differ.
func (w *writer) declareDivision(op logic.Op) {
	if w.linear {
		fmt.Fprintf(w, "(declare-fun any-%s (Int Int) Int)\n", op)
		return
	}
	fmt.Fprintf(w, "(declare-fun %s-by-zero (Int) Int)\n", op)
	fmt.Fprintf(w, "(define-fun any-%[1]s ((a Int) (b Int)) Int (ite (= b 0) (%[1]s-by-zero a) (%[1]s a b)))\n", op)
}

// shared reports whether t would be written twice unless it were given a name.
func (w *writer) shared(t *logic.Term) bool {
	return w.uses[t] > 1 && len(t.Args) > 0 && w.names[t] == ""
}

func (w *writer) define(t *logic.Term) {
	name, sort := w.fresh("t"), "Int"
	if t.IsFormula() {
		sort = "Bool"
	}
	fmt.Fprintf(w, "(define-fun %s () %s ", name, sort)
	w.term(t)
	w.WriteString(")\n")
	w.names[t] = name
}

func (w *writer) term(t *logic.Term) {
	switch {
	case w.names[t] != "":
		w.WriteString(w.names[t])
	case t.Op == logic.Constant:
		fmt.Fprint(w, t == logic.True)
	case t.Op == logic.Numeral && t.Value.Sign() < 0:
		fmt.Fprintf(w, "(- %s)", t.Value.Neg())
	case t.Op == logic.Numeral:
		w.WriteString(t.Value.String())
	case t.IsQuantifier():
		w.quantifier(t)
	case t.Op == logic.Call:
		w.application(w.functions[t.Function], t.Args)
	case t.Op == logic.Neg:
		w.application("-", t.Args)
	case w.opaqueProduct(t):
		w.application("any-product", t.Args)
	case t.MayDivideByZero():
		w.application("any-"+string(t.Op), t.Args)
	default:
		w.application(string(t.Op), t.Args)
	}
}

func (w *writer) application(head string, args []*logic.Term) {
	if len(args) == 0 {
		w.WriteString(head)
		return
	}
	w.WriteString("(" + head)
	for _, arg := range args {
		w.WriteString(" ")
		w.term(arg)
	}
	w.WriteString(")")
}

// quantifier names the shared terms of the body with let, since they mention
// bound variables and so cannot be defined at the top.
func (w *writer) quantifier(q *logic.Term) {
	fmt.Fprintf(w, "(%s ((%s Int)) ", q.Op, w.names[q.Args[0]])
	var local []*logic.Term
	var bind func(*logic.Term)
	bind = func(t *logic.Term) {
		if w.names[t] == "" && !t.IsQuantifier() {
			for _, arg := range t.Args {
				bind(arg)
			}
		}
		if w.shared(t) {
			name := w.fresh("t")
			fmt.Fprintf(w, "(let ((%s ", name)
			w.term(t)
			w.WriteString(")) ")
			w.names[t], local = name, append(local, t)
		}
	}
	bind(q.Args[1])
	w.term(q.Args[1])
	w.WriteString(strings.Repeat(")", len(local)+1))
	for _, t := range local {
		delete(w.names, t)
	}
}
