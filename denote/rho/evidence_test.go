package rho_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"denote/denote/evidence"
	"denote/denote/rho"
	"denote/denote/style"
)

func TestSequence(t *testing.T) {
	p := parse(t, "fn f(n) do return -n end\nwhile true do const y = f(1); break end")
	result, err := rho.Run(t.Context(), p, rho.Options{Style: style.SmallStep, Record: 100})
	if err != nil {
		t.Fatal(err)
	}
	const loop = "; while true do const y = f(1); break end"
	const inCall = "ST-SEQSTEP ST-SEQSTEP ST-CONSTSTEP "
	want := []string{
		"ST-FNDEF | fn f(n) do return -n end | [f ↦ ℓ1] | " + loop[2:],
		"ST-WHILE | " + loop[2:] + " | [f ↦ ℓ1] | if true do (const y = f(1); break)" + loop + " else skip end",
		"ST-IFTRUE | " + loop[2:] + " | [f ↦ ℓ1] | (const y = f(1); break)" + loop,
		inCall + "E-APPSTEP E-VAR | f | [f ↦ ℓ1] | (const y = f(1); break)" + loop,
		inCall + "E-APP | f(1) | [f ↦ ℓ1, n ↦ ℓ2] | (const y = f{return -n}; break)" + loop,
		inCall + "E-APPBODY ST-RETURNSTEP E-UNARYOPSTEP E-VAR | n | [f ↦ ℓ1, n ↦ ℓ2] | (const y = f{return -1}; break)" + loop,
		inCall + "E-APPBODY ST-RETURNSTEP E-UNARYOP | -n | [f ↦ ℓ1, n ↦ ℓ2] | (const y = f{return -1}; break)" + loop,
		inCall + "ST-RETURN | f(1) | [f ↦ ℓ1] | (const y = -1; break)" + loop,
		"ST-SEQSTEP ST-CONST | const y = f(1) | [f ↦ ℓ1, y ↦ ℓ3] | (break)" + loop,
		"ST-BREAK | " + loop[2:] + " | [f ↦ ℓ1] | skip",
	}
	steps := result.Evidence.(*evidence.Sequence).Steps
	var got []string
	for _, s := range steps[1:] {
		got = append(got, fmt.Sprintf("%s | %s | %s | %s", strings.Join(s.Rules, " "), p.File.Text[s.Span.Start:s.Span.End], s.Config[0].Text, s.Config[3].Text))
	}
	if !slices.Equal(got, want) {
		t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
	last := steps[len(steps)-1].Config
	if last[1].Text != "[ℓ1 ↦ <fn f>, ℓ2 ↦ 1, ℓ3 ↦ -1]" || last[2].Text != "[ℓ1 ↦ const, ℓ2 ↦ var, ℓ3 ↦ const]" {
		t.Errorf("σ and μ end as %s and %s", last[1].Text, last[2].Text)
	}
}

func TestDeepConfigurationsShowTheirFocus(t *testing.T) {
	result, _ := rho.Run(t.Context(), parse(t, countDown+"down(500)"), rho.Options{Style: style.SmallStep, Record: 10_000})
	for _, s := range result.Evidence.(*evidence.Sequence).Steps[1:] {
		if s.Rules[len(s.Rules)-1] == "E-APP" && !strings.Contains(s.Config[3].Text, "down{if n == 0") || len(s.Config[1].Text) > 400 {
			t.Fatalf("step %d is %v", s.Number, s.Config)
		}
	}
}

func TestTrace(t *testing.T) {
	p := parse(t, "fn f(n) do if n > 0 do return n end; throw n end\nfor i in [1, 0] do try do f(i) end catch Int do break end end")
	result, err := rho.Run(t.Context(), p, rho.Options{Record: 100})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, tr := range result.Evidence.(*evidence.Trace).Transfers {
		got = append(got, strings.TrimSpace(fmt.Sprintf("%d %.6s: %s %s", tr.Depth, p.File.Text[tr.Span.Start:tr.Span.End], tr.Took, tr.Detail)))
	}
	want := []string{
		"0 fn f(n: next",
		"0 for i : next true", "0 f(i): call f", "1 if n >: next true", "1 return: return 1", "0 f(i): next 1",
		"0 for i : next true", "0 f(i): call f", "1 if n >: next false", "1 throw : error 0", "0 f(i): error 0",
		"0 try do: handler 0", "0 break: break",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q\nwant %q", got, want)
	}
	if plain, _ := rho.Run(t.Context(), p, rho.Options{}); plain.Steps != result.Steps {
		t.Errorf("a traced run takes %d steps, a plain one %d", result.Steps, plain.Steps)
	}
}
