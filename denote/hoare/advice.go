package hoare

import (
	"context"
	"regexp"
	"strings"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/syntax/while"
)

// advise says what to add to the loops that lack an annotation.
func (p *prover) advise() {
	proved := p.result.Verdict == Proved
	for _, l := range p.inOrder {
		line, test := p.line(l.Span()), while.Abbreviate(l.test, 40)
		head, goingOn := "while "+test+" invariant I do", "while "+test
		switch s := l.Stmt.(type) {
		case *while.Repeat:
			head, goingOn = "until "+test+" invariant I", "until "+test
		case *while.For:
			head = "for " + s.Name + " := ... to ... invariant I do"
		}
		switch {
		case l.borrowed && !proved:
			p.note("The loop on line %d takes the assertion before it as its invariant.", line)
		case l.invariant != nil || len(l.guesses) > 0:
		case proved:
			p.note("The loop on line %d has no invariant; 'true' was enough.", line)
		default:
			p.note("The loop on line %d has no invariant, so nothing is known of what it changes. Write '%s', "+
				"where I holds before the loop and after every turn.", line, head)
		}
		if p.program.Total && l.lacksVariant() && !proved {
			p.note("The loop on line %d has no variant, which total correctness needs. Write 'variant V' before 'do', "+
				"where V is an integer that every turn lowers and that is not negative %s.", line, goingOn)
		}
		if !p.program.Total && len(l.variant) > 0 {
			p.note("The variant on line %d was not checked: {P} S {Q} does not claim termination. [P] S [Q] does.", p.line(l.spanOf(l.variant[0])))
		}
	}
	if text := p.file.Text; !proved && strings.Contains(text, "!=") {
		if tight := regexp.MustCompile(`[\w)]!=[^{}\[\]\n]*[\w)]!([^=]|$)`).FindStringIndex(text); tight != nil {
			p.note("On line %d, '!=' was read as 'is not equal to'. After a factorial, leave a space: 'x! = y'.", strings.Count(text[:tight[0]], "\n")+1)
		}
	}
}

// warnOfVacuity says if a proof speaks of no run, or of no turn of a loop.
func (p *prover) warnOfVacuity(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, p.options.Timeout/2)
	defer cancel()
	brief := p.hurried(p.options.Timeout / 10)
	impossible := func(f *logic.Term) bool { return brief.decide(ctx, f, noLaws).status == evidence.Holds }
	if impossible(p.assertion(p.pre)) {
		p.note("Warning: the proof is vacuous. No state satisfies the precondition, so any postcondition would be proved.")
		return
	}
	g := generate(p.triple, annotated)
	for _, l := range p.inOrder {
		entry := g.entries[l]
		if _, repeats := l.Stmt.(*while.Repeat); !repeats {
			entry = entry.taking(p.in(entry.state).truth(l.test))
		}
		if impossible(entry.facts.all) {
			p.note("Warning: the loop on line %d is never entered, so what is proved of its body is vacuous.", p.line(l.Span()))
		}
	}
	if impossible(g.end.facts.all) {
		p.note("Warning: the proof is vacuous. No run reaches the end, so any postcondition would be proved.")
	}
}
