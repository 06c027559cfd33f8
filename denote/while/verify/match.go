package verify

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"denote/denote/while"
	"denote/denote/while/verify/internal/notation"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// A phrase is the code of a configuration, as far as it can be read.
type phrase struct {
	text   string
	pieces []string    // of the text, between each "…" and the next; nil if it has none
	stmt   syntax.Stmt // or else
	code   syntax.Code
	err    error // why it is neither
}

func (c *checker) phrase(config *notation.Config) *phrase {
	if c.phrases[config] != nil {
		return c.phrases[config]
	}
	p := &phrase{text: config.Code}
	c.phrases[config] = p
	if text := strings.ReplaceAll(p.text, "...", "…"); strings.Contains(text, "…") {
		p.pieces = strings.Split(skeleton(text), "…")
		return p
	}
	var err error
	if config.Machine {
		p.code, err = syntax.ParseCode(source.New("", withCodeGenerated(p.text)))
	} else {
		p.stmt, err = parsePart(p.text)
	}
	if err != nil {
		p.err = c.File.Errorf(config.Start, "the code here cannot be read: %s", err.(*source.Error).Message) //nolint:errorlint // the parser wraps none
	}
	return p
}

// parsePart reads a part of a program, which may call procedures that are declared around it.
func parsePart(text string) (syntax.Stmt, error) {
	program, err := syntax.Parse(source.New("", text))
	if err == nil {
		return syntax.Erase(program.Body), nil
	}
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" ;()", r) })
	declared := map[string]bool{}
	around := "begin "
	for i, word := range words[min(1, len(words)):] {
		if words[i] == "call" && !declared[word] {
			declared[word], around = true, around+"proc "+word+" is skip; "
		}
	}
	if program, fault := syntax.Parse(source.New("", around+"("+text+") end")); fault == nil && len(declared) > 0 {
		if block, ok := program.Body.(*syntax.Block); ok {
			return syntax.Erase(block.Body), nil
		}
	}
	return nil, err
}

// withCodeGenerated returns text with the code that each CS⟦S⟧, CA⟦a⟧ or CB⟦b⟧ in it stands for.
func withCodeGenerated(text string) string {
	before, rest, found := strings.Cut(strings.NewReplacer("[[", "⟦", "]]", "⟧").Replace(text), "⟦")
	inner, after, closed := strings.Cut(rest, "⟧")
	if !found || !closed || len(before) < len("CS") {
		return text
	}
	n, err := syntax.ParseExpr(source.New("", inner))
	if program, fault := syntax.Parse(source.New("", inner)); strings.HasSuffix(before, "CS") && fault == nil {
		n, err = program.Body, nil
	}
	if err != nil {
		return text
	}
	code, err := while.Compile(n)
	if err != nil {
		return text
	}
	return before[:len(before)-len("CS")] + syntax.AbbreviateCode(code, math.MaxInt) + withCodeGenerated(after)
}

// skeleton returns code without what people space, bracket and spell as they please.
func skeleton(code string) string {
	return strings.NewReplacer("(", "", ")", "", "¬", "not", "≤", "<=", "≥", ">=", "≠", "!=", "≔", ":=", "−", "-", "⋆", "*", "∧", "and").
		Replace(notation.Squeezed(code))
}

// spells reports whether p is text, or text with parts left out.
func (p *phrase) spells(text string) bool {
	if p.pieces == nil {
		return notation.Squeezed(p.text) == notation.Squeezed(text)
	}
	last := len(p.pieces) - 1
	rest, ok := strings.CutPrefix(skeleton(text), p.pieces[0])
	for _, piece := range p.pieces[1:last] {
		if ok {
			_, rest, ok = strings.Cut(rest, piece)
		}
	}
	return ok && strings.HasSuffix(rest, p.pieces[last])
}

// is reports whether p is a statement, however its sequences are bracketed.
func (p *phrase) is(stmt syntax.Stmt) bool {
	if p.stmt != nil {
		return same(p.stmt, stmt)
	}
	return p.spells(syntax.Format(stmt))
}

func (p *phrase) isCode(code syntax.Code) bool {
	text := syntax.AbbreviateCode(code, math.MaxInt)
	return p.spells(text) || p.code != nil && syntax.AbbreviateCode(p.code, math.MaxInt) == text
}

func same(a, b syntax.Node) bool {
	if _, isStmt := a.(syntax.Stmt); !isStmt {
		return syntax.Format(a) == syntax.Format(b)
	}
	_, aIsSeq := a.(*syntax.Seq)
	if bStmt, ok := b.(syntax.Stmt); ok && aIsSeq {
		return slices.EqualFunc(flatten(a.(syntax.Stmt)), flatten(bStmt), func(a, b syntax.Stmt) bool { return same(a, b) })
	}
	return reflect.TypeOf(a) == reflect.TypeOf(b) && slices.Equal(namesOf(a), namesOf(b)) && slices.EqualFunc(partsOf(a), partsOf(b), same)
}

func flatten(s syntax.Stmt) (stmts []syntax.Stmt) {
	seq, ok := s.(*syntax.Seq)
	if !ok {
		return []syntax.Stmt{s}
	}
	for _, part := range seq.Stmts {
		stmts = append(stmts, flatten(part)...)
	}
	return stmts
}

func partsOf(n syntax.Node) (parts []syntax.Node) {
	syntax.Inspect(n, func(part syntax.Node) bool {
		parts = append(parts, part)
		return len(parts) == 1
	})
	return parts[1:]
}

// namesOf returns what a statement has besides its parts.
func namesOf(n syntax.Node) (names []string) {
	switch s := n.(type) {
	case *syntax.Assign:
		return []string{s.Name}
	case *syntax.Handle:
		return []string{s.Exception}
	case *syntax.Raise:
		return []string{s.Exception}
	case *syntax.For:
		return []string{s.Name}
	case *syntax.Invoke:
		return []string{s.Name}
	case *syntax.Block:
		for _, x := range s.Vars {
			names = append(names, x.Name)
		}
		for _, p := range s.Procs {
			names = append(names, p.Name)
		}
	}
	return names
}

// begin returns the state that the derivation starts in, which is written as s.
func (c *checker) begin(s *notation.State) (while.State, error) {
	start := maps.Clone(s.Values)
	if c.base = s.Base; c.State != nil && (s.Base != "" || s.Partial) {
		start = maps.Clone(c.State)
		maps.Copy(start, s.Values)
	}
	if c.State != nil && differing(start, c.State, false) != "" {
		return nil, c.wrong(s.Pos, nil, "the derivation starts in %s, and should start in %s", showState(start), showState(c.State))
	}
	for _, config := range c.Configs {
		if name := config.State.Base; name != "" && name != c.base {
			return nil, c.File.Errorf(config.Start, "the state %s is never defined; add a line such as '%[1]s = [x ↦ 1]' or '%[1]s = %s[x ↦ 1]'", name, cmp.Or(c.base, "s0"))
		}
	}
	return start, nil
}

// checkKnown refuses a derivation that reads what its unknown start state gives a variable.
func (c *checker) checkKnown(start *notation.Config, unset []string) error {
	if c.base != "" && c.State == nil && len(unset) > 0 {
		return c.File.Errorf(start.Start, "%s is read, but nothing says what %s gives it; add a line such as '%[2]s = [%[1]s ↦ 1]'", unset[0], c.base)
	}
	return nil
}

// differs returns a variable on which a written state and a real one differ, or "".
func (c *checker) differs(written *notation.State, actual while.State) string {
	if written.Partial {
		actual = maps.Clone(actual)
		maps.DeleteFunc(actual, func(x string, _ *big.Int) bool { return written.Values[x] == nil })
	}
	return differing(c.valuesOf(written, nil), actual, written.Base != "" && c.State == nil)
}

// valuesOf returns all that a written state gives. If it leaves variables out, they are as in before.
func (c *checker) valuesOf(written *notation.State, before while.State) while.State {
	values := while.State{}
	if written.Partial {
		maps.Copy(values, before)
	} else if written.Base != "" {
		maps.Copy(values, c.State)
	}
	maps.Copy(values, written.Values)
	return values
}

// differing returns the first variable on which two states differ, or "". One that is not set is 0, unless it is unknown.
func differing(a, b while.State, unknown bool) (first string) {
	zero := new(big.Int)
	for _, s := range []while.State{a, b} {
		for x := range s {
			if (unknown && (a[x] == nil || b[x] == nil) || cmp.Or(a[x], zero).Cmp(cmp.Or(b[x], zero)) != 0) && (first == "" || x < first) {
				first = x
			}
		}
	}
	return first
}

// difference says how a written state differs from a real one, or returns "".
func (c *checker) difference(written *notation.State, actual while.State) string {
	switch x := c.differs(written, actual); {
	case x == "":
		return ""
	case actual[x] == nil:
		return fmt.Sprintf("%s should have no value of its own", x)
	case written.Values[x] == nil:
		return fmt.Sprintf("%s should be %v, and is left out", x, actual[x])
	default:
		return fmt.Sprintf("%s should be %v, not %v", x, actual[x], written.Values[x])
	}
}

func showState(s while.State) string {
	var bindings []string
	for _, x := range slices.Sorted(maps.Keys(s)) {
		bindings = append(bindings, fmt.Sprintf("%s ↦ %v", x, s[x]))
	}
	return "[" + strings.Join(bindings, ", ") + "]"
}

// shownCode is the most bytes of code in a message.
const shownCode = 400

func (c *checker) show(stmt syntax.Stmt, raised string, s while.State) string {
	state := showState(s)
	if c.base != "" && c.State == nil {
		state = strings.TrimSuffix(c.base+state, "[]")
	}
	switch {
	case raised != "":
		return "⟨raised " + raised + ", " + state + "⟩"
	case stmt == nil:
		return state
	}
	return "⟨" + syntax.Abbreviate(stmt, shownCode) + ", " + state + "⟩"
}

// ruleName returns "[if-tt]" or the like.
func ruleName(rule, truth string) string { return "[" + strings.TrimSuffix(rule+"-"+truth, "-") + "]" }

// misnamed returns a name that is given to a step and is none of its rules, or "".
func misnamed(step *notation.Step, rules []string, truth string) string {
	for _, name := range step.Rules {
		if !slices.ContainsFunc(rules, func(rule string) bool { return name.Names(rule, truth) }) {
			return "[" + name.String() + "]"
		}
	}
	return ""
}
