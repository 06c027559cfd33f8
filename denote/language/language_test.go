package language

import (
	"context"
	"errors"
	"io"
	"strings"
	"sync"
	"testing"
	"time"

	"denote/denote/internal/driver"
	"denote/denote/style"
	"denote/syntax/source"
)

func parsed(t *testing.T, name, text string) *Program {
	t.Helper()
	l, _ := Find("", name)
	p, err := l.Parse(source.New(name, text), nil)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// The zero Options serve every language, and runs may share a program.
func TestEveryStyleRunsConcurrently(t *testing.T) {
	texts := map[string]string{
		"lua": "print(io.read(), io.open) return 1", "term": "", "while": "x := 1", "machine": "PUSH-1 : STORE-x",
		"tiny": "x := 1", "rho": "print(readLine()); 1",
	}
	texts["term"], _ = parsed(t, "a.lua", texts["lua"]).Show(View{Format: "term"})
	var all sync.WaitGroup
	for _, l := range All() {
		p := parsed(t, "a"+l.Extensions[0], texts[l.Name])
		for _, s := range l.Styles {
			all.Go(func() {
				if res, err := p.Run(t.Context(), Options{Style: s}); err != nil || res.State != "x = 1\n" && res.Values != "1\n" {
					t.Errorf("%s in %s gives %+v, %v", l.Name, s, res, err)
				}
				if report, err := p.Explain(t.Context(), Options{Style: s}); err != nil || report.Panes[0].Evidence == nil {
					t.Errorf("%s in %s is not explained: %v", l.Name, s, err)
				}
				if c, err := p.Compare(t.Context(), Options{}); err != nil || c.Verdict != Agree {
					t.Errorf("%s compares as %+v, %v", l.Name, c, err)
				}
			})
		}
	}
	all.Wait()
}

func TestVersionOfAScript(t *testing.T) {
	for text, want := range map[string]string{
		"":                                     "5.1",
		"goto a ::a::":                         "5.1",
		"-- not for lua5.4":                    "5.1",
		"#!/usr/bin/env lua\n-- lua5.4":        "5.1",
		"#!/usr/bin/lua5.40":                   "5.1",
		"#!/usr/bin/env lua5.4\r\n":            "5.4",
		"#!/usr/local/bin/lua53 -W":            "5.4",
		"#!/usr/bin/lua5.2":                    "5.4",
		"#!/usr/bin/env -S denote --lua 5.5":   "5.5",
		"return 1 // 2":                        "5.4",
		"local x <const> = 1 local global = 2": "5.4",
		"global x":                             "5.5",
	} {
		if got := parsed(t, "a.lua", text).Settings["lua"]; got != want {
			t.Errorf("%q is read as %s, want %s", text, got, want)
		}
	}
	_, err := All()[0].Parse(source.New("a.lua", "x = 1 // 2\nx = = 3"), nil)
	if err == nil || !strings.HasPrefix(err.Error(), "a.lua:2:5:") {
		t.Errorf("the error is %v, not that of the version that read furthest", err)
	}
}

// A stuck program prints, and then ignores its context until it is released.
type stuck struct {
	driver.Program
	release chan struct{}
}

func (s stuck) Run(_ context.Context, j driver.Job) (driver.Result, error) {
	_, err := io.WriteString(j.Stdout, "begun")
	<-s.release
	return driver.Result{}, err
}

func TestOverrunIsUndecided(t *testing.T) {
	p, s := parsed(t, "a.while", "skip"), stuck{release: make(chan struct{})}
	p.parsed = s
	defer close(s.release)
	c, err := p.Compare(t.Context(), Options{Timeout: time.Nanosecond})
	if err != nil || c.Verdict != Undecided || c.Report().Panes[0].Output != "begun" {
		t.Errorf("got %+v, %v", c, err)
	}
}

func TestFaultsOfTheCaller(t *testing.T) {
	p := parsed(t, "a.while", "while true do x := x + 1")
	if _, err := p.Compare(t.Context(), Options{Args: []string{"x"}}); !is[*UsageError](err) {
		t.Errorf("a bad initial state gives %v", err)
	}
	if _, err := p.Run(t.Context(), Options{Style: style.Name("operational")}); !is[*UsageError](err) {
		t.Errorf("an unknown style gives %v", err)
	}
	if _, err := p.Language.Parse(p.File, Settings{"lua": "5.4"}); !is[*UsageError](err) {
		t.Errorf("another language's setting gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := p.Compare(ctx, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancellation gives %v", err)
	}
}

func TestAVerdictSaysWhatItRestsOn(t *testing.T) {
	for text, want := range map[string]string{
		"skip par skip":          "the outcomes in smallstep, the only style with rules for it, are {",
		"while x != 1 do x += 1": "step limit of 100 reached from x = 2",
	} {
		c, err := parsed(t, "a.while", text).Compare(t.Context(), Options{Args: []string{"x=0..3"}, Limits: style.Limits{MaxSteps: 100}})
		if err != nil || !strings.Contains(c.Reason, want) {
			t.Errorf("%s: got %+v, %v; want %s", text, c, err, want)
		}
	}
}

func TestAnExplanationHasNoVerdict(t *testing.T) {
	report, err := parsed(t, "a.while", "while true do skip").Explain(t.Context(), Options{})
	if err != nil || report.Verdict+report.Detail != "" {
		t.Errorf("got %q and %q, %v", report.Verdict, report.Detail, err)
	}
}

func TestVersionsThatPartByAnErrorNameItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"local t = {}\nif math.type then error(t) end": "raised at a.lua:2\n",
		"local t = {1}\nt = unpack(t)\nprint(t)":       "printed at a.lua:3\n5.4 ends in an error: a.lua:2: ",
	} {
		p := parsed(t, "a.lua", text)
		c, err := p.Language.Compare(t.Context(), p.File, Options{}, Settings{"lua": "5.1,5.4"}.Variants()...)
		if err != nil {
			t.Fatal(err)
		} else if !strings.Contains(c.Table(), want) {
			t.Errorf("%q gives\n%swhich lacks %q", text, c.Table(), want)
		}
	}
}

// What is still in a buffer would be lost if the run overran.
func TestAWatchedRunHoldsNoOutputBack(t *testing.T) {
	var got writes
	_, err := parsed(t, "a.lua", "io.write('a') io.write('b')").parsed.Run(t.Context(), driver.Job{Style: style.CPS, Watch: true, Stdout: &got})
	if err != nil || len(got) != 2 {
		t.Errorf("got %q, %v", got, err)
	}
}

type writes []string

func (w *writes) Write(p []byte) (int, error) {
	*w = append(*w, string(p))
	return len(p), nil
}
