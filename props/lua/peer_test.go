package lua

import (
	"slices"
	"strings"
	"testing"

	"denote/props/needs"
	"denote/props/quick"
	"denote/syntax/lua"
)

// faultyPeer is lua5.1 after it has run some code.
func faultyPeer(t *testing.T, code string) *Peer {
	t.Helper()
	peer, err := NewPeer(t.Context(), []string{needs.Tool(t, "lua5.1"), "-e", code})
	if err != nil {
		t.Fatal(err)
	}
	return peer
}

func TestACounterexampleReproducesAlone(t *testing.T) {
	peer := faultyPeer(t, `local calls = 0 function math.abs(n) calls = calls + 1 return calls > 1 and -1 or n < 0 and -n or n end
		function math.ceil() os.exit(3) end function math.sqrt() return 0 end`)
	for name, c := range map[string]struct {
		session
		want string
	}{
		"a result":  {session{"local a = 2\nreturn a, math.sqrt(a + 2)\n"}, "print(math.sqrt(1))\n"},
		"a crash":   {session{"local a = {1, 2}\nfor i = 1, 2 do print(a[i], math.ceil(i)) end\n"}, "print(math.ceil(1))\n"},
		"a context": {session{"print(1)", "x = math.abs(1)", "print(2)", "print(3, math.abs(2))"}, peer.script("math.abs()\n", "print(math.abs(1))\n")},
	} {
		f := peer.alone(t.Context(), peer.shrink(t.Context(), c.session))
		if f == nil || f.Program != c.want || peer.differsOnFile(t.Context(), f.Program) == nil {
			t.Errorf("%s: got %+v", name, f)
		}
	}
}

func TestFaultsOfOneCauseAreGrouped(t *testing.T) {
	var faults []Fault
	for _, f := range []quick.Failure{
		{Program: `print(1 / math.huge)`, Difference: "denote: 0\npeer: 5e-309"},
		{Program: `print(math.huge)`, Difference: "denote: inf\npeer: 1e+308"},
		{Program: `string.sub(1, "2")`, Difference: "denote: \npeer: bad argument #2 to sub (number expected)"},
		{Program: `string.byte(1, 1, "2")`, Difference: "denote: \npeer: bad argument #3 to byte (number expected)"},
		{Program: `print(1 / 3)`, Difference: "denote: 0.33333333333333\npeer: 0.3333333333333333"},
		{Program: `print(math.exp(1))`, Difference: "denote: 2.718281828459\npeer: 2.718281828459045"},
		{Program: `print(os.date("%a"))`, Difference: "denote: Thu\npeer: mon"},
		{Program: `print(os.date("%j"))`, Difference: "denote: 358\npeer: %j"},
		{Program: `print(os.date("%U"))`, Difference: "denote: 51\npeer: %U"},
	} {
		faults = grouped(faults, Fault{Failure: f, Cause: traitsOf(f.Program), Seen: 1})
	}
	var got []string
	for _, f := range faults {
		got = append(got, strings.Repeat("*", f.Seen)+strings.Join(f.Cause, " "))
	}
	if want := []string{"**math.huge", "**string.sub", "**/", "*%a os.date", "**%j os.date"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestShrinkingNamesNoOtherFile(t *testing.T) {
	source := "local temp = os.tmpname()\nlocal f = io.open(temp, \"w\")\nos.remove(temp)\n"
	kept := 0
	for variant := range smaller(program{source: source, version: lua.Lua51}) {
		for _, name := range []string{"io.open(", "os.remove("} {
			if strings.Contains(variant.source, name) {
				if kept++; !strings.Contains(variant.source, name+"temp") || strings.Contains(variant.source, "temp = \"") {
					t.Errorf("it offers\n%s", variant.source)
				}
			}
		}
	}
	if kept == 0 {
		t.Error("no variant keeps a file")
	}
}
