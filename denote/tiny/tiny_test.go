package tiny_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/denote/tiny"
	"denote/syntax/source"
	syntax "denote/syntax/tiny"
)

func parse(text string) *syntax.Program {
	program, err := syntax.Parse(source.New("t.tiny", text))
	if err != nil {
		panic(err)
	}
	return program
}

func inEachStyle(t *testing.T, test func(*testing.T, style.Name)) {
	for _, name := range []style.Name{style.CPS, style.BigStep} {
		t.Run(string(name), func(t *testing.T) { test(t, name) })
	}
}

const factorial = "r = 1\nwhile (n) { r = r * n; n = n - 1 }"

func ExampleRun() {
	result, err := tiny.Run(context.Background(), parse(factorial), tiny.Options{Style: style.CPS, State: tiny.State{"n": big.NewInt(30)}})
	fmt.Println(result.State["r"], err)
	// Output: 265252859812191058636308480000000 <nil>
}

func TestMeanings(t *testing.T) {
	inEachStyle(t, func(t *testing.T, name style.Name) {
		for text, want := range map[string]string{
			"":                     "map[]",
			"n = 30\n" + factorial: "map[n:0 r:265252859812191058636308480000000]",
			"a = -7 / 2; b = -7 % 2; c = 7 / -2; d = 7 % -2": "map[a:-4 b:1 c:-3 d:1]",
			"a = 1 < 1; b = 1 <= 1; c = 1 == 2; d = 0 < 1":   "map[a:0 b:1 c:0 d:1]",
			"times = *; x = times(2, 3); * = +; y = 2 * 3":   "map[x:6 y:5]",
			"x = 1; x = +":                                    "map[]",
			"+ = 3; x = (+) * 2":                              "map[+:3 x:6]",
			"n = -2; while (n) { n = n + 1 }":                 "map[n:0]",
			"f = +; n = 1; while (f(n, 1)) { f = - }; m = -n": "map[m:-1 n:1]",
			"while (0) { x = y }":                             "map[]",
			"x = y":                                           "t.tiny:1:5: the variable y is not bound",
			"x = f(y, 1)":                                     "t.tiny:1:5: the variable f is not bound",
			"x = 1 > 2":                                       "t.tiny:1:7: the operator > is not bound; Tiny starts with + - * / % < <= and ==",
			"f = 1; x = f(1, 2)":                              "t.tiny:1:12: f holds a number, so it cannot be applied",
			"f = +; x = f + 1":                                "t.tiny:1:12: f holds an operator, but a number is needed here",
			"while (*) { }":                                   "t.tiny:1:8: * holds an operator, but a number is needed here",
			"x = 1 % 0 + y":                                   "t.tiny:1:7: division by zero",
		} {
			result, err := tiny.Run(t.Context(), parse(text), tiny.Options{Style: name})
			got := fmt.Sprint(result.State)
			if err != nil {
				got = err.Error()
			}
			if got != want {
				t.Errorf("%q gives %s, want %s", text, got, want)
			}
		}
	})
}

func TestLimits(t *testing.T) {
	inEachStyle(t, func(t *testing.T, name style.Name) {
		for want, limits := range map[style.Resource]style.Limits{style.Steps: {MaxSteps: 1000}, style.Memory: {MaxMemory: 1 << 16}} {
			_, err := tiny.Run(t.Context(), parse("x = 2; while (1) { x = x * x }"), tiny.Options{Style: name, Limits: limits})
			if limit, ok := errors.AsType[*style.LimitError](err); !ok || limit.Resource != want {
				t.Errorf("got %v, want the %s limit", err, want)
			}
		}
	})
}

// heapWatcher notes the largest live heap among some of the times that a run looks at its context.
type heapWatcher struct {
	context.Context
	looks   int
	largest uint64
}

func (w *heapWatcher) Err() error {
	if w.looks++; w.looks%500 == 0 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		w.largest = max(w.largest, stats.HeapAlloc+stats.StackInuse)
	}
	return nil
}

func TestMillionTurnsInConstantMemory(t *testing.T) {
	inEachStyle(t, func(t *testing.T, name style.Name) {
		watcher := &heapWatcher{Context: t.Context()}
		result, err := tiny.Run(watcher, parse("i = 0; while (i < 1000000) { i = i + 1 }"), tiny.Options{Style: name})
		if err != nil || result.Steps != 2_000_002 || watcher.largest == 0 || watcher.largest > 4<<20 {
			t.Errorf("%d steps with %d bytes live: %v", result.Steps, watcher.largest, err)
		}
	})
}

func TestLongProgramsNeedNoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	program := parse("x = 0\n" + strings.Repeat("x = x + 1\n", 100_000) + "x = x" + strings.Repeat(" + 1", 100_000))
	inEachStyle(t, func(t *testing.T, name style.Name) {
		result, err := tiny.Run(t.Context(), program, tiny.Options{Style: name, Record: 100})
		if err != nil || result.State["x"].Int64() != 200_000 {
			t.Errorf("got %v, %v", result.State, err)
		}
	})
}

func TestDerivation(t *testing.T) {
	result, err := tiny.Run(t.Context(), parse("while (n) { n = n - 1 }"), tiny.Options{Style: style.BigStep, State: tiny.State{"n": big.NewInt(1)}, Record: 100})
	if err != nil {
		t.Fatal(err)
	}
	var shape func(*evidence.Node) string
	shape = func(n *evidence.Node) string {
		text := "(" + n.Rule + n.Result.String()
		for _, premise := range n.Premises {
			text += " " + shape(premise)
		}
		return text + ")"
	}
	want := "(cons ⇓ [n ↦ 0] (while-true ⇓ [n ↦ 0] (variable ⇓ 1) " +
		"(cons ⇓ [n ↦ 0] (assign ⇓ [n ↦ 0] (apply ⇓ 0 (variable ⇓ -) (variable ⇓ 1) (number ⇓ 1))) (nil ⇓ [n ↦ 0])) " +
		"(while-false ⇓ [n ↦ 0] (variable ⇓ 0))) (nil ⇓ [n ↦ 0]))"
	if got := shape(result.Evidence.(*evidence.Derivation).Roots[0]); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}
