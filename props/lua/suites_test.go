package lua

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"denote/denote"
	"denote/props/needs"
	"denote/props/proptest"
	"denote/props/quick"
	"denote/syntax/lua"
)

// The suites of later versions have the version after their names, as in styles5.4.
func TestSuites(t *testing.T) {
	for _, v := range lua.Versions() {
		suites := SuitesOf(v)
		for i, suite := range suites {
			if v != lua.Lua51 && !strings.HasSuffix(suite.Name, v.String()) {
				suites[i].Name += v.String()
			}
		}
		proptest.Run(t, suites)
	}
}

// A program that stops at its first error tests little.
func TestMostProgramsEndNormally(t *testing.T) {
	const runs = 300
	report, err := Suites()[0].Run(t.Context(), quick.Options{Seed: 2, Runs: runs})
	if ended := report.Tally.Outcomes; err != nil || ended[quick.Normal] < runs*6/10 || ended[quick.Error] == 0 {
		t.Errorf("outcomes %v, error %v", ended, err)
	}
}

// Each file in testdata/found is a shrunk program that once showed a fault.
// It is Lua 5.1 unless it is named as NAME.5.4.lua is.
func TestFound(t *testing.T) {
	paths, err := filepath.Glob("testdata/found/*.lua")
	if err != nil || len(paths) == 0 {
		t.Fatalf("no programs: %v", err)
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text, err := os.ReadFile(path)
			if err != nil {
				t.Fatal(err)
			}
			_, name, _ := strings.Cut(strings.TrimSuffix(filepath.Base(path), ".lua"), ".")
			v, _ := lua.ParseVersion(name)
			if err := property(v, stylesAgree).Check(t.Context(), program{source: string(text), version: v}, new(quick.Tally)); err != nil {
				t.Error(err)
			}
			needs.Tool(t, judge(v).name())
			if err := judge(v).agrees(t.Context(), session{string(text)}, new(quick.Tally)); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestMostProgramsShrinkToALine(t *testing.T) {
	printsNaN := func(ctx context.Context, _ program, tree *lua.Chunk, _ *quick.Tally) error {
		if strings.Contains(observe(ctx, tree, denote.Engine, referenceSteps).output, "nan") {
			return errors.New("it prints NaN")
		}
		return nil
	}
	var sizes []int
	for seed := range uint64(5) {
		report, err := quick.Suite{Property: property(lua.Lua51, printsNaN)}.Run(t.Context(), quick.Options{Seed: seed})
		if err != nil || report.Failure == nil {
			t.Fatalf("seed %d finds no NaN: %v", seed, err)
		}
		sizes = append(sizes, report.Failure.Lines())
	}
	if slices.Sort(sizes); sizes[len(sizes)/2] > 2 {
		t.Errorf("they shrink to %v lines", sizes)
	}
}

func TestObservationSeesEveryPart(t *testing.T) {
	tree, err := parse(lua.Lua51, "print({}, -(0/0), 0/0) G = {b = {1}, a = 2} error({3})")
	if err != nil {
		t.Fatal(err)
	}
	got := observe(t.Context(), tree, denote.Engine, engineSteps).String()
	if want := "table\tnan\tnan\nerror {[1]=3}\nglobal \"G\" = {[\"a\"]=2,[\"b\"]={[1]=1}}\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// A law whose rewrite did nothing would hold of any engine.
func TestRewrites(t *testing.T) {
	for _, c := range []struct {
		rewrite      func(*lua.Chunk) int
		source, want string
	}{
		{unfoldWhile, "while c do f() end", "repeat if c then do f() end while c do f() end end until true"},
		{forAsWhile, "for k in f do g() end", "do local _next, _state, _control = f while true do local k = _next(_state, _control) " +
			"_control = k if _control == nil then break end do g() end end end"},
		{renameLocals, "local a = a local a = a", "local _1 = a local _2 = _1"},
	} {
		tree, err := parse(lua.Lua51, c.source)
		if err != nil {
			t.Fatal(err)
		}
		c.rewrite(tree)
		if got := strings.Join(strings.Fields(lua.Format(tree)), " "); got != c.want {
			t.Errorf("%s: got %s", c.source, got)
		}
	}
}

// Two runs that both reach a limit must not count as agreeing.
func TestALimitIsNoError(t *testing.T) {
	for text, want := range map[string]quick.Outcome{"while true do end": quick.Limit, "error()": quick.Error} {
		tree, err := parse(lua.Lua51, text)
		if err != nil {
			t.Fatal(err)
		}
		if got := observe(t.Context(), tree, denote.Engine, referenceSteps).outcome; got != want {
			t.Errorf("%s ends with %s, want %s", text, got, want)
		}
	}
}
