package verify

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"denote/denote/while"
	"denote/denote/while/internal/rules"
	"denote/denote/while/verify/internal/notation"
	syntax "denote/syntax/while"
)

// A tree is checked from its root. The rule for a judgement asks for premises,
// and each is looked up by its left side among the judgements that are written.
// None is used twice, so none can rest on itself.

type judgement = notation.Step

// A climb is the check of a tree from one judgement as its root.
type climb struct {
	*checker
	natural rules.Natural
	byState map[string][]*judgement // in the order of the text
	used    map[*judgement]bool
	root    *judgement
	open    []subject // of the judgements from the root to the one at hand
	correct int
}

// A subject is the left side of a judgement.
type subject struct {
	stmt  syntax.Stmt
	state while.State
}

var (
	errMissing     = errors.New("a premise is not there")
	errUnderivable = errors.New("a premise has no derivation")
)

// tree reports on the root from which most is correct. It is first or last in most layouts, or else has the longest statement.
func (c *checker) tree() (fault error) {
	if len(c.Steps) == 0 {
		return c.File.Errorf(c.Configs[0].Start, "there is no step to check: no arrow follows this configuration")
	}
	longest := slices.MaxFunc(c.Steps, func(a, b *judgement) int { return cmp.Compare(len(a.From.Code), len(b.From.Code)) })
	roots := []*judgement{c.Steps[0], c.Steps[len(c.Steps)-1], longest}
	best, winner := -1, *c.result
	for i, root := range roots {
		if slices.Contains(roots[:i], root) {
			continue
		}
		t := &climb{checker: c, root: root, byState: map[string][]*judgement{}, used: map[*judgement]bool{}}
		err := t.from(root)
		if err == nil {
			c.result.Correct = len(c.Steps)
			return nil
		}
		// Any premise is the root of a smaller tree, so a fault above it counts for more than its being right.
		if score := t.reach(root); score > best {
			best, fault, winner = score, err, *c.result
			winner.Correct = t.correct
		}
	}
	*c.result = winner
	return fault
}

// reach is how likely a judgement is to be the root: by the layout, or else by its length and by how much rests under it.
func (t *climb) reach(root *judgement) int {
	const most = 1 << 14
	if root == t.Steps[0] && !slices.ContainsFunc(t.Steps[1:], func(j *judgement) bool { return j.Under == nil }) {
		return 2 * most * most
	}
	return min(len(skeleton(root.From.Code)), most)*most + min(len(t.used), most)
}

func (t *climb) from(root *judgement) error {
	start, err := t.begin(root.From.State)
	if err != nil {
		return err
	}
	stmt, err := t.subject(root.From, t.pieceTogether(root))
	if err != nil {
		return err
	}
	for _, j := range t.Steps {
		key := t.keyOfWritten(j.From.State)
		t.byState[key] = append(t.byState[key], j)
	}
	t.natural = rules.NewNatural(t.ctx, stmt, t.Scope, start, limits())
	t.result.Start = t.show(stmt, "", start)
	err = errorOr(t.prove(root, stmt), t.leftOver())
	if err = errorOr(t.checkKnown(root.From, t.natural.Unset()), err); err != nil {
		return err
	}
	t.result.Complete, t.result.Reason = true, "a derivation tree of "+count(len(t.used), "judgement")
	if root.To == nil {
		t.result.Reason = "an attempt of " + count(len(t.used), "judgement") + ", which ends in no derivation"
	} else {
		t.result.End = t.show(nil, root.To.Raised, t.natural.State())
	}
	return nil
}

// pieceTogether returns the statement of a judgement in which "…" hides a part that its premises show, or nil.
func (t *climb) pieceTogether(j *judgement) syntax.Stmt {
	p := t.phrase(j.From)
	if p.pieces == nil {
		return p.stmt
	}
	var parts []syntax.Stmt
	for _, premise := range t.Steps {
		if premise.Under == j && len(parts) < 2 && t.spend() == nil {
			if parts = append(parts, t.pieceTogether(premise)); parts[len(parts)-1] == nil {
				return nil
			} else if len(j.Rules) > 0 && j.Rules[0].Family != "composition" {
				break
			}
		}
	}
	if len(parts) == 2 {
		return &syntax.Seq{Stmts: parts}
	}
	if head, _, ok := strings.Cut(j.From.Code, " do "); ok && len(parts) == 1 {
		return t.phrase(&notation.Config{Code: head + " do (" + syntax.Format(parts[0]) + ")"}).stmt
	}
	return nil
}

// leftOver refuses a judgement that no rule asked for, unless it only repeats one.
func (t *climb) leftOver() error {
	for _, j := range t.Steps {
		repeats := func(other *judgement) bool {
			return t.used[other] && j.To != nil && other.To != nil && j.To.Raised == other.To.Raised &&
				skeleton(j.From.Code) == skeleton(other.From.Code) && differing(j.To.State.Values, other.To.State.Values, false) == ""
		}
		if !t.used[j] && (j.Under != nil || !slices.ContainsFunc(t.byState[t.keyOfWritten(j.From.State)], repeats)) {
			return errorOr(t.phrase(j.From).err, t.wrong(j.From.Start, nil, "no rule has this judgement as a premise"))
		}
	}
	return nil
}

// partialKey is that of the states in which "…" stands for variables.
const partialKey = "…"

func (t *climb) keyOfWritten(s *notation.State) string {
	if s.Partial {
		return partialKey
	}
	return keyOfState(t.valuesOf(s, nil))
}

func keyOfState(s while.State) string {
	set := while.State{}
	for x, n := range s {
		if n.Sign() != 0 {
			set[x] = n
		}
	}
	return showState(set)
}

// candidates returns judgements about stmt in the present state that could be a
// premise of parent: one for each result, the likeliest first.
func (t *climb) candidates(parent *judgement, stmt syntax.Stmt, taken []*judgement) (found []*judgement) {
	state := t.natural.State()
	all := slices.Concat(t.byState[keyOfState(state)], t.byState[partialKey])
	all = slices.DeleteFunc(all, func(j *judgement) bool {
		return t.used[j] || slices.Contains(taken, j) || j.From.Code == "" || t.differs(j.From.State, state) != ""
	})
	if slices.ContainsFunc(all, func(j *judgement) bool { return j.Under == parent && t.phrase(j.From).is(stmt) }) {
		all = slices.DeleteFunc(all, func(j *judgement) bool { return j.Under != parent })
	}
	distance := func(j *judgement) int {
		return int(max(j.From.Start-parent.From.Start, parent.From.Start-j.From.Start))
	}
	later := func(j *judgement) bool { return j.From.Start > parent.From.Start }
	slices.SortStableFunc(all, func(a, b *judgement) int {
		if t.root == t.Steps[0] && later(a) != later(b) { // the conclusions come first
			return cmp.Compare(b.From.Start, a.From.Start)
		}
		return cmp.Compare(distance(a), distance(b))
	})
	for _, j := range all {
		if !slices.ContainsFunc(found, func(other *judgement) bool { return sameResult(j, other) }) && t.phrase(j.From).is(stmt) {
			found = append(found, j)
		}
	}
	return found
}

func sameResult(a, b *judgement) bool {
	if a.To == nil || b.To == nil {
		return a.To == b.To
	}
	return a.To.Raised == b.To.Raised && differing(a.To.State.Values, b.To.State.Values, false) == ""
}

// prove checks that j is a judgement about stmt in the present state, and leaves
// the state that it gives. A fault in a premise comes before one in its conclusion.
func (t *climb) prove(j *judgement, stmt syntax.Stmt) error {
	start := t.natural.State()
	if t.used[j] = true; j.To == nil && j.Rules == nil && t.needsItself(stmt, start) {
		return nil
	}
	t.open = append(t.open, subject{stmt, start})
	defer func() { t.open = t.open[:len(t.open)-1] }()
	if _, interleaves := stmt.(*syntax.Par); interleaves {
		return t.wrong(j.From.Start, nil, "natural semantics has no rule for par, as a premise runs the whole of its statement")
	}
	if env := t.natural.Environment(); j.From.Environment != "" && notation.Squeezed(j.From.Environment) != notation.Squeezed(cmp.Or(env, "[]")) {
		return t.wrong(j.From.Start, nil, "the environment should be %s", cmp.Or(env, "empty"))
	}
	in, fits, err := t.instanceFor(j, stmt, start)
	if err != nil {
		return err
	}
	if err := t.provePremises(in, start); err != nil {
		return err
	}
	if !fits {
		return t.blame(j, stmt, start, in)
	}
	t.correct++
	return nil
}

func (t *climb) needsItself(stmt syntax.Stmt, state while.State) bool {
	return slices.ContainsFunc(t.open, func(above subject) bool { return differing(above.state, state, false) == "" && same(above.stmt, stmt) })
}

// provePremises applies the rule again, and checks each premise in the environment that the rule gives it.
func (t *climb) provePremises(in instance, start while.State) (fault error) {
	for _, premise := range in.premises {
		t.used[premise] = true
	}
	t.natural.SetState(start)
	rest := in.premises
	_, _ = t.natural.Apply(in.stmt, in.right, func(stmt syntax.Stmt) error { // it ends as it did before, or at the fault
		if len(rest) == 0 {
			return errMissing
		}
		premise := rest[0]
		rest = rest[1:]
		if fault = t.prove(premise, stmt); fault != nil {
			return fault
		}
		return t.claimed(premise)
	})
	return fault
}

// blame words the fault of a judgement whose premises, as far as they go, are right.
func (t *climb) blame(j *judgement, stmt syntax.Stmt, start while.State, in instance) error {
	rule := ruleName(in.rule.Rule, in.rule.Case)
	if in.wanted == nil {
		return t.wrong(j.From.Start, t.gives(rule, in), "this judgement does not follow: %s", t.objection(j, in))
	} else if _, chooses := stmt.(*syntax.Choice); chooses {
		return t.wrong(j.From.Start, nil, "this judgement lacks a premise about one side of its 'or', in the same state")
	}
	var near []*judgement
	for _, other := range t.Steps {
		if p := t.phrase(other.From); !t.used[other] && p.err != nil {
			return p.err
		} else if !t.used[other] && (other.Under == j || other.Under == nil) && p.is(in.wanted) {
			near = append(near, other)
		}
	}
	wanted, options := t.show(in.wanted, "", in.state), t.gives(rule, t.derived(stmt, start))
	if len(near) == 1 {
		return t.wrong(near[0].From.Start, nil, "this premise starts in the wrong state: %s. The rule %s on line %d needs one about %s",
			t.difference(near[0].From.State, in.state), rule, t.File.Line(j.From.Start), wanted)
	} else if in.rule.Condition != "" {
		rule = "since " + in.rule.Condition + ", " + rule
	}
	return t.wrong(j.From.Start, options, "this judgement lacks a premise: %s needs one about %s", rule, wanted)
}

// gives returns the result of an instance, if it has one.
func (t *climb) gives(rule string, in instance) []Option {
	if in.err != nil && in.raised() == "" {
		return nil
	}
	return []Option{{rule, t.show(nil, in.raised(), in.state)}}
}

// derived works out a result for a statement by itself, if a small tree has one.
func (t *climb) derived(stmt syntax.Stmt, start while.State) instance {
	budget := 10_000
	var derive func(syntax.Stmt) error
	derive = func(stmt syntax.Stmt) error {
		if _, interleaves := stmt.(*syntax.Par); interleaves || budget == 0 {
			return errMissing
		}
		budget--
		_, err := t.natural.Apply(stmt, false, derive)
		return err
	}
	t.natural.SetState(start)
	err := derive(stmt)
	return instance{err: err, state: t.natural.State()}
}
