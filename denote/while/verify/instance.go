package verify

import (
	"errors"
	"fmt"

	"denote/denote/evidence"
	"denote/denote/while"
	"denote/denote/while/internal/explore"
	syntax "denote/syntax/while"
)

// An instance is a way to apply a rule to a judgement.
type instance struct {
	stmt  syntax.Stmt // with its sequence bracketed as the premises are
	right bool        // the side of an or

	premises []*judgement
	rule     *evidence.Node
	err      error       // how it ends: nil, an exception, errMissing or another reason that there is no result
	state    while.State // at the end, or at the premise that is missing
	wanted   syntax.Stmt // that premise
}

// shapes returns the ways to see stmt as the subject of a rule.
func shapes(stmt syntax.Stmt) []instance {
	switch stmt := stmt.(type) {
	case *syntax.Choice:
		return []instance{{stmt: stmt}, {stmt: stmt, right: true}}
	case *syntax.Seq:
		split := func(stmts []syntax.Stmt, k int) instance {
			return instance{stmt: &syntax.Seq{Stmts: []syntax.Stmt{sequenceOf(stmts[:k]), sequenceOf(stmts[k:])}}}
		}
		all, stmts := []instance{split(stmt.Stmts, len(stmt.Stmts)-1)}, flatten(stmt)
		for k := 1; k < len(stmts) && len(stmts) > 2; k++ {
			all = append(all, split(stmts, k))
		}
		return append(all, instance{stmt: stmt}, instance{stmt: sequenceOf(stmts)})
	}
	return []instance{{stmt: stmt}}
}

func sequenceOf(stmts []syntax.Stmt) syntax.Stmt {
	if len(stmts) == 1 {
		return stmts[0]
	}
	return &syntax.Seq{Stmts: stmts}
}

// claimed leaves the result that a judgement claims, and returns its exception.
func (t *climb) claimed(j *judgement) error {
	if j.To == nil {
		return errUnderivable
	}
	if t.natural.SetState(t.valuesOf(j.To.State, t.natural.State())); j.To.Raised != "" {
		return &while.Exception{Name: j.To.Raised}
	}
	return nil
}

// instanceFor returns an instance that gives the result of j if its premises are
// right. If there is none, it returns the one that comes nearest, and false.
func (t *climb) instanceFor(j *judgement, stmt syntax.Stmt, start while.State) (best instance, fits bool, err error) {
	score := -1
	for _, shape := range shapes(stmt) {
		var ways explore.Odometer
		for more := true; more; more = ways.Advance() {
			if err := t.spend(); err != nil {
				return best, false, err
			}
			in := shape
			t.natural.SetState(start)
			in.rule, in.err = t.natural.Apply(in.stmt, in.right, func(premise syntax.Stmt) error {
				found := t.candidates(j, premise, in.premises)
				if found == nil {
					in.wanted, in.state = premise, t.natural.State()
					return errMissing
				}
				in.premises = append(in.premises, found[ways.Pick(len(found))])
				return t.claimed(in.premises[len(in.premises)-1])
			})
			if in.wanted == nil {
				in.state = t.natural.State()
			}
			if _, raised := errors.AsType[*while.Exception](in.err); in.err != nil && !raised && !in.underivable() && in.wanted == nil {
				return best, false, in.err
			}
			if in.wanted == nil && t.objection(j, in) == "" {
				return in, true, nil
			}
			if nearness := in.nearness(j); nearness > score {
				best, score = in, nearness
			}
		}
	}
	return best, false, nil
}

func (in instance) nearness(j *judgement) (n int) {
	for _, premise := range in.premises {
		if n += 2; premise.Under == j {
			n += 4
		}
	}
	if in.wanted == nil {
		n += 3
	}
	if misnamed(j, []string{in.rule.Rule}, in.rule.Case) == "" {
		n++
	}
	return n
}

func (in instance) underivable() bool {
	_, halts := errors.AsType[*while.Halt](in.err)
	return halts || errors.Is(in.err, errUnderivable)
}

func (in instance) raised() string {
	if e, ok := errors.AsType[*while.Exception](in.err); ok {
		return e.Name
	}
	return ""
}

// objection says why an instance that has all its premises does not give j, or returns "".
func (t *climb) objection(j *judgement, in instance) string {
	switch {
	case j.To == nil && in.underivable():
	case j.To == nil:
		return "it has a derivation"
	case errors.Is(in.err, errUnderivable):
		return in.err.Error()
	case in.underivable():
		return fmt.Sprint("no rule applies, as ", in.err)
	case j.To.Raised != in.raised() && in.raised() != "":
		return "it raises " + in.raised()
	case j.To.Raised != in.raised():
		return "it does not raise " + j.To.Raised
	case t.differs(j.To.State, in.state) != "":
		return t.difference(j.To.State, in.state)
	}
	switch {
	case misnamed(j, []string{in.rule.Rule}, in.rule.Case) != "":
		return "it is not by " + misnamed(j, []string{in.rule.Rule}, in.rule.Case)
	case j.Test != nil && in.rule.Case != "" && j.Test.Value != in.rule.Case:
		return "the test is " + in.rule.Case
	}
	return ""
}
