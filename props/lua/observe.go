package lua

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"denote/denote"
	"denote/denote/style"
	"denote/props/quick"
	"denote/syntax/lua"
	"denote/values"
)

// Nearly all generated programs stay far below these limits. They stop a faulty engine,
// and a program that shrinking has robbed of its loop counter.
const (
	referenceSteps = 100_000
	engineSteps    = 30 * referenceSteps // its steps are smaller
	mostPatience   = 50                  // times those, for the rare program that is long by chance
	cutSteps       = engineSteps / 10
	maxMemory      = 32 << 20
)

// crashed is the outcome of a run in which Go panicked.
const crashed quick.Outcome = "crash"

// An observation is all that a run shows, without addresses or the sign of NaN.
type observation struct {
	output  string
	outcome quick.Outcome
	ending  string // the results or the error
	globals string // those that the program made
}

func (o observation) String() string { return o.output + o.ending + "\n" + o.globals }

// observe runs a program in a fresh state.
func observe(ctx context.Context, tree *lua.Chunk, evaluator denote.Evaluator, steps int64) observation {
	options := denote.Options{Lua: tree.Version, Evaluator: evaluator, Limits: style.Limits{MaxSteps: steps, MaxMemory: maxMemory}}
	return observeRun(ctx, options, func(state *denote.State) ([]values.Value, error) {
		return state.Run(ctx, denote.CompileTree(chunkName, tree))
	})
}

// observeRun is observe for any way to use the state.
func observeRun(ctx context.Context, options denote.Options, run func(*denote.State) ([]values.Value, error)) observation {
	var output strings.Builder
	options.Stdout = &output
	state := denote.NewState(options)
	defer state.Close()
	globals := state.Globals()
	library := make([]values.Value, 0, 64)
	for name := range globals.All {
		library = append(library, name)
	}
	results, err := run(state)

	o := observation{output: masked(output.String()), outcome: quick.Normal}
	_, panicked := errors.AsType[*denote.PanicError](err)
	if stopped(ctx, err) {
		o.outcome, o.ending = quick.Limit, err.Error()
	} else if thrown, ok := errors.AsType[*denote.Error](err); ok && !panicked {
		o.outcome, o.ending = quick.Error, "error "+describe(thrown.Value, shownDepth)
	} else if err != nil {
		o.outcome, o.ending = crashed, "crash: "+err.Error()
	} else {
		o.ending = "return"
		for _, v := range results {
			o.ending += " " + describe(v, shownDepth)
		}
	}
	var made []string
	for name, v := range globals.All {
		if !slices.ContainsFunc(library, func(old values.Value) bool { return values.Equal(old, name) }) {
			made = append(made, "global "+describe(name, 0)+" = "+describe(v, shownDepth)+"\n")
		}
	}
	slices.Sort(made)
	o.globals = strings.Join(made, "")
	return o
}

// shownDepth is how far into nested tables an observation looks.
const shownDepth = 2

// describe spells out a value, with the entries of a table in sorted order.
func describe(v values.Value, depth int) string {
	switch {
	case v.IsString():
		return lua.Quote(masked(v.Str()))
	case v.IsInteger():
		return "integer " + v.String()
	case v.IsNumber():
		return strconv.FormatFloat(v.Float(), 'g', -1, 64)
	case v.Type() == values.TypeBoolean:
		return v.String()
	case !v.IsTable() || depth == 0:
		return v.Type().String()
	}
	var entries []string
	for k, v := range v.Table().All {
		entries = append(entries, "["+describe(k, 0)+"]="+describe(v, depth-1))
	}
	slices.Sort(entries)
	return "{" + strings.Join(entries, ",") + "}"
}

// masked removes what may differ from run to run: "table: 0x5581" becomes "table", "-nan" "nan",
// and the name of a temporary file "temp".
func masked(text string) string {
	text = inLinesWith("lua_", text, scan().temporary, "temp")
	text = strings.ReplaceAll(text, "file (0x", "file (: 0x")
	var out strings.Builder
	for {
		before, after, found := strings.Cut(text, ": 0x")
		if !found {
			return strings.ReplaceAll(out.String()+text, "-nan", "nan")
		}
		out.WriteString(before)
		text = strings.TrimLeft(after, "0123456789abcdef")
	}
}

// inLinesWith replaces a pattern that contains word. It spares the other lines a slow search.
func inLinesWith(word, text string, pattern *regexp.Regexp, replacement string) string {
	if !strings.Contains(text, word) {
		return text
	}
	var out strings.Builder
	for line := range strings.Lines(text) {
		if strings.Contains(line, word) {
			line = pattern.ReplaceAllString(line, replacement)
		}
		out.WriteString(line)
	}
	return out.String()
}

// differ shows the first line in which two transcripts part, or returns nil if they are equal.
func differ(aName, a, bName, b string) error {
	if a == b {
		return nil
	}
	a, b = parting(a, b)
	width := max(len(aName), len(bName)) + 1
	return fmt.Errorf("%-*s %s\n%-*s %s", width, aName+":", printable(a), width, bName+":", printable(b))
}

// parting returns the first lines in which two transcripts differ.
func parting(a, b string) (string, string) {
	aLines, bLines := strings.Split(a, "\n"), strings.Split(b, "\n")
	n := 0
	for n < min(len(aLines), len(bLines)) && aLines[n] == bLines[n] {
		n++
	}
	line := func(lines []string) string {
		if n >= len(lines) || n == len(lines)-1 && lines[n] == "" {
			return "(nothing)"
		}
		return lines[n]
	}
	return line(aLines), line(bLines)
}

// printable escapes the bytes of a line that a terminal would not show, and cuts a long one.
func printable(line string) string {
	const width = 300
	var out strings.Builder
	for _, c := range []byte(line[:min(len(line), width)]) {
		if c == '\t' || ' ' <= c && c <= '~' {
			out.WriteByte(c)
		} else {
			fmt.Fprintf(&out, `\%d`, c)
		}
	}
	if len(line) > width {
		out.WriteString("...")
	}
	return out.String()
}
