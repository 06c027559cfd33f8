package standalone

import (
	"strings"
	"testing"

	"denote/denote"
	"denote/syntax/lua"
)

func TestCompleteLua(t *testing.T) {
	state := denote.NewState(denote.Options{})
	program, err := denote.Compile("=setup", `
		Base = {greet = print, size = 1, ["not a name"] = 2}
		object = setmetatable({own = {deep = 1}}, {__index = Base})
		ring = {}; setmetatable(ring, {__index = ring})
		trap = setmetatable({}, {__index = error})
		text = "abc"`)
	if err == nil {
		_, err = state.Run(t.Context(), program)
	}
	if err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string]string{
		"x = obj|":         "x = [object]",
		"f('é', whi|, 1)":  "f('é', [while], 1)",
		"object.|":         "object.[greet own size]",
		"object:|":         "object:[greet]",
		"object.own.d|":    "object.own.[deep]",
		"text:up|":         "text:[upper]",
		"io.stdout:wr|":    "io.stdout:[write]",
		"text..math.flo|":  "text..math.[floor]",
		"ring.|":           "ring.[]",
		"trap.missing.a|":  "trap.missing.[]",
		"absent.field.x|)": "absent.field.[])",
	} {
		before, after, _ := strings.Cut(line, "|")
		head, names, tail := completeLua(state, before+after, len([]rune(before)))
		if got := head + "[" + strings.Join(names, " ") + "]" + tail; got != want {
			t.Errorf("%s gives %s, want %s", line, got, want)
		}
	}
}

func TestHistoryJoinsLinesOnlyIfTheMeaningStays(t *testing.T) {
	for entry, want := range map[string]bool{"if x then\nf()\nend": true, "x = 1 -- one\n+ 2": false, "x = [[a\nb]]": false} {
		if sameEntry(lua.Lua51, entry, strings.ReplaceAll(entry, "\n", " ")) != want {
			t.Errorf("%q: want %v", entry, want)
		}
	}
}
