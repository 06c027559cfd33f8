package tiny_test

import (
	"fmt"
	"strings"
	"testing"

	"denote/syntax/source"
	"denote/syntax/tiny"
)

func TestRacketTerms(t *testing.T) {
	const x, down = "(e:variable 'x)", "(i:assign (e:variable 'x) (e:binop (e:variable '-) (e:variable 'x) (e:number 1)))"
	for text, want := range map[string]string{
		"#lang racket\n(require \"tiny.rkt\")\n; x = -4\n(define p (list (i:assign " + x + " (e:number -4))))": "x = -4\n",
		"(cons [i:while " + x + " (list " + down + ")] '()) #| done |#":                                        "while (x) {\n  x = x - 1\n}\n",

		"(list\n  x = 1)":                         "t:2:3: expected an instruction, found 'x'; a comment starts with ';'",
		"(list\n  y = 1 " + down + ")":            "t:2:3: expected an instruction, found 'y'",
		"(list (i:assign 'x (e:number 1)))":       "t:1:17: expected (e:variable 'x)",
		"(list (i:assign " + x + " 1))":           "t:1:33: expected (e:number n)",
		"(i:assign " + x + " (e:number 1.5))":     "t:1:37: a numeral is a whole number",
		"(list (i:while " + x + " (list)":         "t:1:7: this bracket is never closed",
		"(list))":                                 "t:1:7: this ')' closes nothing",
		"(i:assign (e:variable ’x) (e:number 1))": "t:1:23: a curly quote",
		strings.Repeat("(", 5000):                 "t:1:1002: the program is nested more than 1000",
	} {
		program, err := tiny.Parse(source.New("t", text))
		if err == nil && program.String() != want || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.80s\n got %v, %v\nwant %s", text, program, err, want)
		}
	}
}

func TestSlipsInARacketTermGetWarnings(t *testing.T) {
	program, err := tiny.Parse(source.New("t", "(list\n  x = 1\n  (i:assign (e:variable 'x) (e:number 1)) ; )"))
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(program.Warnings)
	if program.String() != "x = 1\n" || !strings.Contains(got, "t:1:1: this bracket is never closed") || !strings.Contains(got, "t:2:3: this repeats") {
		t.Errorf("got %q, with %s", program, got)
	}
}
