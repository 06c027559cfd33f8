package smallstep

import (
	"denote/denote/internal/integer"
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// terms encodes the statements of configurations, so that two that read the same
// have one encoding. It spells out what the rules have built, and gives a number
// to each part of the program, so it keeps no more than the program's size.
type terms struct {
	program syntax.Stmt
	parts   map[syntax.Node]int  // of the program; 0 until one is asked for
	tails   map[*syntax.Stmt]int // of its sequences, by their first statement; likewise
	texts   map[string]int
	buffer  []byte
}

// The constructors. A part of the program is its number, which is positive.
const (
	seqTerm = -iota
	unfoldedTerm
	countingTerm
	assignTerm
	handleTerm
	parTerm
	blockTerm
)

func (t *terms) encode(stmt syntax.Stmt) string {
	if t.parts == nil {
		t.parts, t.tails, t.texts = map[syntax.Node]int{}, map[*syntax.Stmt]int{}, map[string]int{}
		syntax.Inspect(t.program, func(n syntax.Node) bool {
			if seq, ok := n.(*syntax.Seq); ok {
				for i := range seq.Stmts {
					t.tails[&seq.Stmts[i]] = 0
				}
			}
			t.parts[n] = 0
			return true
		})
	}
	t.buffer = t.buffer[:0]
	t.stmt(stmt)
	return string(t.buffer)
}

func (t *terms) put(numbers ...int) {
	for _, n := range numbers {
		t.buffer = core.AppendCount(t.buffer, n)
	}
}

func (t *terms) stmt(stmt syntax.Stmt) {
	switch stmt := stmt.(type) {
	case loopExit:
		t.put(t.text("skip"))
	case *syntax.Seq:
		t.put(seqTerm)
		t.stmt(stmt.Stmts[0])
		t.rest(stmt.Stmts[1:])
	case *syntax.Handle:
		t.put(handleTerm, t.text(stmt.Exception), t.part(stmt.Handler))
		t.stmt(stmt.Body)
	case *syntax.Try:
		t.put(handleTerm, t.text(""), t.part(stmt.Handler))
		t.stmt(stmt.Body)
	case *syntax.Par:
		t.put(parTerm)
		t.stmt(stmt.Left)
		t.stmt(stmt.Right)
	case *syntax.Block:
		t.block(stmt)
	default:
		if n := t.part(stmt); n != 0 {
			t.put(n)
		} else {
			t.built(stmt)
		}
	}
}

// built encodes what the rule of a loop has written.
func (t *terms) built(stmt syntax.Stmt) {
	switch stmt := stmt.(type) {
	case *syntax.If:
		t.put(unfoldedTerm)
		t.stmt(unfolded(stmt))
	case *syntax.While:
		t.put(countingTerm)
		t.value(stmt.Cond.(*syntax.Compare).Right)
		t.stmt(stmt.Body)
	case *syntax.Assign: // of a for loop's first value, or else of its next
		t.put(assignTerm, t.text(stmt.Name), t.part(stmt.Value))
	}
}

// rest encodes the S₂ of S₁; S₂.
func (t *terms) rest(stmts []syntax.Stmt) {
	if seq, ok := stmts[0].(*syntax.Seq); ok && len(stmts) == 1 {
		if _, written := t.tails[&seq.Stmts[0]]; written {
			stmts = seq.Stmts
		}
	}
	if len(stmts) == 1 {
		t.stmt(stmts[0])
		return
	}
	if t.tails[&stmts[0]] == 0 {
		tail := t.part(stmts[len(stmts)-1])
		for i := len(stmts) - 2; i >= 0; i-- {
			tail = t.text(string(core.AppendCount(core.AppendCount([]byte{';'}, t.part(stmts[i])), tail)))
			t.tails[&stmts[i]] = tail
		}
	}
	t.put(t.tails[&stmts[0]])
}

func (t *terms) block(b *syntax.Block) {
	t.put(blockTerm, len(b.Vars), len(b.Procs))
	for _, x := range b.Vars {
		t.put(t.text(x.Name))
		t.value(x.Value)
	}
	for _, p := range b.Procs {
		t.put(t.text(p.Name), t.part(p.Body))
	}
	t.stmt(b.Body)
}

func (t *terms) value(a syntax.Aexp) {
	if n, ok := a.(*syntax.Num); ok {
		t.buffer = core.AppendInt(core.AppendCount(t.buffer, 0), integer.FromBig(n.Value))
	} else {
		t.put(t.part(a))
	}
}

// part returns the number of a part of the program, or 0 if n is none.
func (t *terms) part(n syntax.Node) int {
	number, written := t.parts[n]
	if written && number == 0 {
		number = t.text(syntax.Format(n))
		t.parts[n] = number
	}
	return number
}

func (t *terms) text(text string) int {
	n, known := t.texts[text]
	if !known {
		n = len(t.texts) + 1
		t.texts[text] = n
	}
	return n
}

// Control returns S, encoded.
func (c *Configuration) Control() string { return c.terms.encode(c.stmt) }

// Keep returns a function that brings back S, and about how many bytes that keeps.
func (c *Configuration) Keep() (resume func(), bytes int) {
	stmt := c.stmt
	return func() { c.stmt = stmt }, 24 * len(c.terms.buffer)
}

// Size is the same for all configurations, since nothing cheap tells statements apart.
func (c *Configuration) Size() int { return 0 }
