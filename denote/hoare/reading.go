package hoare

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"denote/denote/hoare/internal/lower"
	"denote/syntax/while"
)

// An outline does not say which of its assertions is a loop's invariant, or which
// of its variables are named on the way. This file works that out. It cannot make
// a proof unsound: whatever it chooses is checked.

// A reading is what the annotations of a program are taken to mean.
type reading struct {
	loops   map[while.Stmt]*loop
	inOrder []*loop
	namings map[*while.Assert][]*while.Assign // of the logical variables that an assertion introduces
	saved   map[*while.Local]string           // the variable for the outer value that a local one hides
	formers map[[2]int]string                 // the variable for a part of a variant, which the loops of one depth share
}

// A loop is a while, a repeat or a for, with its annotations.
type loop struct {
	while.Stmt
	test     while.Bexp
	body     while.Stmt
	depth    int             // how many loops are around it
	assigned map[string]bool // by a turn, logical variables included

	invariant while.Bexp   // nil if it has none
	borrowed  bool         // whether that is the assertion before the loop
	guesses   []while.Bexp // further conjuncts, which were inferred
	variant   []while.Aexp // most significant first
	former    []string     // the variables that hold the variant's value at the start of a turn
	namings   []*while.Assign
	counter   string // z, if the invariant is a P(z) that counts the turns left

	// These are only for a for loop.
	setup  []*while.Assign // of variables for the bounds that the loop would disturb
	step   *while.Assign
	bounds while.Bexp // on its variable; nil if the body assigns that
}

// A convention says where to look for an invariant.
type convention int

const (
	outlined  convention = iota // before the loop, or in the first and last assertions of its body
	stepwise                    // the same, and the precondition may be one
	closing                     // the body's last assertion
	opening                     // the body's first assertion
	keyworded                   // only where the loop says "invariant"
)

type reader struct {
	*triple
	convention
	taken map[string]bool // the names that are not fresh
	depth int
}

// read returns a copy of t with its annotations read by a convention.
func (t *triple) read(c convention) *triple {
	r := &reader{triple: t.of(t.program.Body), convention: c, taken: while.Names(while.Erase(t.program.Body))}
	r.reading = reading{
		loops: map[while.Stmt]*loop{}, namings: map[*while.Assert][]*while.Assign{},
		saved: map[*while.Local]string{}, formers: map[[2]int]string{},
	}
	for _, name := range t.inputs {
		r.taken[name] = true
	}
	r.sequence(t.program.Body, t.program.Pre)
	return r.triple
}

// sequence reads the statements of s, before which stands the assertion first, or none.
func (r *reader) sequence(s while.Stmt, first while.Bexp) {
	var run []*while.Assert
	for _, s := range flatten(s) {
		switch s := s.(type) {
		case *while.Assert:
			run, first = append(run, s), s.Cond
			continue
		case *while.For:
			r.introduce(run)
		case *while.Block:
			r.introduce(run)
			for _, x := range s.Vars {
				r.saved[x] = r.hidden(x.Name + "'")
			}
		}
		if l := newLoop(s); l != nil {
			r.loop(l, first)
		} else {
			lower.Map(s, func(part while.Stmt) while.Stmt { r.sequence(part, nil); return part })
		}
		run, first = nil, nil
	}
}

// introduce lets the assertions before a block or a for loop name the values that it will hide.
func (r *reader) introduce(run []*while.Assert) {
	for _, a := range run {
		r.namings[a] = append(r.namings[a], r.named(a.Cond)...)
	}
}

// named returns Z := e for each conjunct e = Z of a with a fresh Z, which is then taken.
func (r *reader) named(a while.Bexp) (namings []*while.Assign) {
	for _, c := range conjuncts(a) {
		equation, ok := c.(*while.Compare)
		if !ok || equation.Op != while.Eq {
			continue
		}
		for _, sides := range [][2]while.Aexp{{equation.Right, equation.Left}, {equation.Left, equation.Right}} {
			if z, ok := sides[0].(*while.Var); ok && !r.taken[z.Name] && !mentions(sides[1], z.Name) {
				namings, r.taken[z.Name] = append(namings, lower.Assign(z.Name, sides[1])), true
				break
			}
		}
	}
	return namings
}

// hidden declares a new variable of the prover's own.
func (t *triple) hidden(name string) string { return t.declare(t.unusedName(name)) }

func (t *triple) unusedName(name string) string {
	for n, stem := 1, name; ; n++ {
		if _, used := t.index[name]; !used && t.functions[name] == nil {
			return name
		}
		name = fmt.Sprint(strings.TrimRight(stem, "'"), n)
	}
}

func newLoop(s while.Stmt) *loop {
	switch s := s.(type) {
	case *while.While:
		return &loop{Stmt: s, test: s.Cond, body: s.Body, invariant: s.Invariant, variant: parts(s.Variant)}
	case *while.Repeat:
		return &loop{Stmt: s, test: s.Cond, body: s.Body, invariant: s.Invariant, variant: parts(s.Variant)}
	case *while.For:
		return &loop{Stmt: s, body: s.Body, invariant: s.Invariant, variant: parts(s.Variant)}
	}
	return nil
}

func (r *reader) loop(l *loop, before while.Bexp) {
	r.loops[l.Stmt], r.inOrder, l.depth = l, append(r.inOrder, l), r.depth
	outer := r.taken
	r.taken = maps.Clone(outer)
	first, last := ends(l.body)
	isOutline := first != nil || last != nil || r.convention == stepwise || r.program.Total && isExistential(before)
	if before == r.program.Pre && !isOutline {
		before = nil
	}
	for _, name := range while.FreeVars(before) {
		r.taken[name] = true
	}
	if s, ok := l.Stmt.(*while.For); ok {
		r.bound(l, s)
	}
	if !r.countsByVariant(l) {
		r.outline(l, before, first, last)
	}
	r.depth++
	r.sequence(l.body, nil)
	r.taken, r.depth = outer, l.depth
	l.assigned = r.assigned(l.Stmt, true)
}

// bound gives a for loop the test, the step and the bounds of the while loop that it stands for.
func (r *reader) bound(l *loop, s *while.For) {
	changed := r.assigned(s.Body, false)
	fixed := func(a while.Aexp, name string) while.Aexp {
		if !slices.ContainsFunc(while.FreeVars(a), func(x string) bool { return changed[x] || x == s.Name }) {
			return a
		}
		l.setup = append(l.setup, lower.Assign(r.hidden(name), a))
		return lower.Var(l.setup[len(l.setup)-1].Name)
	}
	x, last := lower.Var(s.Name), fixed(s.To, "last")
	l.test, l.step = lower.Compare(x, while.Le, last), lower.Assign(s.Name, lower.Arith(x, while.Add, lower.Num(1)))
	if !changed[s.Name] {
		first := fixed(s.From, "first")
		reach := lower.Any(lower.Compare(x, while.Le, lower.Arith(last, while.Add, lower.Num(1))), lower.Compare(x, while.Eq, first))
		l.bounds = lower.All(lower.Compare(first, while.Le, x), reach)
	} else if l.variant == nil && r.program.Total {
		l.variant = []while.Aexp{lower.Arith(last, while.Sub, x)}
	}
}

// countsByVariant reads "invariant P(z) variant z", for a fresh z, as the rule for P(z).
func (r *reader) countsByVariant(l *loop) bool {
	if _, isWhile := l.Stmt.(*while.While); isWhile && len(l.variant) == 1 && r.convention < opening {
		if z, ok := l.variant[0].(*while.Var); ok && !r.taken[z.Name] && mentions(l.invariant, z.Name) {
			l.counter, l.variant, r.taken[z.Name] = z.Name, nil, true
		}
	}
	return l.counter != ""
}

// outline reads the assertions before a loop, and at the two ends of its body. Any may be nil.
func (r *reader) outline(l *loop, before, first, last while.Bexp) {
	for _, name := range while.FreeVars(l.invariant) {
		r.taken[name] = true
	}
	l.namings = r.named(first)
	_, isWhile := l.Stmt.(*while.While)
	mayCount := isWhile && l.variant == nil && l.namings == nil && r.convention < opening
	for _, z := range while.FreeVars(last) {
		if mayCount && l.invariant == nil && !r.taken[z] && mentions(first, z) {
			l.invariant, l.counter, r.taken[z] = last, z, true
			return
		}
	}
	r.chooseInvariant(l, before, first, last)
	if mayCount && r.program.Total && isExistential(l.invariant) {
		q := l.invariant.(*while.Quantified)
		l.counter = r.hidden(q.Name)
		l.invariant = while.Subst(q.Body, map[string]while.Aexp{q.Name: lower.Var(l.counter)})
	} else if l.variant == nil {
		r.setVariant(l, variantIn(last, l.namings))
	} else {
		r.setVariant(l, l.variant)
	}
}

func (r *reader) chooseInvariant(l *loop, before, first, last while.Bexp) {
	ofTheTurn := func(c while.Bexp) bool {
		return slices.ContainsFunc(l.namings, func(z *while.Assign) bool { return mentions(c, z.Name) })
	}
	start, end := without(first, func(c while.Bexp) bool { return ofTheTurn(c) || l.isTest(c) }), without(last, ofTheTurn)
	_, isWhile := l.Stmt.(*while.While)
	switch {
	case r.convention == opening && first != nil:
		l.invariant = lower.All(l.invariant, first)
	case l.invariant != nil, r.convention >= opening:
	case r.convention == closing && isWhile:
		l.invariant = end
	case start != nil && (!isWhile || end != nil && slices.Equal(texts(start), texts(end))):
		l.invariant = start
	case before != nil && l.step == nil:
		l.invariant, l.borrowed = before, true
	case isWhile:
		l.invariant = cmp.Or(end, start)
	}
}

// isTest reports whether c says what the test does at the start of a turn.
func (l *loop) isTest(c while.Bexp) bool {
	if _, repeats := l.Stmt.(*while.Repeat); repeats {
		return false
	}
	if bound, ok := c.(*while.Compare); ok && l.step != nil {
		return bound.Op == while.Le && while.Format(bound.Left) == l.step.Name || bound.Op == while.Ge && while.Format(bound.Right) == l.step.Name
	}
	return slices.Contains(texts(l.test), while.Format(c))
}

// variantIn returns the e of each e = Z that a body opens with, if it closes with e < Z.
// Failing that, it returns those of which the last assertion speaks at all.
func variantIn(last while.Bexp, namings []*while.Assign) (variant []while.Aexp) {
	for _, z := range namings {
		for _, c := range []while.Bexp{lower.Compare(z.Value, while.Lt, lower.Var(z.Name)), lower.Compare(lower.Var(z.Name), while.Gt, z.Value)} {
			if slices.Contains(texts(last), while.Format(c)) {
				return []while.Aexp{z.Value}
			}
		}
		if mentions(last, z.Name) {
			variant = append(variant, z.Value)
		}
	}
	return variant
}

// setVariant gives l a variant, and a variable for each part of it that the outline does not name.
func (t *triple) setVariant(l *loop, variant []while.Aexp) {
	l.variant, l.former = variant, nil
	l.namings = slices.DeleteFunc(l.namings, func(z *while.Assign) bool { return t.index[z.Name] >= t.written })
	for i, v := range variant {
		j := slices.IndexFunc(l.namings, func(z *while.Assign) bool { return while.Format(z.Value) == while.Format(v) })
		if j < 0 && t.program.Total {
			place := [2]int{l.depth, i}
			if t.formers[place] == "" {
				t.formers[place] = t.hidden(strings.Repeat("z", l.depth+1) + strings.Repeat("'", i))
			}
			j, l.namings = len(l.namings), append(l.namings, lower.Assign(t.formers[place], v))
		}
		if j >= 0 {
			l.former = append(l.former, l.namings[j].Name)
		}
	}
}
