package hoare

import (
	"cmp"
	"maps"
	"slices"

	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/denote/internal/integer"
	"denote/syntax/source"
	"denote/syntax/while"
)

// maxNodes is the size of the largest tree that is taken. It also bounds the
// depth of terms, and so of the recursion over them.
const maxNodes = 500_000

// A triple is an annotated program, with its names given meanings in the logic.
// A variable that only the assertions mention is part of the state like any
// other; since nothing assigns to it, it serves as a logical variable.
type triple struct {
	program   *while.Program
	file      *source.File
	pre, post while.Bexp
	nodes     int

	names     []string       // of the variables: those that are written, sorted, and then the prover's own
	written   int            // how many are written
	inputs    []string       // those that are free in the code, the precondition or the postcondition
	index     map[string]int // into names
	initial   state          // a free variable of the logic for each
	functions map[string]*logic.Function
	axioms    []law         // of the functions that are built in
	numerals  []integer.Int // that are written in the program

	reading
}

// A state gives each variable's value, in the order of triple.names.
type state []*logic.Term

func newTriple(program *while.Program) (*triple, error) {
	t := &triple{
		program: program, file: cmp.Or(program.File, source.New("", "")), pre: program.Pre, post: program.Post,
		index: map[string]int{}, functions: map[string]*logic.Function{},
	}
	if t.post == nil && len(lower.Find[*while.Check](program.Body)) > 0 {
		t.post = &while.Bool{Value: true} // its asserts are the claim
	} else if t.post == nil {
		return nil, t.file.Errorf(program.Body.Span().End,
			"there is no postcondition to prove: write {P} before the program and {Q} after it, or [P] and [Q] for total correctness")
	}
	if err := t.checkProvable(); err != nil {
		return nil, err
	}
	if t.pre == nil {
		t.pre = &while.Bool{Value: true}
	}
	for _, f := range program.Functions {
		t.survey(f.Body, f.Decreases)
	}
	for _, l := range program.Lemmas {
		t.survey(l.Claim, l.Decreases)
	}
	if t.survey(t.pre, program.Body, t.post); t.nodes > maxNodes {
		return nil, ErrTooLarge
	}
	t.nameVariables()
	t.defineBuiltIns()
	t.defineFunctions(program.Functions)
	return t, nil
}

func (t *triple) checkProvable() error {
	switch s := lower.Beyond(t.program.Body).(type) {
	case nil:
		return nil
	case *while.Par:
		return t.file.Errorf(s.Start, "prove has no rule for 'par': one side can falsify the assertions of the other. "+
			"'denote run --all' lists the outcomes from one state")
	default:
		return t.file.Errorf(s.Span().Start, "prove has no rule for procedures, which would need triples of their own. "+
			"Write the body in place of each call, or use a loop")
	}
}

// survey counts nodes, and notes their numerals.
func (t *triple) survey(nodes ...while.Node) {
	for _, n := range nodes {
		while.Inspect(n, func(n while.Node) bool {
			if num, ok := n.(*while.Num); ok {
				t.numerals = append(t.numerals, integer.FromBig(num.Value))
			}
			t.nodes++
			return true
		})
	}
}

func (t *triple) line(span source.Span) int { return t.file.Line(span.Start) }

func (t *triple) nameVariables() {
	t.inputs = while.FreeVars(t.pre, while.Erase(t.program.Body), t.post)
	names := while.FreeVars(t.pre, t.program.Body, t.post)
	for _, b := range lower.Find[*while.Block](t.program.Body) {
		for _, x := range b.Vars {
			names = append(names, x.Name)
		}
	}
	slices.Sort(names)
	for _, name := range names {
		t.declare(name)
	}
	t.written = len(t.names)
}

// declare adds a variable to the state, unless it is there.
func (t *triple) declare(name string) string {
	if _, ok := t.index[name]; !ok {
		t.index[name] = len(t.names)
		t.names, t.initial = append(t.names, name), append(t.initial, logic.NewFree(name))
	}
	return name
}

func (t *triple) variable(name string) *logic.Term { return t.initial[t.index[name]] }

func (t *triple) defineFunctions(functions []*while.Function) {
	for _, f := range functions {
		t.functions[f.Name] = &logic.Function{Name: f.Name, Params: parameters(f.Params)}
	}
	for _, f := range functions {
		t.functions[f.Name].Body = t.inside(t.functions[f.Name].Params).value(f.Body)
	}
}

func parameters(names []string) (params []*logic.Term) {
	for _, name := range names {
		params = append(params, logic.NewFree(name))
	}
	return params
}

// of returns a copy of t that is about another body, and has not been read.
func (t *triple) of(body while.Stmt) *triple {
	u, program := *t, *t.program
	u.program, program.Body = &program, body
	u.names, u.initial, u.index, u.reading = slices.Clone(t.names[:t.written]), slices.Clone(t.initial[:t.written]), maps.Clone(t.index), reading{}
	maps.DeleteFunc(u.index, func(_ string, i int) bool { return i >= t.written })
	return &u
}

// lowered returns t with its program in the core of While, without annotations.
func (t *triple) lowered(how *lower.Lowering) *triple {
	u := t.of(how.Stmt(t.program.Body, nil))
	for _, name := range while.FreeVars(u.program.Body) {
		u.declare(name)
	}
	return u
}
