package term

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"denote/props/needs"
	"denote/syntax/lua"
	"denote/syntax/source"
)

func fromLua(tb testing.TB, text string, args ...string) string {
	tb.Helper()
	chunk, err := lua.Parse(source.New("test.lua", text))
	if err != nil {
		tb.Fatal(err)
	}
	return Format(Program{chunk, args})
}

func read(tb testing.TB, text string) Program {
	tb.Helper()
	p, err := Parse(source.New("test.term", text))
	if err != nil {
		tb.Fatalf("%v\n%.2000s", err, text)
	}
	return p
}

func idiomsLua(tb testing.TB) string {
	tb.Helper()
	text, err := os.ReadFile("testdata/idioms.lua")
	if err != nil {
		tb.Fatal(err)
	}
	return string(text)
}

func squeeze(text string) string { return strings.Join(strings.Fields(text), "") }

func TestFormatWritesProluasForm(t *testing.T) {
	got := fromLua(t, `local x = {1, ...} if #x > 0 then return true end x.k = {a = nil} x = {} x = {0, k = 1.5, 1e21}`, "a")
	want := `chunk([assign([localvariable('x')], [tableconstructor(expressions([numbertype(1), '...']))]),
		if(binop(lt, numbertype(0), unop(len, variable('x'))), do([return([booleantype(true)])]), do([])),
		assign([access(variable('x'), stringtype('k'))], [tableconstructor(fields([[stringtype('a'), niltype(nil)]]))]),
		assign([variable('x')], [tableconstructor([])]),
		assign([variable('x')], [tableconstructor(fields([[numbertype(1), numbertype(0)], [stringtype('k'), numbertype(1.5)],
			[numbertype(2), numbertype(1.0e+21)]]))])]).
		arguments([stringtype('a')]).`
	if squeeze(got) != squeeze(want) {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestParseReadsVariants(t *testing.T) {
	for _, c := range []struct{ term, lua string }{
		{`chunk([localvariable('i', numbertype(1)), localvariable(j)]). arguments(niltype(nil)).`, `local i = 1 local j`},
		{"% comment\r\nchunk( /* none */ [ ] ).", ``},
		{`chunk([while(booleantype(true), do([break, break]))]).`, `while true do do break end break end`},
		{`chunk([if(variable(a), return([]), if(variable(b), [], return([...])))]).`, `if a then return elseif b then else return ... end`},
		{`chunk([return([numbertype(-2.5e-1), numbertype(0x10), numbertype(inf), numbertype(nan)])]).`, `return -0.25, 16, 1e999, 0/0`},
		{`chunk([return([stringtype('it''s\x41\\101\\u00e9\x3b1\é'), stringtype("a\"b"), stringtype(c)])]).`, `return "it'sAAéαé", 'a"b', "c"`},
		{`chunk([return([tableconstructor([numbertype(1), [variable(k), '...']])])]).`, `return {1, [k] = ...}`},
		{`chunk([return([tableconstructor(fields([[numbertype(1), '...']]))])]).`, `return {(...)}`},
		{`chunk([assign([variable(x)], []), label(l), goto(l)]).`, `x = nil ::l:: goto l`},
	} {
		want, err := lua.Parse(source.New("want.lua", c.lua))
		if err != nil {
			t.Fatal(err)
		}
		if got := lua.Format(read(t, c.term).Chunk); got != lua.Format(want) {
			t.Errorf("%s reads as\n%s\nwant\n%s", c.term, got, lua.Format(want))
		}
	}
}

func TestParseReportsFaults(t *testing.T) {
	for text, want := range map[string]string{
		``:                                                      "1:1: the file has no chunk",
		`chunk([])`:                                             "1:10: expected '.' to end the clause, but the file ends",
		"chunk([break\nbreak]).":                                "2:1: expected ',' or the ']' of the list on line 1, but found 'b'",
		`chunk([]). chunk([]).`:                                 "1:12: a second chunk clause",
		`chunk([break]).`:                                       "1:8: no loop to break",
		`chunk([print(a)]).`:                                    "1:8: expected a statement, but found print/1",
		`chunk([return([1])]).`:                                 "1:16: expected an expression, but found the bare number 1",
		`chunk([return([variable(X)])]).`:                       "1:25: X is a Prolog variable",
		`chunk([return([variable(‘x’)])]).`:                     "1:25: expected a term, but found a curly quote",
		`chunk([return([variable('end')])]).`:                   `1:25: expected a Lua name, but found "end"`,
		`chunk([return([stringtype('\q')])]).`:                  `1:28: Prolog has no escape "q"`,
		`chunk([return([stringtype('a)])]).`:                    "1:27: this quote is not closed",
		`chunk([return([numbertype(1x)])]).`:                    `1:27: "1x" is not a number`,
		`chunk([return([binop(xor, '...', '...')])]).`:          "1:22: expected one of the operators [add sub",
		`chunk([assign([numbertype(1)], [])]).`:                 "only a variable or a field can be assigned",
		`chunk([assign([localvariable(a), variable(b)], [])]).`: "1:34: expected localvariable(Name)",
		`chunk([]). /*`:                                         "1:12: this comment has no closing",
		"chunk([" + strings.Repeat("do([", 100_000) + strings.Repeat("])", 100_000) + "]).": "nested more than 1000 levels",
	} {
		_, err := Parse(source.New("t", text))
		var located *source.Error
		if !errors.As(err, &located) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.60s: got %v, want %s", text, err, want)
		}
	}
}

func TestIdiomsReadBackAsWhatTheyStandFor(t *testing.T) {
	text := fromLua(t, idiomsLua(t))
	p := read(t, text)
	if again := Format(p); again != text {
		t.Errorf("the term changed on a second trip:\n%s", again)
	}
	back := lua.Format(p.Chunk)
	for _, want := range []string{"for i = 3, 1, say(-1) do", "for k, v in ipairs(", "get():show(self, method, replace())", "say(1) > say(2)", "1 ~= 2"} {
		if !strings.Contains(back, want) {
			t.Errorf("no %q in\n%s", want, back)
		}
	}
}

func TestLoopThatUsesItsHiddenLocalIsReadAsItStands(t *testing.T) {
	text := strings.Replace(fromLua(t, "for i = 1, 2 do print(x) end"), "'x'", "'_limit1'", 1)
	if back := lua.Format(read(t, text).Chunk); !strings.Contains(back, "local _index1, _limit1 = 1, 2") {
		t.Errorf("_limit1 is no longer bound in\n%s", back)
	}
}

func runTool(t *testing.T, input, tool string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), needs.Tool(t, tool), args...)
	cmd.Stdin = strings.NewReader(input)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", tool, err, out)
	}
	return string(out)
}

// The terms must mean the program to a reader that knows none of our idioms.
func TestTermsKeepTheMeaning(t *testing.T) {
	original := idiomsLua(t)
	want := runTool(t, original, "lua5.1", "-")
	for name, known := range map[string]idioms{"as they stand": {}, "with idioms": newIdioms()} {
		p, err := parse(source.New("test.term", fromLua(t, original)), known)
		if err != nil {
			t.Fatal(err)
		}
		if got := runTool(t, lua.Format(p.Chunk), "lua5.1", "-"); got != want {
			t.Errorf("read %s, they print\n%s\nwant\n%s", name, got, want)
		}
	}
}

func TestLongChainsAreNotNesting(t *testing.T) {
	const n = 5 * maxNesting
	for _, text := range []string{
		"return x" + strings.Repeat(" + 1", n), "return x" + strings.Repeat(" > 1 ~= y", n), "return x" + strings.Repeat(":m().k", n),
		"if x then " + strings.Repeat("elseif x then ", n) + "end",
		strings.Repeat("do ", 190) + strings.Repeat("end ", 190),
		strings.Repeat("for i = 1, 2 do ", 49) + strings.Repeat("end ", 49),
	} {
		if written := fromLua(t, text); Format(read(t, written)) != written {
			t.Errorf("%.40s... changed on a second trip", text)
		}
	}
}

func TestPrologReadsEveryByte(t *testing.T) {
	var every []byte
	var codes []string
	for c := range 256 {
		every, codes = append(every, byte(c)), append(codes, fmt.Sprint(c))
	}
	text := fromLua(t, idiomsLua(t)+"\n::top:: goto top do return "+lua.Quote(string(every))+" end", string(every))
	if p := read(t, text); !slices.Equal(p.Args, []string{string(every)}) {
		t.Errorf("the argument reads back as %q", p.Args)
	}
	path := filepath.Join(t.TempDir(), "program.pl")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	got := runTool(t, "", "swipl", "-q", "-f", "none", "-t", "halt", "-g",
		"chunk(C), ground(C), last(C, do([return([stringtype(S)])])), arguments([stringtype(S)]), atom_codes(S, Codes), write(Codes)", path)
	if want := "[" + strings.Join(codes, ",") + "]"; got != want {
		t.Errorf("SWI-Prolog says\n%s\nwant\n%s", got, want)
	}
}

func FuzzParse(f *testing.F) {
	for line := range strings.Lines(idiomsLua(f)) {
		if chunk, err := lua.Parse(source.New("seed", line)); err == nil {
			f.Add(Format(Program{chunk, []string{line}}))
		}
	}
	f.Add(`chunk([localvariable(i, numbertype(-1.0e3)), return([stringtype("\u00e9\101\")])]). % end`)
	f.Fuzz(func(t *testing.T, text string) {
		p, err := Parse(source.New("fuzz", text))
		if err != nil {
			var located *source.Error
			if !errors.As(err, &located) || located.Pos < 0 || int(located.Pos) > len(text) {
				t.Fatalf("the error has no place in the file: %v", err)
			}
			return
		}
		if again := read(t, Format(p)); !slices.Equal(again.Args, p.Args) {
			t.Fatalf("the arguments %q read back as %q", p.Args, again.Args)
		}
	})
}

func TestLaterVersionsHaveNoTerms(t *testing.T) {
	for text, want := range map[string]string{
		"x = 1\ny = x & 1": "t.lua:2:7: terms stand for Lua 5.1 only, and this is syntax of Lua 5.4",
		"x = 1":            "terms stand for Lua 5.1 only, and this program was read as Lua 5.4",
	} {
		c, err := lua.Lua54.Parse(source.New("t.lua", text))
		if err != nil {
			t.Fatal(err)
		}
		if err := Check(c); err == nil || err.Error() != want || Format(Program{Chunk: c})[0] != '%' {
			t.Errorf("%q: %v", text, err)
		}
	}
}
