package notation

import (
	"maps"
	"math/big"
	"slices"
	"strings"
	"unicode/utf8"

	"denote/syntax/source"
	"denote/syntax/while"
)

// A written is the text of a state, and its place.
type written struct {
	text string
	pos  source.Pos
}

// definitions give names to states and to code. They hold throughout a derivation.
type definitions struct {
	file          *source.File
	states        map[string]written
	points        map[string][]string // "x = 3", from "s x = 3"
	abbreviations map[string]string
	claims        [][2]written // the equations that define nothing
	resolved      map[string]*State
}

func newDefinitions(file *source.File) *definitions {
	return &definitions{
		file: file, states: map[string]written{}, points: map[string][]string{},
		abbreviations: map[string]string{}, resolved: map[string]*State{},
	}
}

// equate lets an equation define the side that is a new name, if one is.
func (d *definitions) equate(left, right written) {
	for _, sides := range [][2]written{{left, right}, {right, left}} {
		name := sides[0].text
		if _, defined := d.states[name]; !defined && the().name.FindString(name) == name && the().name.FindString(sides[1].text) != name {
			d.states[name] = sides[1]
			return
		}
	}
	d.claims = append(d.claims, [2]written{left, right})
}

// areBindings reports whether text can stand between the brackets of a state.
func areBindings(text string) bool {
	first, _, _ := strings.Cut(text, ",")
	_, _, ok := binding(first)
	return ok || isEllipsis(first) || strings.TrimSpace(text) == ""
}

func isEllipsis(text string) bool { return Squeezed(text) == "…" || Squeezed(text) == "..." }

// binding splits "x ↦ 1", in any of its spellings, or "1/x".
func binding(text string) (name, value string, ok bool) {
	if m := the().binding.FindStringSubmatch(text); m != nil {
		return m[1], m[2], true
	}
	value, name, _ = strings.Cut(text, "/")
	name = strings.TrimSpace(name)
	return name, value, while.IsName(name) && the().value.MatchString(value)
}

// state returns what the text of a state stands for.
func (d *definitions) state(w written) (*State, error) {
	name := the().name.FindString(w.text)
	s := &State{Pos: w.pos, Values: map[string]*big.Int{}}
	if name != "" {
		base, err := d.named(name, w.pos)
		if err != nil {
			return nil, err
		}
		s.Base, s.Partial = base.Base, base.Partial
		maps.Copy(s.Values, base.Values)
	}
	for brackets := range strings.FieldsFuncSeq(w.text[len(name):], func(r rune) bool { return strings.ContainsRune("[]{}∅", r) }) {
		var set []string
		for part := range strings.SplitSeq(brackets, ",") {
			x, text, ok := binding(part)
			n := constant(text)
			switch {
			case isEllipsis(part):
				s.Partial = true
			case strings.TrimSpace(part) == "":
			case !ok || n == nil:
				return nil, d.file.Errorf(w.pos, "%.60q does not give a variable an integer, as 'x ↦ 1' or 'x -> 1' does", oneLine(part))
			case slices.Contains(set, x):
				return nil, d.file.Errorf(w.pos, "this state gives %s two values", x)
			default:
				s.Values[x], set = n, append(set, x)
			}
		}
	}
	return s, nil
}

func (d *definitions) named(name string, at source.Pos) (*State, error) {
	const mostNames = 10_000
	if s, started := d.resolved[name]; s != nil {
		return s, nil
	} else if started {
		return nil, d.file.Errorf(at, "the state %s is defined in terms of itself", name)
	} else if len(d.resolved) > mostNames {
		return nil, d.file.Errorf(at, "there are more than %d names of states", mostNames)
	}
	d.resolved[name] = nil
	definition, defined := d.states[name]
	if !defined {
		definition = written{"[" + strings.Join(d.points[name], "][") + "]", at}
	}
	s, err := d.state(definition)
	if err == nil && !defined {
		s.Base = name
	}
	d.resolved[name] = s
	return s, err
}

// constant returns the value of a numeral, or of sums and products of them, or else nil.
func constant(text string) *big.Int {
	if n, ok := new(big.Int).SetString(valueOf(text), 10); ok {
		return n
	}
	a, err := while.ParseAexp(source.New("", text))
	if err != nil {
		return nil
	}
	return valueOfConstant(a)
}

func valueOfConstant(a while.Aexp) *big.Int {
	switch a := a.(type) {
	case *while.Num:
		return a.Value
	case *while.Neg:
		return valueOfConstant(&while.Arith{Op: while.Sub, Left: &while.Num{Value: new(big.Int)}, Right: a.Operand})
	case *while.Arith:
		n, left, right := new(big.Int), valueOfConstant(a.Left), valueOfConstant(a.Right)
		operation := map[while.ArithOp]func(a, b *big.Int) *big.Int{while.Add: n.Add, while.Sub: n.Sub, while.Mul: n.Mul}[a.Op]
		if left != nil && right != nil && operation != nil {
			return operation(left, right)
		}
	}
	return nil
}

// code returns text on one line, with its abbreviations written out.
func (d *definitions) code(text string, at source.Pos) (string, error) {
	for range len(d.abbreviations) + 1 {
		var b strings.Builder
		for rest := text; rest != ""; {
			_, size := utf8.DecodeRuneInString(rest)
			word := rest[:max(size, len(the().name.FindString(rest)))]
			rest = rest[len(word):]
			switch definition, ok := d.abbreviations[word]; {
			case !ok, strings.HasPrefix(strings.TrimLeft(rest, " "), ":="), strings.HasSuffix(b.String(), "-"):
				b.WriteString(word)
			case isMachineCode(definition):
				b.WriteString(definition)
			default:
				b.WriteString("(" + definition + ")")
			}
			if b.Len() > longest {
				return "", d.file.Errorf(at, "written out, this code is longer than %d bytes", longest)
			}
		}
		if b.String() == text {
			return oneLine(text), nil
		}
		text = b.String()
	}
	return "", d.file.Errorf(at, "an abbreviation here is defined in terms of itself")
}

func isMachineCode(text string) bool {
	_, err := while.ParseCode(source.New("", text))
	return strings.HasPrefix(text, "CS") || err == nil || the().opcode.MatchString(text)
}

// complete fills in c from its text.
func (d *definitions) complete(c *Config, machine bool) (err error) {
	if c.State, err = d.state(written{c.rawState, c.Start}); err != nil {
		return err
	}
	code := c.rawCode
	if words := strings.Fields(code); len(words) == 2 && words[0] == "raised" {
		c.Raised = words[1]
		return nil
	}
	if comma := strings.LastIndexByte(code, ','); machine && comma >= 0 {
		c.Machine, code = true, code[:comma]
		for value := range strings.SplitSeq(c.rawCode[comma+1:], ":") {
			if !isEmpty(value) {
				c.Stack = append(c.Stack, valueOf(strings.Trim(oneLine(value), "()")))
			}
		}
	} else if machine && code != "" {
		return d.file.Errorf(c.Start, "a configuration of the machine has code, a stack and a state, as in ⟨PUSH-1 : STORE-x, ε, s⟩")
	}
	if !isEmpty(code) {
		c.Code, err = d.code(code, c.Start)
	}
	return err
}

func isEmpty(text string) bool {
	return slices.Contains([]string{"", "ε", "ϵ", "[]", "eps", "epsilon", "empty", "nil"}, Squeezed(text))
}
