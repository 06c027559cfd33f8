package evidence

import (
	"iter"
	"slices"

	"denote/syntax/source"
)

// A Status says whether a node's judgement stands.
type Status uint8

// The statuses.
const (
	Holds       Status = iota
	Unfinished         // a limit ended the run before the judgement had a result
	Fails              // a proof obligation that is false, or a node that rests on one
	Unknown            // a proof obligation that the solver could not decide
	Underivable        // a judgement that no tree concludes: the run aborts or loops
)

// A Node is one use of a rule. Its conclusion is Subject followed by Result.
type Node struct {
	Rule      string  // without brackets: "composition", "while"
	Case      string  // which of the rules of that name: "tt", "ff" or ""
	Subject   Formula // ⟨S, s⟩; or a whole Hoare triple, or a proof obligation
	Result    Formula // from the arrow on: " → " and s′
	Condition string  // the side condition, "B⟦x > 0⟧s = tt"; or a counterexample
	Premises  []*Node
	Span      source.Span // empty if the node has no place in the source
	Status    Status
	Omitted   int // how many nodes above this one were pruned
}

// A Derivation is the record of a big-step run, or a proof. An evaluator calls
// Begin and End around each judgement; a prover may fill in Roots itself.
type Derivation struct {
	Budget
	Roots []*Node // usually one

	open []*Node
}

// On reports whether d still takes entries.
func (d *Derivation) On() bool { return d != nil && !d.Cut }

// Begin opens a judgement, as the next premise of the innermost open one. It
// stays Unfinished unless it is ended, so a run that is cut short need not tidy up.
func (d *Derivation) Begin(span source.Span, subject ...Part) {
	if !d.On() || !d.admit() {
		return
	}
	n := &Node{Subject: d.keep(subject), Span: span, Status: Unfinished}
	if parent := d.innermost(); parent != nil {
		parent.Premises = append(parent.Premises, n)
	} else {
		d.Roots = append(d.Roots, n)
	}
	d.open = append(d.open, n)
}

// Rule names the rule of the innermost open judgement. The last call wins.
func (d *Derivation) Rule(name string) {
	if n := d.innermost(); n != nil {
		n.Rule = name
	}
}

// Case says which of the rules of its name the innermost open judgement has.
func (d *Derivation) Case(which string) {
	if n := d.innermost(); n != nil {
		n.Case = which
	}
}

// Abandon closes all the open judgements as Underivable, for a reason that the innermost gives.
func (d *Derivation) Abandon(reason string) {
	if d.Provided(reason); d.On() {
		for _, n := range d.open {
			n.Status = Underivable
		}
		d.open = nil
	}
}

// name returns the rule as a reader sees it: "while-tt".
func (n *Node) name() string { return withCase([]string{n.Rule}, n.Case)[0] }

// withCase returns rules with the case added to the name of the last.
func withCase(rules []string, which string) []string {
	if which == "" || len(rules) == 0 {
		return rules
	}
	last := len(rules) - 1
	return append(rules[:last:last], rules[last]+"-"+which)
}

// Provided gives the innermost open judgement its side condition.
func (d *Derivation) Provided(condition string) {
	if n := d.innermost(); n != nil {
		n.Condition = d.keepText(condition)
	}
}

// End closes the innermost open judgement. The result starts with its arrow.
func (d *Derivation) End(result ...Part) { d.EndTo(d.Depth()-1, result...) }

// Depth returns the number of open judgements.
func (d *Derivation) Depth() int {
	if d == nil {
		return 0
	}
	return len(d.open)
}

// EndTo closes judgements, all with one result, until Depth is depth. It lets a
// loop that runs in a Go loop give the nested tree of its rule: note Depth,
// Begin once a turn, and EndTo after the last.
func (d *Derivation) EndTo(depth int, result ...Part) {
	if !d.On() || depth < 0 || depth >= len(d.open) {
		return
	}
	kept := d.keep(result)
	for _, n := range d.open[depth:] {
		n.Result, n.Status = kept, Holds
	}
	d.open = d.open[:depth]
}

// isList reports whether d holds only claims in prose, which nothing derives.
func (d *Derivation) isList() bool {
	return !slices.ContainsFunc(d.Roots, func(n *Node) bool {
		return len(n.Premises) > 0 || len(n.Subject) != 1 || n.Subject[0].role != notationRole
	})
}

func (d *Derivation) innermost() *Node {
	if !d.On() || len(d.open) == 0 {
		return nil
	}
	return d.open[len(d.open)-1]
}

// preorder yields each node, before its premises, with its distance from its
// root. It keeps its own stack, since a tree is as deep as a loop is long.
func preorder(roots []*Node) iter.Seq2[*Node, int] {
	return func(yield func(*Node, int) bool) {
		pending := [][]*Node{roots}
		for len(pending) > 0 {
			depth := len(pending) - 1
			if len(pending[depth]) == 0 {
				pending = pending[:depth]
				continue
			}
			n := pending[depth][0]
			pending[depth] = pending[depth][1:]
			if !yield(n, depth) {
				return
			}
			pending = append(pending, n.Premises)
		}
	}
}
