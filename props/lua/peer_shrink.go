package lua

import (
	"context"
	"iter"
	"slices"
	"strings"
	"time"

	"denote/denote"
	"denote/props/quick"
	"denote/syntax/lua"
)

// peerPatience is how long a peer may take over some small programs.
const peerPatience = 5 * time.Second

// A symptom is the rough kind of a difference: which side has an error there.
// Shrinking keeps to one, or it would slip from a rare fault to a common one.
type symptom struct{ engineFails, peerFails bool }

func symptomOf(want, got string) symptom {
	fails := func(line string) bool {
		return strings.HasPrefix(line, "error ") || strings.HasPrefix(line, "(") || strings.HasPrefix(line, "false") ||
			strings.Contains(line, "<message>") || line == "does not compile"
	}
	a, b := parting(want, got)
	return symptom{fails(a), fails(b)}
}

// A witness is a program on which a peer parts from the engine.
type witness struct {
	source string
	symptom
}

// witnesses returns those among the programs, when one process runs them all.
// It passes over any that do not finish in the engine.
func (p *Peer) witnesses(ctx context.Context, sources []string) (found []witness, err error) {
	var finite, want []string
	for _, source := range sources {
		if transcript, err := p.transcript(ctx, source, cutSteps); err == nil {
			finite, want = append(finite, source), append(want, transcript)
		}
	}
	if finite == nil {
		return nil, nil
	}
	bounded, cancel := context.WithTimeout(ctx, peerPatience)
	defer cancel()
	got, err := p.transcripts(bounded, finite...)
	for i := range got {
		if p.comparable(got[i]) != p.comparable(want[i]) && ctx.Err() == nil {
			found = append(found, witness{finite[i], symptomOf(want[i], got[i])})
		}
	}
	return found, err
}

// shrink cuts a session for as long as it keeps its symptom.
func (p *Peer) shrink(ctx context.Context, s session) session {
	first, _ := p.witnesses(ctx, s) // here and below, a peer that cannot start shows nothing
	if first == nil {
		return s
	}
	showing := func(sources []string) []witness {
		found, _ := p.witnesses(ctx, sources)
		return slices.DeleteFunc(found, func(w witness) bool { return w.symptom != first[0].symptom })
	}
	shows := func(s session) bool { return len(showing(s)) > 0 }
	for size := len(s) / 2; size > 0 && ctx.Err() == nil; size /= 2 {
		for at := 0; at+size <= len(s) && size < len(s); {
			if fewer := spliced(s, at, at+size); shows(fewer) {
				s = fewer
			} else {
				at += size
			}
		}
	}
	if len(s) == 1 { // a process is dear, so let one try many variants, and hope that they do not meet
		hopeful := session{p.cut(ctx, s[0], func(variants []string) (string, bool) {
			found := showing(variants)
			if len(found) == 0 {
				return "", false
			}
			return slices.MinFunc(found, func(a, b witness) int { return weight(a.source) - weight(b.source) }).source, true
		})}
		if ctx.Err() != nil || shows(hopeful) {
			return hopeful
		}
	}
	s = slices.Clone(s)
	for i := len(s) - 1; i >= 0; i-- {
		s[i] = p.cut(ctx, s[i], func(variants []string) (string, bool) {
			at := slices.IndexFunc(variants, func(v string) bool { return shows(spliced(s, i, i+1, v)) })
			return variants[max(at, 0)], at >= 0
		})
	}
	return s
}

// cut offers choose the shorter variants of a program, some at a time, until it takes none.
// After a success it goes on from the same place among the new variants.
func (p *Peer) cut(ctx context.Context, source string, choose func(variants []string) (string, bool)) string {
	tried := map[string]bool{}
	for from, cutAny := 0, false; ctx.Err() == nil; {
		var taken bool
		for at, variants := range p.untried(source, from, tried) {
			var variant string
			if variant, taken = choose(variants); taken {
				source, from, cutAny = variant, at, true
			}
			if taken || ctx.Err() != nil {
				break
			}
		}
		if !taken {
			if !cutAny {
				break
			}
			from, cutAny = 0, false
		}
	}
	return source
}

// untried yields groups of the shorter variants of a program, each with the place of its first, starting at a place.
func (p *Peer) untried(source string, from int, tried map[string]bool) iter.Seq2[int, []string] {
	return func(yield func(int, []string) bool) {
		tree, err := parse(p.version, source)
		if err != nil {
			return
		}
		var group []string
		limit, at, size := weight(lua.Format(tree)), 0, 12
		for variant := range smaller(program{source: source, version: p.version}) {
			if at++; at <= from || tried[variant.source] || weight(variant.source) >= limit {
				continue
			}
			tried[variant.source] = true
			if text := p.withoutQuirks(variant.source); text == variant.source || weight(text) < limit {
				group = append(group, text)
			}
			if len(group) == size {
				if !yield(from, group) {
					return
				}
				group, from, size = nil, at, min(2*size, quick.BatchSize)
			}
		}
		if group != nil {
			yield(from, group)
		}
	}
}

// weight is a program's size without its indentation. A 1 is the lightest of values.
func weight(source string) int {
	return 2*(len(source)-strings.Count(source, " ")) - strings.Count(source, "1")
}

// alone returns the plainest file that shows a session's difference when each
// interpreter runs it: the program, the program printing what it leaves, with types, or the
// program in the driver. It returns nil if the difference does not show again.
func (p *Peer) alone(ctx context.Context, s session) *quick.Failure {
	ctx, cancel := context.WithTimeout(ctx, 4*peerPatience)
	defer cancel()
	if len(s) == 1 {
		for _, file := range []string{s[0], printing(p.version, s[0]), printingTypes + printing(p.version, s[0])} {
			if err := p.differsOnFile(ctx, file); err != nil {
				return &quick.Failure{Program: file, Difference: err.Error()}
			}
		}
	}
	if err := p.agrees(ctx, s, &quick.Tally{}); err != nil {
		return &quick.Failure{Program: p.script(s...), Difference: err.Error()}
	}
	return nil
}

// differsOnFile compares what a file prints, and whether it fails.
func (p *Peer) differsOnFile(ctx context.Context, file string) error {
	script, err := denote.CompileFor(p.version, chunkName, file)
	if err != nil {
		return nil
	}
	want, err := runScript(ctx, script, engineSteps)
	bounded, cancel := context.WithTimeout(ctx, peerPatience)
	defer cancel()
	got, failure, cannot := p.execute(bounded, file)
	if cannot != nil || stopped(ctx, err) {
		return nil
	}
	first := ""
	if err != nil {
		first, _, _ = strings.Cut(err.Error(), "\n")
	}
	if (err == nil) != (failure == "") || p.exact && !strings.HasSuffix(failure, first) {
		if err != nil {
			want += "(fails) " + first + "\n"
		}
		if failure != "" {
			got += failure + "\n"
		}
	}
	if !p.exact {
		want, got = sameWording(want, got)
	}
	return differ("denote", p.comparable(want), p.name(), p.comparable(got))
}

// sameWording removes the error messages from two outputs where both have one.
func sameWording(a, b string) (string, string) {
	aLines, bLines := strings.Split(a, "\n"), strings.Split(b, "\n")
	for i := range min(len(aLines), len(bLines)) {
		aFields, bFields := strings.Split(aLines[i], "\t"), strings.Split(bLines[i], "\t")
		for j := range min(len(aFields), len(bFields)) {
			if isMessage(aFields[j]) && isMessage(bFields[j]) {
				aFields[j], bFields[j] = "<message>", "<message>"
			}
		}
		aLines[i], bLines[i] = strings.Join(aFields, "\t"), strings.Join(bFields, "\t")
	}
	return strings.Join(aLines, "\n"), strings.Join(bLines, "\n")
}

const printingTypes = `local show = print
local function print(...)
  for i = 1, select("#", ...) do show(type((select(i, ...))), (select(i, ...))) end
end
`

// printing returns a program that prints what the given one returns, and the globals that it assigns.
func printing(version lua.Version, source string) string {
	tree, err := parse(version, source)
	if err != nil {
		return source
	}
	body := &tree.Main.Body
	var shown []lua.Expr
	for _, n := range nodes(tree.Main) {
		if assign, ok := n.(*lua.Assign); ok {
			for _, target := range assign.Targets {
				if name, ok := target.(*lua.Name); ok && name.Local == nil {
					shown = append(shown, name)
				}
			}
		}
	}
	if last := len(body.Stmts) - 1; last >= 0 {
		if results, ok := body.Stmts[last].(*lua.Return); ok {
			body.Stmts, shown = body.Stmts[:last], append(shown, results.Values...)
		}
	}
	if shown != nil {
		body.Stmts = append(body.Stmts, printStmt(shown...))
	}
	return lua.Format(tree)
}
