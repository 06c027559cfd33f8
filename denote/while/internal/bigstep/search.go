package bigstep

import (
	"slices"

	"denote/denote/while/internal/core"
	"denote/denote/while/internal/explore"
	syntax "denote/syntax/while"
)

// A search finds every r with ⟨S, s⟩ → r: the least relation that the rules
// allow. It applies each rule once for each result of its premise, and keeps a
// table of the judgements that it has met. If one rests on itself, it goes
// round again until no result is new.
type search struct {
	s       *core.State
	plain   *natural // for a statement with no choice, which has one run
	table   map[goal]*results
	round   int
	cyclic  bool // whether this round used results that were not complete
	changed bool
	memory  explore.Memory

	procsChoose bool
	chooses     map[syntax.Stmt]bool
	halves      map[*syntax.Seq]*syntax.Seq
}

// A goal is the left side of a judgement.
type goal struct {
	subject
	state string
}

type results struct {
	all    []result
	known  map[ending]bool
	round  int
	active bool
}

type ending struct{ state, exception string }

type result struct {
	state   string
	err     error // nil, or an exception
	choices *choices
}

// choices are those of a derivation: the ones before, then those of a premise or one more.
type choices struct {
	before, premise *choices
	right           bool
}

func (c *choices) list() (all []bool) {
	for pending := []*choices{c}; len(pending) > 0; {
		c, pending = pending[len(pending)-1], pending[:len(pending)-1]
		if c != nil && c.premise != nil {
			pending = append(pending, c.before, c.premise)
		} else if c != nil {
			all, pending = append(all, c.right), append(pending, c.before)
		}
	}
	slices.Reverse(all)
	return all
}

// All returns every result of ⟨program, s⟩, or those that it found before a limit.
func All(s *core.State, program syntax.Stmt) (outcomes []explore.Outcome, err error) {
	s.Watching = true
	s.ShareUnfoldings()
	q := &search{
		s: s, plain: deriving(s), table: map[goal]*results{}, procsChoose: explore.ProceduresChoose(program),
		chooses: map[syntax.Stmt]bool{}, halves: map[*syntax.Seq]*syntax.Seq{},
	}
	root := q.goal(program)
	for again := true; again; again = err == nil && q.cyclic && q.changed {
		q.round, q.cyclic, q.changed = q.round+1, false, false
		_, err = q.solve(root)
	}
	for _, r := range q.table[root].all {
		s.Load(r.state)
		outcomes = append(outcomes, explore.Outcome{State: s.Variables(), Err: r.err, Schedule: func() explore.Schedule {
			return explore.Schedule{Choices: r.choices.list()}
		}})
	}
	return outcomes, err
}

func (q *search) goal(stmt syntax.Stmt) goal { return goal{subject{stmt, q.s.Env}, q.s.Key()} }

func (q *search) solve(g goal) (*results, error) {
	found := q.table[g]
	if found == nil {
		found = &results{}
		q.table[g] = found
	}
	if found.round == q.round {
		q.cyclic = q.cyclic || found.active
		return found, nil
	}
	found.round, found.active = q.round, true
	defer func() { found.active = false }()
	defer q.s.Ascend(3 * judgementBytes)
	if err := q.s.Descend(3 * judgementBytes); err != nil {
		return found, err
	}

	// The results of g are those of the last premises that it leads to.
	type task struct {
		goal
		choices *choices
	}
	tasks, seen := []task{{goal: g}}, map[goal]bool{g: true}
	for ; len(tasks) > 0; tasks = tasks[1:] {
		for ways, more := new(explore.Odometer), true; more; more = ways.Advance() {
			last, made, err := q.apply(tasks[0].goal, tasks[0].choices, ways)
			next := q.goal(last)
			switch {
			case core.IsLimit(err):
				return found, err
			case core.NoResult(err), seen[next]:
				continue
			case last == nil:
				q.add(found, result{next.state, err, made})
			default:
				tasks, seen[next] = append(tasks, task{next, made}), true
			}
			if err := q.memory.Take(q.s, 400+len(next.state)); err != nil {
				return found, err
			}
		}
	}
	return found, nil
}

func (q *search) add(to *results, r result) {
	key := ending{state: r.state}
	if e := core.Raised(r.err); e != nil {
		key.exception = e.Name
	}
	if to.known == nil {
		to.known = map[ending]bool{}
	}
	if !to.known[key] {
		to.all, to.known[key], q.changed = append(to.all, r), true, true
	}
}

// apply applies a rule to g in one of its ways, and adds that to the choices made.
func (q *search) apply(g goal, made *choices, way *explore.Odometer) (syntax.Stmt, *choices, error) {
	q.s.Load(g.state)
	if q.s.Env = g.env; !q.hasChoice(g.stmt) {
		return nil, made, q.plain.derive(g.stmt)
	}
	q.s.Oracle = func() (bool, error) {
		made = &choices{before: made, right: way.Pick(2) == 1}
		return made.right, nil
	}
	n := natural{s: q.s, premise: func(stmt syntax.Stmt) error {
		if !q.hasChoice(stmt) {
			return q.plain.derive(stmt)
		}
		premise := q.goal(stmt)
		found, err := q.solve(premise)
		if err != nil {
			return err
		}
		if len(found.all) == 0 {
			return core.Loops.At(stmt) // or it aborts, which is all one here
		}
		r := found.all[way.Pick(len(found.all))]
		if r.choices != nil {
			made = &choices{before: made, premise: r.choices}
		}
		q.s.Load(r.state)
		q.s.Env = premise.env
		return r.err
	}}
	last, err := n.rule(q.binary(g.stmt))
	return last, made, err
}

// hasChoice reports whether a run of stmt may come to an or.
func (q *search) hasChoice(stmt syntax.Stmt) bool {
	has, known := q.chooses[stmt]
	if known {
		return has
	}
	if seq, ok := stmt.(*syntax.Seq); ok {
		has = slices.ContainsFunc(seq.Stmts, q.hasChoice)
	} else {
		has = core.Has[*syntax.Choice](stmt) || q.procsChoose && core.Has[*syntax.Invoke](stmt)
	}
	q.chooses[stmt] = has
	return has
}

// binary splits a long sequence in two, before or after its first choice, so
// that runs which meet again go on as one.
func (q *search) binary(stmt syntax.Stmt) syntax.Stmt {
	seq, ok := stmt.(*syntax.Seq)
	if !ok || len(seq.Stmts) == 2 {
		return stmt
	}
	if q.halves[seq] == nil {
		join := func(stmts []syntax.Stmt) syntax.Stmt {
			if len(stmts) == 1 {
				return stmts[0]
			}
			return &syntax.Seq{Stmts: stmts}
		}
		i := max(1, slices.IndexFunc(seq.Stmts, q.hasChoice))
		q.halves[seq] = &syntax.Seq{Stmts: []syntax.Stmt{join(seq.Stmts[:i]), join(seq.Stmts[i:])}}
	}
	return q.halves[seq]
}
