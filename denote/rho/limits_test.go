package rho_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"strings"
	"testing"
	"time"

	"denote/denote/rho"
	"denote/denote/style"
)

const countDown = "fn down(n) do if n == 0 then 0 else 1 + down(n - 1) end;"

func TestDepthAndSize(t *testing.T) {
	expect(t, [][2]string{
		{countDown + "down(199_999)", "199999"},
		{countDown + "try do down(200_000) end catch StackOverflow do down(3) end", "3"},
		{`"ab" * ((1 << 30) + 1)`, "SizeError"},
		{`str(range(0, 1 << 40))`, "SizeError"},
		{"1 << (1 << 40)", "SizeError"},
		{"let x = [1]; while true do x = x + x end", "SizeError"},
	})
}

func TestLengthIsNotDepth(t *testing.T) {
	defer debug.SetMaxStack(debug.SetMaxStack(4 << 20))
	const n = 100_000
	var names strings.Builder
	for i := range n {
		fmt.Fprintf(&names, "let x%d = len([]) + %[1]d\n", i)
	}
	expect(t, [][2]string{
		{"0" + strings.Repeat(" + 1", n), "100000"},
		{strings.Repeat("-", n) + "1", "1"},
		{"fn f() do [f] end; f" + strings.Repeat("()[0]", n), "<fn f>"},
		{"len([" + strings.Repeat("1, ", n) + "])", "100000"},
		{"match 1 " + strings.Repeat("case 0 => 0 ", n) + "case _ => 2 end", "2"},
		{names.String() + "x7 + x99999", "100006"},
		{"let a = []; let b = []; for i in range(0, 100_000) do a = [a]; b = [b] end; [a == b, len(str(a))]", "[true, 200002]"},
	})
}

func TestLoopsRunInConstantMemory(t *testing.T) {
	p := parse(t, `let sum = 0
		for i in range(0, 1_000_000) do let j = i; sum = sum + j end
		while sum > 499_999_400_000 do sum = try (fn (n) do throw n end)(1) else sum - 1 end
		sum`)
	inBothStyles(t, func(t *testing.T, name style.Name) {
		result, err := rho.Run(t.Context(), p, rho.Options{Style: name, Limits: style.Limits{MaxMemory: 2 << 20}})
		if result.Value != "499999400000" {
			t.Errorf("got %s, %v", result.Value, err)
		}
	})
}

func TestLimitsHoldInsidePrimitivesAndCannotBeCaught(t *testing.T) {
	const shared = "fn big() do let x = [1]; for i in range(0, 99) do x = [x, x] end; x end;"
	endless := []string{
		"while true do end", "print(range(0, 1 << 60))", "range(0, 1 << 60) == range(0, 1 << 60)",
		shared + "big() == big()", `join([""] * (1 << 60), "")`, "let x = 3; while true do x = x * x end",
	}
	growing := []string{
		`let s = "a"; while true do s = s + s end`, "let x = []; while true do x = [x] end", `"a" * (1 << 30)`,
		"1 << (1 << 33)", shared + "str(big())", `split("a" * 1_000_000, "")`, countDown + "down(150_000)",
	}
	inBothStyles(t, func(t *testing.T, name style.Name) {
		check := func(text string, want style.Resource, o rho.Options, timeout time.Duration) {
			ctx, cancel := context.WithTimeout(t.Context(), timeout)
			defer cancel()
			o.Style = name
			_, err := rho.Run(ctx, parse(t, "try do "+text+" end catch _ do end"), o)
			if limit, ok := errors.AsType[*style.LimitError](err); !ok || limit.Resource != want {
				t.Errorf("%s: got %v, want the %s limit", text, err, want)
			}
		}
		for _, text := range growing {
			check(text, style.Memory, rho.Options{Limits: style.Limits{MaxMemory: 4 << 20}}, time.Minute)
		}
		for _, text := range append(endless, "str(1 << 8_000_000)") {
			check(text, style.Steps, rho.Options{Limits: style.Limits{MaxSteps: 20_000}}, time.Minute)
		}
		silent, keyboard := io.Pipe()
		defer keyboard.Close()
		for _, text := range append(endless, "readLine()") {
			check(text, style.Time, rho.Options{Stdin: silent}, 20*time.Millisecond)
		}
	})
}

// BenchmarkStepAtDepth runs one loop inside shallow and deep contexts: ns/step should not differ.
func BenchmarkStepAtDepth(b *testing.B) {
	for _, name := range []style.Name{style.CPS, style.SmallStep} {
		for _, depth := range []int{1, 50_000} {
			p := parse(b, fmt.Sprintf(`fn spin() do for i in range(0, 500_000) do skip end; 0 end
				fn down(n) do if n == 0 then spin() else 1 + down(n - 1) end; down(%d)`, depth))
			b.Run(fmt.Sprint(name, "/", depth), func(b *testing.B) {
				var steps int64
				for b.Loop() {
					result, err := rho.Run(b.Context(), p, rho.Options{Style: name})
					if err != nil {
						b.Fatal(err)
					}
					steps += result.Steps
				}
				b.ReportMetric(float64(b.Elapsed())/float64(steps), "ns/step")
			})
		}
	}
}
