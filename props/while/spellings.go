package while

import (
	"context"
	"fmt"
	"math/big"
	"reflect"
	"strings"

	"denote/denote/while"
	"denote/props/quick"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

// A spelled is a program, and its text in a random mixture of spellings.
type spelled struct {
	program *syntax.Program
	text    string
}

func spellingsSuite() quick.Suite {
	return quick.Suite{
		Name:  "roundtrip",
		About: "printing and then parsing is the identity, in every spelling",
		Property: quick.Property[spelled]{
			Generate: drawing(func(g generator) spelled {
				g.annotated, g.extended, g.choosing, g.parallel = g.chance(3), g.chance(2), true, true
				program := g.program()
				return spelled{program, spell(g, program)}
			}),
			Show: func(s spelled) string { return s.text },
			Check: func(_ context.Context, s spelled, _ *quick.Tally) error {
				for _, text := range []string{syntax.Print(s.program), s.text} {
					parsed, err := syntax.Parse(source.New("random.while", text))
					if err != nil {
						return fmt.Errorf("%w, in\n%s", err, text)
					}
					if !sameTree(reflect.ValueOf(parsed), reflect.ValueOf(s.program)) {
						return fmt.Errorf("the text\n%s\nis read as\n%s", text, syntax.Print(parsed))
					}
				}
				return nil
			},
		},
	}
}

func codeSuite() quick.Suite {
	return quick.Suite{
		Name:  "code",
		About: "printing and then parsing machine code is the identity",
		Property: quick.Property[trial]{
			Generate: drawing(func(g generator) trial {
				g.extended, g.choosing = true, true
				return trial{body: g.closed()}
			}),
			Show: trial.source,
			Check: func(_ context.Context, t trial, _ *quick.Tally) error {
				code, err := while.Compile(t.body)
				if err != nil {
					return err
				}
				parsed, err := syntax.ParseCode(source.New("random.am", syntax.PrintCode(code)))
				if err == nil && !sameTree(reflect.ValueOf(parsed), reflect.ValueOf(code)) {
					return fmt.Errorf("the code\n%s\nis read as\n%s", syntax.PrintCode(code), syntax.PrintCode(parsed))
				}
				return err
			},
		},
	}
}

// sameTree compares trees but for their positions, without the printer's help.
func sameTree(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return !a.IsValid() && !b.IsValid()
	}
	switch x := a.Interface().(type) {
	case syntax.At, *source.File:
		return true
	case big.Int:
		y := b.Interface().(big.Int)
		return x.Cmp(&y) == 0
	}
	same := true
	switch a.Kind() {
	case reflect.Pointer, reflect.Interface:
		return sameTree(a.Elem(), b.Elem())
	case reflect.Struct:
		for i := range a.NumField() {
			same = same && sameTree(a.Field(i), b.Field(i))
		}
	case reflect.Slice:
		same = a.Len() == b.Len()
		for i := range a.Len() {
			same = same && sameTree(a.Index(i), b.Index(i))
		}
	default:
		return a.Equal(b)
	}
	return same
}

// A speller writes a program as some course might. The closers hold for the
// whole file; every other choice is made anew each time.
type speller struct {
	generator
	loopCloser, ifCloser string
}

func spell(g generator, p *syntax.Program) string {
	closers := pick(g, [2]string{}, [2]string{"od", "fi"}, [2]string{"end", "end"},
		[2]string{"od", ""}, [2]string{"", "fi"}, [2]string{"od", "end"}, [2]string{"end", "fi"})
	if g.extended { // those are written as they are printed
		closers = [2]string{}
	}
	s := speller{g, closers[0], closers[1]}
	// The printer writes the functions and the triple round a statement that stands for the body.
	frame := *p
	frame.Body = &syntax.Raise{Exception: "body"}
	text := strings.Replace(syntax.Print(&frame), "raise body", s.sequence(p.Body), 1)
	return strings.ReplaceAll(text, "\n", pick(g, "\n", "\r\n", "\r"))
}

func (s speller) expr(n syntax.Node) string {
	words := strings.Fields(strings.NewReplacer("(", "( ", ")", " )").Replace(syntax.Format(n)))
	for i, word := range words {
		if i < 2 || words[i-2] != "let" {
			words[i] = s.word(word)
		}
	}
	return strings.Join(words, " ")
}

func (s speller) word(word string) string {
	for _, spellings := range [][]string{
		{"=", "=="}, {"*", "⋆"}, {"<=", "≤"}, {">=", "≥"}, {"!=", "≠", "<>"},
		{"not", "!", "¬", "~"}, {"and", "&&", "&", "∧"}, {"or", "||", "∨"}, {"=>", "⇒"},
	} {
		if spellings[0] == word {
			return pick(s.generator, spellings...)
		}
	}
	if n, ok := new(big.Int).SetString(word, 10); ok && n.Sign() > 0 && s.chance(4) {
		return "0b" + n.Text(2)
	}
	return word
}

// sequence writes a statement where ';' needs no brackets.
func (s speller) sequence(stmt syntax.Stmt) string {
	seq, ok := stmt.(*syntax.Seq)
	if !ok {
		return s.single(stmt)
	}
	text := s.single(seq.Stmts[0])
	for _, part := range seq.Stmts[1:] {
		text += pick(s.generator, "; ", "\n", ";\n", ";; ", " // ; od\n", "; # end\n", "; /* (\n*/") + s.single(part)
	}
	return text + pick(s.generator, "", ";")
}

func (s speller) grouped(stmt syntax.Stmt) string {
	return fmt.Sprintf(pick(s.generator, "(%s)", "begin %s end"), s.sequence(stmt))
}

func (s speller) single(stmt syntax.Stmt) string {
	switch stmt := stmt.(type) {
	case *syntax.Assign:
		return stmt.Name + pick(s.generator, " := ", " = ", ":=") + s.expr(stmt.Value)
	case *syntax.Seq:
		return s.grouped(stmt)
	case *syntax.If:
		return s.ifStmt(stmt)
	case *syntax.While:
		return s.whileStmt(stmt)
	case *syntax.Handle:
		return "begin " + s.sequence(stmt.Body) + " handle " + stmt.Exception + ": " + s.sequence(stmt.Handler) + " end"
	case *syntax.Skip, *syntax.Raise:
		return syntax.Format(stmt)
	case *syntax.Assert:
		return "{" + s.expr(stmt.Cond) + "}"
	}
	return "(" + syntax.Format(stmt) + ")"
}

func (s speller) ifStmt(stmt *syntax.If) string {
	_, skips := stmt.Else.(*syntax.Skip)
	otherwise := func(branch string) string {
		if skips && s.chance(2) {
			return ""
		}
		return " else " + branch
	}
	cond := s.expr(stmt.Cond)
	switch {
	case s.chance(4): // in parentheses, or it could take the else of an if around it
		return "(if (" + cond + ") { " + s.sequence(stmt.Then) + " }" + otherwise("{ "+s.sequence(stmt.Else)+" }") + ")"
	case s.ifCloser != "":
		return "if " + cond + " then " + s.sequence(stmt.Then) + otherwise(s.sequence(stmt.Else)) + " " + s.ifCloser
	}
	return "(if " + cond + " then " + s.single(stmt.Then) + otherwise(s.single(stmt.Else)) + ")"
}

// repeatsTest reports whether a loop's invariant, if it opened the body, might be read as a step of an outline.
func repeatsTest(loop *syntax.While) bool {
	const whole = 1 << 20
	return strings.Contains(syntax.Abbreviate(loop.Invariant, whole), syntax.Abbreviate(loop.Cond, whole))
}

func (s speller) whileStmt(stmt *syntax.While) string {
	head, afterDo := "while ("+s.expr(stmt.Cond)+")", ""
	braces := s.chance(4)
	if stmt.Invariant != nil && (braces || s.chance(2) || repeatsTest(stmt)) {
		head += " invariant " + s.expr(stmt.Invariant)
	} else if stmt.Invariant != nil {
		afterDo = "{" + s.expr(stmt.Invariant) + "} "
	}
	if stmt.Variant != nil {
		head += " variant " + s.expr(stmt.Variant)
	}
	switch {
	case braces:
		return head + " { " + s.sequence(stmt.Body) + " }"
	case s.loopCloser != "":
		return head + " do " + afterDo + s.sequence(stmt.Body) + " " + s.loopCloser
	}
	return head + " do " + afterDo + s.single(stmt.Body)
}
