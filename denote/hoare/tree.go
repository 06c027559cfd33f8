package hoare

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/denote/hoare/internal/logic"
	"denote/syntax/source"
	"denote/syntax/while"
)

const (
	maxTreeNodes     = 5000 // of a program whose proof tree is built
	largestAssertion = 80   // nodes of a weakest precondition that is written out and not named
)

// A framing says how much of what is known at a loop or an assertion the tree carries past it.
type framing int

const (
	unframed    framing = iota // nothing: the textbook's tree
	plainFrames                // the frame's conjuncts that hide no variable
	fullFrames                 // everything that the conditions used
)

// proofTree returns the plainest tree whose entailments are valid. Those of the
// last follow from the conditions, so the solver need not see them.
func (p *prover) proofTree(ctx context.Context) *evidence.Node {
	if p.nodes > maxTreeNodes {
		p.note("The proof tree is left out: the program is too long for it to be read.")
		return nil
	}
	ctx, cancel := context.WithTimeout(ctx, p.options.Timeout)
	defer cancel()
	for f := unframed; ; f++ {
		b := p.buildTree(f)
		if f < fullFrames && b.cuts && !p.allValid(ctx, b.entailments) {
			continue
		}
		if b.framed {
			p.note("In the tree, an invariant or an assertion is joined by facts that were known before it and stay true.")
		}
		return b.root.Node
	}
}

func (p *prover) allValid(ctx context.Context, formulas []*logic.Term) bool {
	broken := make([]*logic.Term, len(formulas))
	for i, f := range formulas {
		broken[i] = logic.Negate(f)
	}
	return p.noneTrue(ctx, broken)
}

// A builder applies Hoare's rules backwards from the postcondition.
type builder struct {
	*triple
	framing framing
	entries map[*loop]path
	natural []*logic.Term // z >= 0, for the z of each P(z) around here
	live    []string      // the prover's own variables that have a meaning here

	root        proof
	entailments []*logic.Term     // that the tree rests on
	cuts        bool              // whether it has a loop or an assertion
	framed      bool              // whether it added to an annotation
	named       []*logic.Function // the assertions that it has given names
}

// A post is the assertion for a normal end, and one for each exception that has a handler.
type post struct {
	normal *logic.Term
	raised map[string]*logic.Term
}

func (q post) with(normal *logic.Term) post { return post{normal, q.raised} }

func (q post) on(exception string) *logic.Term {
	if r, ok := q.raised[exception]; ok {
		return r
	}
	return cmp.Or(q.raised[anyException], logic.False)
}

// A proof is the tree of a triple.
type proof struct {
	*evidence.Node
	pre  *logic.Term
	stmt while.Stmt
	post post

	outline []while.Stmt // what stands between pre and post
}

func (t *triple) buildTree(f framing) *builder {
	b := &builder{triple: t, framing: f, entries: generate(t, annotated).entries}
	b.root = b.stmt(t.assertion(t.pre), t.program.Body, post{normal: t.assertion(t.post)})
	return b
}

// stmt proves {P} s {Q}. If P is nil, it chooses the weakest that it can.
func (b *builder) stmt(pre *logic.Term, s while.Stmt, q post) proof {
	var p proof
	switch s := s.(type) {
	case *while.Skip:
		p = b.rule("skip", q.normal, s, q)
	case *while.Assign:
		p = b.assignment(s, q)
	case *while.Seq:
		return b.composition(pre, b.withNamings(s), q)
	case *while.If:
		return b.conditional(pre, s, q)
	case *while.While:
		p = b.while(b.loops[s], q)
	case *while.Handle:
		return b.handle(pre, s, q)
	case *while.Raise:
		p = b.rule("raise", q.on(s.Exception), s, q)
	case *while.Assert:
		p = b.stmt(nil, &while.Skip{At: s.At}, q.with(b.step(s, q.normal)))
	default:
		return b.extension(pre, s, q)
	}
	return b.consequence(pre, p, q)
}

// {Q[a/x]} x := a {Q}
func (b *builder) assignment(s *while.Assign, q post) proof {
	value, defined := b.in(b.initial).evaluate(s.Value)
	pre, definition := b.shorten(unlessZero(defined, b.replace(q.normal, s.Name, value), q))
	p := b.rule("assignment", pre, s, q)
	if p.Condition = definition; !slices.Contains(b.inputs, s.Name) && s.Span() == (source.Span{}) {
		p.outline = nil // it only names a value, as the assertion after it shows
	}
	return p
}

// replace returns a[value/name].
func (b *builder) replace(a *logic.Term, name string, value *logic.Term) *logic.Term {
	return logic.Substitute(a, []*logic.Term{b.variable(name)}, []*logic.Term{value})
}

// withNamings returns the statements of s, with an assignment to each logical variable that an assertion introduces.
func (b *builder) withNamings(s *while.Seq) (stmts []while.Stmt) {
	for _, part := range s.Stmts {
		if a, ok := part.(*while.Assert); ok {
			for _, naming := range b.namings[a] {
				stmts = append(stmts, naming)
			}
		}
		stmts = append(stmts, part)
	}
	return stmts
}

// unlessZero returns the precondition of a statement that needs pre if no divisor is zero.
func unlessZero(defined, pre *logic.Term, q post) *logic.Term {
	if r := q.on(while.DivByZero); r != logic.False {
		return logic.All(logic.Imply(defined, pre), logic.Imply(logic.Negate(defined), r))
	}
	return logic.All(defined, pre)
}

// {P} S₁ {R} and {R} S₂ {Q} give {P} S₁; S₂ {Q}
func (b *builder) composition(pre *logic.Term, stmts []while.Stmt, q post) proof {
	if len(stmts) == 1 {
		return b.stmt(pre, stmts[0], q)
	}
	if a, ok := stmts[0].(*while.Assert); ok {
		rest := b.composition(b.cut(a), stmts[1:], q)
		return b.consequence(pre, b.consequence(b.step(a, rest.pre), rest, q), q)
	}
	if a, ok := stmts[len(stmts)-1].(*while.Assert); ok {
		return b.consequence(nil, b.composition(pre, stmts[:len(stmts)-1], q.with(b.step(a, q.normal))), q)
	}
	rest := b.composition(nil, stmts[1:], q)
	first := b.stmt(pre, stmts[0], q.with(rest.pre))
	span := source.Span{Start: stmts[0].Span().Start, End: stmts[len(stmts)-1].Span().End}
	return b.rule("composition", first.pre, &while.Seq{At: while.At(span), Stmts: stmts}, q, first.Node, rest.Node).
		showing(slices.Concat(first.outline, b.says(rest.pre), rest.outline)...)
}

// cut returns the assertion if it is all that the statements after it may rely on, and otherwise nil.
func (b *builder) cut(a *while.Assert) *logic.Term {
	if b.cuts = true; b.framing == fullFrames {
		return nil
	}
	return logic.All(append([]*logic.Term{b.assertion(a.Cond)}, b.natural...)...)
}

// step returns what must hold at an assertion, after which the rest needs pre.
func (b *builder) step(a *while.Assert, pre *logic.Term) *logic.Term {
	if cut := b.cut(a); cut != nil {
		return cut
	}
	return b.joined(b.assertion(a.Cond), logic.Conjuncts(pre))
}

// joined returns an annotation with those of the facts that it does not already state.
func (b *builder) joined(annotation *logic.Term, facts []*logic.Term) *logic.Term {
	s := logic.NewSimplifier()
	stated := logic.Conjuncts(s.Simplify(annotation))
	for _, fact := range facts {
		if !slices.Contains(stated, s.Simplify(fact)) {
			annotation, b.framed, stated = logic.All(annotation, fact), true, append(stated, s.Simplify(fact))
		}
	}
	return annotation
}

// {P ∧ b} S₁ {Q} and {P ∧ ¬b} S₂ {Q} give {P} if b then S₁ else S₂ {Q}
func (b *builder) conditional(pre *logic.Term, s *while.If, q post) proof {
	test, defined := b.in(b.initial).evaluate(s.Cond)
	var then, otherwise proof
	var definition string
	if pre != nil {
		then = b.stmt(logic.All(pre, defined, test), s.Then, q)
		otherwise = b.stmt(logic.All(pre, defined, logic.Negate(test)), s.Else, q)
	} else {
		then, otherwise = b.stmt(nil, s.Then, q), b.stmt(nil, s.Else, q)
		pre, definition = b.shorten(unlessZero(defined, logic.All(logic.Imply(test, then.pre), logic.Imply(logic.Negate(test), otherwise.pre)), q))
		then = b.consequence(logic.All(pre, defined, test), then, q)
		otherwise = b.consequence(logic.All(pre, defined, logic.Negate(test)), otherwise, q)
	}
	p := b.rule("conditional", pre, s, q, append(b.testable(pre, defined, q), then.Node, otherwise.Node)...)
	p.Condition = definition
	return p.showing(&while.If{Cond: s.Cond, Then: b.decorated(then), Else: b.decorated(otherwise)})
}

// testable returns the premise, if one is needed, that a zero divisor in a test is provided for.
func (b *builder) testable(pre, defined *logic.Term, q post) []*evidence.Node {
	if defined == logic.True {
		return nil
	}
	return b.entails(pre, logic.Any(defined, q.on(while.DivByZero)))
}

// {P} S₁ {Q | e: R} and {R} S₂ {Q} give {P} begin S₁ handle e: S₂ end {Q}
func (b *builder) handle(pre *logic.Term, s *while.Handle, q post) proof {
	handler := b.stmt(nil, s.Handler, q)
	raised := map[string]*logic.Term{}
	maps.Copy(raised, q.raised)
	raised[s.Exception] = handler.pre
	body := b.stmt(pre, s.Body, post{q.normal, raised})
	return b.rule("handle", body.pre, s, q, body.Node, handler.Node).
		showing(&while.Handle{Body: b.decorated(body), Exception: s.Exception, Handler: b.decorated(handler)})
}

// P ⊨ P′, {P′} S {Q′} and Q′ ⊨ Q give {P} S {Q}
func (b *builder) consequence(pre *logic.Term, p proof, q post) proof {
	if pre == nil {
		pre = p.pre
	}
	premises := slices.Concat(b.entails(pre, p.pre), []*evidence.Node{p.Node}, b.entails(p.post.normal, q.normal))
	if len(premises) == 1 {
		return p
	}
	return b.rule("consequence", pre, p.stmt, q, premises...).showing(b.decorated(p).Stmts...)
}

// entails returns the leaf P ⊨ Q, or nothing if the two are written alike.
func (b *builder) entails(p, q *logic.Term) []*evidence.Node {
	left, right := format(p), format(q)
	if p == q || left == right && !strings.Contains(left, "…") {
		return nil
	}
	b.entailments = append(b.entailments, logic.Imply(p, q))
	return []*evidence.Node{{
		Rule:    "entailment",
		Subject: evidence.Formula{evidence.Assertion(left), evidence.Notation(" ⊨ "), evidence.Assertion(right)},
	}}
}

func (b *builder) rule(name string, pre *logic.Term, s while.Stmt, q post, premises ...*evidence.Node) proof {
	open, shut := "{", "}"
	if b.program.Total {
		open, shut = "[", "]"
	}
	subject := evidence.Formula{
		evidence.Notation(open), evidence.Assertion(format(pre)), evidence.Notation(shut + " "),
		evidence.Code(quote(while.Erase(s))), evidence.Notation(" " + open), evidence.Assertion(format(q.normal)),
	}
	for _, exception := range slices.Sorted(maps.Keys(q.raised)) {
		subject = append(subject, evidence.Notation(" | "), evidence.Code(exception), evidence.Notation(": "), evidence.Assertion(format(q.raised[exception])))
	}
	subject = append(subject, evidence.Notation(shut))
	return proof{&evidence.Node{Rule: name, Subject: subject, Premises: premises, Span: s.Span()}, pre, s, q, []while.Stmt{s}}
}

// shorten gives a long assertion a name, as a predicate of its variables, and
// returns the definition too. Without that they would double at each conditional.
func (b *builder) shorten(a *logic.Term) (short *logic.Term, definition string) {
	variables := logic.Find(logic.Free, a)
	if !largerThan(a, largestAssertion+2*len(variables)) {
		return a, ""
	}
	name := &logic.Function{
		Name: b.unusedName(fmt.Sprintf("W%d", len(b.named)+1)), Params: variables, Total: true,
		Body: logic.Ite.Of(a, logic.Int(1), logic.Int(0)),
	}
	b.named, short = append(b.named, name), logic.Eq.Of(name.Of(variables...), logic.Int(1))
	return short, format(short) + " stands for " + format(a)
}

// largerThan reports whether t, written out, has more than n nodes.
func largerThan(t *logic.Term, n int) bool {
	for pending := []*logic.Term{t}; len(pending) > 0 && n >= 0; n-- {
		pending = append(pending[1:], pending[0].Args...)
	}
	return n < 0
}
