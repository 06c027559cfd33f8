package pattern

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

// describe gives the outcome of a search as text: the match, then its captures.
func describe(p *Pattern, subject string) string {
	budget := 100
	m := Matcher{Poll: func(int) error {
		if budget--; budget < 0 {
			return errSlow
		}
		return nil
	}}
	found, err := m.Find(p, subject, 0)
	if err != nil {
		return err.Error()
	} else if !found {
		return "none"
	}
	out := fmt.Sprintf("%d:%s", m.Whole.Start, subject[m.Whole.Start:m.Whole.End])
	for i, c := range m.Captures[:p.Captures()] {
		if p.IsPosition(i) || p.IsUnfinished(i) {
			out += fmt.Sprintf("|@%d", c.Start)
		} else {
			out += "|" + subject[c.Start:c.End]
		}
	}
	return out
}

var errSlow = errors.New("too slow")

var examples = []struct{ pattern, subject, want string }{
	{"", "abc", "0:"},
	{"$", "abc", "3:"},
	{"^b", "abc", "none"},
	{"a$b", "a$b", "0:a$b"},
	{"(%w+)%s*=%s*(%w+)", " key = 12;", "1:key = 12|key|12"},
	{"^%s*(.-)%s*$", "  a b  ", "0:  a b  |a b"},
	{"(.*)/(.*)", "a/b/c", "0:a/b/c|a/b|c"},
	{"ab?b", "ab", "0:ab"},
	{"()ll()", "hello", "2:ll|@2|@4"},
	{`(["'])(.-)%1`, `x "it's" y`, `2:"it's"|"|it's`},
	{"%b()", "f(a(b)c)d", "1:(a(b)c)"},
	{"%f[%w]%w+%f[%W]", "..ab", "2:ab"},
	{"[]a-c-]+", "x]-bd", "1:]-b"},
	{"[^%]]+", "]ab]", "1:ab"},
	{"%p+", "a!/:@[`{~1", "1:!/:@[`{~"},
	{"%z", "a\x00", "1:\x00"},
	{"a\x00b", "a", "0:a"},
	{"x[", "abc", "none"},
	{"a[", "abc", "malformed pattern (missing ']')"},
	{"a%", "abc", "malformed pattern (ends with '%')"},
	{"%b(", "", "unbalanced pattern"},
	{"%fa", "", "missing '[' after '%f' in pattern"},
	{"(%1)", "", "invalid capture index"},
	{".)", "a", "invalid pattern capture"},
	{strings.Repeat("()", 33), "", "too many captures"},
	{strings.Repeat("a*", 30) + "b", strings.Repeat("a", 60), "too slow"},
	{strings.Repeat("a?", 300000), "aa", "0:aa"},
}

func TestExamples(t *testing.T) {
	var cache Cache
	for _, e := range examples {
		if got := describe(cache.Get(e.pattern, uint8(len(e.pattern))), e.subject); got != e.want {
			t.Errorf("%.40q on %q: got %q, want %q", e.pattern, e.subject, got, e.want)
		}
	}
}

// checkLookAhead holds a compiled pattern to the same one without its shortcuts.
func checkLookAhead(t *testing.T, source, subject string) {
	plain := compile(source, false)
	plain.guarded = false
	for i := range plain.items {
		it := &plain.items[i]
		it.guarded, it.all = false, false
		if it.op == opSpan {
			it.op = opGreedy
		}
	}
	got, want := describe(compile(source, false), subject), describe(plain, subject)
	if got != want && got != errSlow.Error() && want != errSlow.Error() {
		t.Fatalf("%q on %q: got %q, want %q", source, subject, got, want)
	}
}

func TestLookAheadChangesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(parts []string) (s string) {
		for range random.IntN(8) {
			s += parts[random.IntN(len(parts))]
		}
		return s
	}
	parts := strings.Fields("a b ab . %a %d [ab] [^a] * * + - - ? ( ) () ^ $ %1 %bab %f[a] %f[%z] [ %")
	for range 50000 {
		checkLookAhead(t, pick(parts), pick([]string{"a", "a", "b", "1", " "}))
	}
}

func FuzzFind(f *testing.F) {
	for _, e := range examples[:len(examples)-1] {
		f.Add(e.pattern, e.subject)
	}
	f.Fuzz(checkLookAhead)
}

func TestFindAllocatesNothing(t *testing.T) {
	var m Matcher
	var cache Cache
	allocations := testing.AllocsPerRun(10, func() {
		if found, err := m.Find(cache.Get("(.-)=(.*);", 0), "key=value; rest", 0); !found || err != nil {
			t.Fatal(found, err)
		}
	})
	if allocations != 0 {
		t.Errorf("%v allocations a match", allocations)
	}
}
