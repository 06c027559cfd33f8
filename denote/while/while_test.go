package while_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
	"testing"
	"time"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/denote/while"
	"denote/syntax/source"
	syntax "denote/syntax/while"
)

var styles = []style.Name{style.CPS, style.BigStep, style.SmallStep, style.Machine, style.Direct}

func parse(t testing.TB, text string) *syntax.Program {
	t.Helper()
	program, err := syntax.Parse(source.New("t.while", text))
	if err != nil {
		t.Fatal(err)
	}
	return program
}

// check runs text in every style. want is the final state, and then the error if there is one.
func check(t *testing.T, text string, limits style.Limits, want string) {
	t.Helper()
	program := parse(t, text)
	for _, name := range styles {
		result, err := while.Run(t.Context(), program, while.Options{Style: name, Limits: limits})
		got := strings.TrimPrefix(fmt.Sprint(result.State), "map")
		if err != nil {
			got += " " + err.Error()
		}
		if got != want {
			t.Errorf("%.100s in %s\n got %.200s\nwant %s", text, name, got, want)
		}
	}
}

func TestMeanings(t *testing.T) {
	for text, want := range map[string]string{
		"x := 30; y := 1; while not (x = 1) do (y := y * x; x := x - 1)": "[x:1 y:265252859812191058636308480000000]",

		"a := -7 / 2; b := -7 % 2; c := 7 / -2; d := -7 / -2; e := -7 % -2": "[a:-4 b:1 c:-3 d:4 e:1]",
		"x := 9223372036854775807; y := 0; y := x + 1; x := y - 1":          "[x:9223372036854775807 y:9223372036854775808]",
		"x := 10 - 3 - 2 * 2; y := never + 1":                               "[x:3 y:1]",
		"x := 1; y := (let x = x + 1 in let y = x * x in y - x) + x":        "[x:1 y:3]",
		"{x = 5} x := 1; {false} while x < 3 invariant false do x := x + 1": "[x:3]",

		"x := 1; raise e; x := 2":                                    "[x:1] uncaught exception e",
		"if true or 1 / 0 = 1 then x := 1":                           "[] uncaught exception div_by_zero",
		"if false and 1 % 0 = 1 then x := 1":                         "[] uncaught exception div_by_zero",
		"x := let unused = 1 / 0 in 1":                               "[] uncaught exception div_by_zero",
		"begin x := 1 + 1 / 0 handle div_by_zero: x := 2 end":        "[x:2]",
		"begin raise e handle e: x := 1; raise e end":                "[x:1] uncaught exception e",
		"begin skip handle e: x := 1 end; raise e":                   "[] uncaught exception e",
		"raise e; begin skip handle e: x := 1 end":                   "[] uncaught exception e",
		"begin while true do raise e handle e: x := 1 end; y := 2":   "[x:1 y:2]",
		"while x < 3 do begin raise e handle e: x := x + 1 end; y=x": "[x:3 y:3]",
	} {
		check(t, text, style.Limits{}, want)
	}
}

// The styles share the reduction of six relations to two, so their agreement does not test it.
func TestRelations(t *testing.T) {
	for op, want := range map[string]int{"<": 100, "<=": 110, "=": 10, "!=": 101, ">=": 11, ">": 1} {
		text := fmt.Sprintf("r := 0; if 1 %s 2 then r := 100; if 2 %[1]s 2 then r := r + 10; if 1 + 2 %[1]s 2 then r := r + 1", op)
		check(t, text, style.Limits{}, fmt.Sprintf("[r:%d]", want))
	}
}

func TestStepLimitIsExactAndCannotBeCaught(t *testing.T) {
	const text = "x := 0; begin while x < 2 do x := x + 1 handle div_by_zero: x := 9 end"
	check(t, text, style.Limits{MaxSteps: 6}, "[x:2]")
	check(t, text, style.Limits{MaxSteps: 5}, "[x:2] step limit of 5 reached")
	check(t, text, style.Limits{MaxSteps: 4}, "[x:1] step limit of 4 reached")
}

func TestLimitsHoldAsIntegersGrow(t *testing.T) {
	program := parse(t, "x := 3; while true do x := x * x")
	for _, name := range styles {
		for resource, limits := range map[style.Resource]style.Limits{
			style.Steps: {MaxSteps: 10_000}, style.Memory: {MaxMemory: 1 << 20}, style.Time: {},
		} {
			patience := time.Minute
			if resource == style.Time {
				patience = 10 * time.Millisecond
			}
			ctx, cancel := context.WithTimeout(t.Context(), patience)
			_, err := while.Run(ctx, program, while.Options{Style: name, Limits: limits})
			cancel()
			if limit, ok := errors.AsType[*style.LimitError](err); !ok || limit.Resource != resource {
				t.Errorf("%s: want the %s limit, got %v", name, resource, err)
			}
		}
	}
}

func TestLongProgramsNeedNoStack(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(1 << 20))
	const n = 100_000
	check(t, strings.Repeat("x := x + 1\n", n), style.Limits{}, "[x:100000]")
	check(t, "x := 0"+strings.Repeat(" + 3 - 2", n/2), style.Limits{}, "[x:50000]")
	check(t, "if false"+strings.Repeat(" or 1 = 2", n)+" or true then x := 1", style.Limits{}, "[x:1]")
}

// A sampler is a context that weighs the heap now and then as a run polls it.
type sampler struct {
	context.Context
	polls int
	heaps []int64
}

func (s *sampler) Err() error {
	if s.polls++; s.polls%1000 == 1 {
		runtime.GC()
		var stats runtime.MemStats
		runtime.ReadMemStats(&stats)
		s.heaps = append(s.heaps, int64(stats.HeapAlloc+stats.StackInuse))
	}
	return nil
}

func TestAMillionTurnsTakeConstantMemory(t *testing.T) {
	program := parse(t, "while i < 1000000 do begin i := i + 1; raise e handle e: skip end")
	for _, name := range styles {
		ctx := &sampler{Context: t.Context()}
		result, err := while.Run(ctx, program, while.Options{Style: name, Watch: true})
		if err != nil || result.Steps != 4_000_001 || len(ctx.heaps) < 3 {
			t.Fatalf("%s: %v after %d steps and %d samples", name, err, result.Steps, len(ctx.heaps))
		}
		if grown := ctx.heaps[len(ctx.heaps)-1] - ctx.heaps[0]; grown > 500_000 {
			t.Errorf("%s: memory grew by %d bytes", name, grown)
		}
	}
}

func TestContinuationsKeepSmallIntegersUnboxed(t *testing.T) {
	program := parse(t, "while i < n and true do (s := (s + i * i) % 1000003; i := i + 1)")
	allocations := func(n int64) float64 {
		return testing.AllocsPerRun(3, func() {
			if _, err := while.Run(t.Context(), program, while.Options{Style: style.CPS, State: while.State{"n": big.NewInt(n)}}); err != nil {
				t.Fatal(err)
			}
		})
	}
	if few, many := allocations(10), allocations(10_000); many > few+10 {
		t.Errorf("%v allocations for 10 turns, but %v for 10,000", few, many)
	}
}

func TestConcurrentRunsOfOneProgram(t *testing.T) {
	program := parse(t, "while i < 500 do i := let j = i in j + 1")
	var runs sync.WaitGroup
	for _, name := range append(styles, styles...) {
		runs.Go(func() {
			if result, err := while.Run(t.Context(), program, while.Options{Style: name, Record: 50}); err != nil || result.State["i"].Int64() != 500 {
				t.Errorf("%s: %v, %v", name, result.State, err)
			}
		})
	}
	runs.Wait()
}

func explain(t *testing.T, name style.Name, text string, initial while.State) evidence.Evidence {
	t.Helper()
	result, err := while.Run(t.Context(), parse(t, text), while.Options{Style: name, State: initial, Record: 100})
	if err != nil {
		t.Fatal(err)
	}
	return result.Evidence
}

func TestTheTreeOfTheSwap(t *testing.T) {
	initial := while.State{"x": big.NewInt(5), "y": big.NewInt(7), "z": big.NewInt(0)}
	var got strings.Builder
	var write func([]*evidence.Node, string)
	write = func(nodes []*evidence.Node, indent string) {
		for _, n := range nodes {
			fmt.Fprintf(&got, "\n%s[%s] %s%s", indent, n.Rule, n.Subject, n.Result)
			write(n.Premises, indent+"  ")
		}
	}
	write(explain(t, style.BigStep, "z := x; x := y; y := z", initial).(*evidence.Derivation).Roots, "")
	want := `
[composition] ⟨z := x; x := y; y := z, [x ↦ 5, y ↦ 7, z ↦ 0]⟩ → [x ↦ 7, y ↦ 5, z ↦ 5]
  [composition] ⟨z := x; x := y, [x ↦ 5, y ↦ 7, z ↦ 0]⟩ → [x ↦ 7, y ↦ 7, z ↦ 5]
    [assignment] ⟨z := x, [x ↦ 5, y ↦ 7, z ↦ 0]⟩ → [x ↦ 5, y ↦ 7, z ↦ 5]
    [assignment] ⟨x := y, [x ↦ 5, y ↦ 7, z ↦ 5]⟩ → [x ↦ 7, y ↦ 7, z ↦ 5]
  [assignment] ⟨y := z, [x ↦ 7, y ↦ 7, z ↦ 5]⟩ → [x ↦ 7, y ↦ 5, z ↦ 5]`
	if got.String() != want {
		t.Errorf("got%s\nwant%s", &got, want)
	}
}

func TestSequences(t *testing.T) {
	for name, want := range map[style.Name]string{
		style.SmallStep: `
[] ⟨while false do skip; x := 1, []⟩
[composition while] ⟨if false then (skip; while false do skip) else skip; x := 1, []⟩
[composition if] ⟨skip; x := 1, []⟩
[composition skip] ⟨x := 1, []⟩
[assignment] ⟨[x ↦ 1]⟩`,
		style.Machine: `
[] ⟨LOOP(FALSE, NOOP) : PUSH-1 : STORE-x, ε, []⟩
[LOOP] ⟨FALSE : BRANCH(NOOP : LOOP(FALSE, NOOP), NOOP) : PUSH-1 : STORE-x, ε, []⟩
[FALSE] ⟨BRANCH(NOOP : LOOP(FALSE, NOOP), NOOP) : PUSH-1 : STORE-x, ff, []⟩
[BRANCH] ⟨NOOP : PUSH-1 : STORE-x, ε, []⟩
[NOOP] ⟨PUSH-1 : STORE-x, ε, []⟩
[PUSH] ⟨STORE-x, 1, []⟩
[STORE] ⟨ε, ε, [x ↦ 1]⟩`,
	} {
		var got strings.Builder
		for _, step := range explain(t, name, "while false do skip; x := 1", nil).(*evidence.Sequence).Steps {
			fmt.Fprintf(&got, "\n%v %s", step.Rules, evidence.Config(step.Config...))
		}
		if got.String() != want {
			t.Errorf("%s: got%s\nwant%s", name, &got, want)
		}
	}
}

func TestTraceShowsStatementsAsWritten(t *testing.T) {
	var got []string
	const text = "begin if true then x := let y = 0 in 1 / y handle div_by_zero: skip end"
	for _, transfer := range explain(t, style.CPS, text, nil).(*evidence.Trace).Transfers {
		got = append(got, fmt.Sprintf("%s: %s(%s)", transfer.Statement, transfer.Took, transfer.Detail))
	}
	if want := "if true: next(true), x := let y = 0 in 1 / y: handler(div_by_zero), skip: next()"; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %s", got, want)
	}
}

func TestMachineCode(t *testing.T) {
	for text, want := range map[string]string{
		"PUSH-1 : PUSH - 5 : SUB : push -2; PUSH--3\nLEQ": "[tt 4] <nil>",
		"TRUE : BRANCH(ε, NOOP) : PUSH 0b11":              "[3] <nil>",
		"TRY-e(PUSH-1 : RAISE-e, PUSH-2) : PICK-0":        "[2 2] <nil>",
		"PUSH-1 : TRUE : ADD":                             "ADD needs two integers on the stack, in ⟨ADD, tt : 1, []⟩",
		"PUSH-1 : BRANCH(NOOP, NOOP)":                     "BRANCH needs a truth value",
		"STORE-x":                                         "STORE-x needs an integer",
		"TRUE : AND":                                      "AND needs two truth values",
		"TRUE : SLIDE":                                    "SLIDE needs two items",
		"TRUE : PICK-1":                                   "PICK-1 needs more items",
		"LOOP(TRUE, PUSH-1)":                              "memory limit",
		"PUSH-1 : JUMP-3":                                 "1:10: the machine has no instruction 'JUMP'",
		"LOOP(TRUE)":                                      "1:10: expected ','",
		"PUSH-x":                                          "1:6: expected a numeral",
	} {
		var result while.Result
		code, err := syntax.ParseCode(source.New("t.am", text))
		if err == nil {
			result, err = while.Execute(t.Context(), code, while.Options{Limits: style.Limits{MaxMemory: 1 << 20}})
		}
		if got := fmt.Sprint(result.Stack, err); !strings.Contains(got, want) {
			t.Errorf("%s\n got %s\nwant %s", text, got, want)
		}
	}
}

func FuzzMachine(f *testing.F) {
	f.Add("PUSH-1 : STORE-p : LOOP(FETCH-n : PUSH-1 : LEQ, PUSH--2 : PICK-0 : MULT : STORE-n)")
	f.Add("TRY-e(TRUE : NEG : BRANCH(ε, RAISE-e), PUSH-0 : PUSH-1 : DIV : SLIDE)")
	f.Fuzz(func(t *testing.T, text string) {
		code, err := syntax.ParseCode(source.New("t.am", text))
		if err != nil {
			return
		}
		printed := syntax.PrintCode(code)
		if again, err := syntax.ParseCode(source.New("t.am", printed)); err != nil || syntax.PrintCode(again) != printed {
			t.Fatalf("%s is not read back: %v", printed, err)
		}
		if result, _ := while.Execute(t.Context(), code, while.Options{Limits: style.Limits{MaxSteps: 200}, Record: 20}); result.Steps > 200 {
			t.Fatalf("took %d steps", result.Steps)
		}
	})
}

func BenchmarkCount(b *testing.B) {
	program := parse(b, "i := 0; sum := 0; while i < 1000000 do (sum := sum + i; i := i + 1)")
	for _, name := range styles {
		b.Run(string(name), func(b *testing.B) {
			for b.Loop() {
				if _, err := while.Run(b.Context(), program, while.Options{Style: name}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
