package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"denote/props/mutate/internal/mutation"
)

// A stratum is a part of the code. Each gives an equal share of a sample, or
// the generated fast paths would give most of it.
type stratum struct {
	name     string
	packages []string
}

func strata() []stratum {
	in := func(folder, names string) (paths []string) {
		for name := range strings.FieldsSeq(names) {
			paths = append(paths, "denote/denote/internal/"+folder+name)
		}
		return paths
	}
	return []stratum{
		{"engine", in("cps/", "compile equations machine")},
		{"fast", in("cps/", "fast")},
		{"values", []string{"denote/values"}},
		{"library", in("", "lib lib/std lib/gc numeric pattern cformat cmath stream")},
	}
}

// A drawn site is in the sample. Its number is one more than its place there.
type drawn struct {
	site
	stratum string
}

func (b *bench) draw(ctx context.Context, size int, names []string) ([]drawn, error) {
	chosen := slices.DeleteFunc(strata(), func(s stratum) bool { return len(names) > 0 && !slices.Contains(names, s.name) })
	if len(chosen) < len(names) || size > mutation.Most {
		return nil, fmt.Errorf("a sample is of at most %d mutants, from engine, fast, values or library", mutation.Most)
	}
	var sample []drawn
	random := rand.New(rand.NewPCG(b.seed, 0))
	for i, s := range chosen {
		byPackage, err := sitesOf(ctx, b.root, s.packages...)
		if err != nil {
			return nil, err
		}
		var sites []site
		for _, path := range slices.Sorted(maps.Keys(byPackage)) {
			sites = append(sites, byPackage[path]...)
		}
		places := random.Perm(len(sites))[:min(len(sites), (size+i)/len(chosen))]
		for _, place := range slices.Sorted(slices.Values(places)) {
			sample = append(sample, drawn{sites[place], s.name})
		}
	}
	return sample, nil
}

// A round is a line of the output of the command rounds.
type round struct {
	Number, Programs int
	Used             time.Duration
	Reached          []int
	Failure          string
}

// sample builds one schema of mechanical mutants, and runs it with none on to
// learn which rounds of programs fit in the limit, and which mutants each
// reaches. A mutant then needs only the rounds that reach it.
func (b *bench) sample(ctx context.Context, o options, out io.Writer) error {
	sample, err := b.draw(ctx, o.Sample, o.Select)
	if err != nil {
		return err
	}
	if o.List {
		for i, d := range sample {
			fmt.Fprintln(out, i+1, b.describe(d))
		}
		return nil
	}
	s := schema{}
	for i, d := range sample {
		s[d.path] = append(s[d.path], d.edits(i+1)...)
	}
	overlay, err := b.overlay(s)
	if err != nil {
		return err
	}
	binary := filepath.Join(b.scratch, "rounds")
	if err := b.compile(ctx, "build", overlay, "-o", binary, "./props/mutate/internal/rounds"); err != nil {
		return err
	}
	baseline, err := b.play(ctx, binary, 0, "-for", b.limit.String())
	if err != nil {
		return fmt.Errorf("with no mutant on: %w", err)
	}
	programs := 0
	for _, r := range baseline {
		if programs += r.Programs; r.Failure != "" {
			fmt.Fprintf(out, "round %d is left out, since it fails with no mutant on: %s\n", r.Number, r.Failure)
		}
	}
	fmt.Fprintf(out, "%d programs in %v of processor time, seed %d\n", programs, b.limit, b.seed)

	tally := map[string]map[verdict]int{}
	for i, d := range sample {
		if len(o.Only) > 0 && !slices.Contains(o.Only, i+1) {
			continue
		}
		v, detail := b.judge(ctx, binary, i+1, baseline)
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if tally[d.stratum] == nil {
			tally[d.stratum] = map[verdict]int{}
		}
		tally[d.stratum][v]++
		if v != caught || o.Show {
			fmt.Fprintf(out, "%-9s %d %s%s\n", v, i+1, b.describe(d), detail)
		}
	}
	for _, s := range strata() {
		if t := tally[s.name]; t != nil {
			fmt.Fprintf(out, "%-8s %3d caught, %3d survived, %3d unreached\n", s.name, t[caught], t[survived], t[unreached])
		}
	}
	return nil
}

// judge plays the rounds that reach a mutant, as far as the first that fails.
func (b *bench) judge(ctx context.Context, binary string, number int, baseline []round) (v verdict, detail string) {
	var rounds []string
	fromStart := slices.Contains(baseline[0].Reached, number)
	for _, r := range baseline[1:] {
		if r.Failure == "" && (fromStart || slices.Contains(r.Reached, number)) {
			rounds = append(rounds, strconv.Itoa(r.Number))
		}
	}
	if rounds == nil {
		return unreached, ""
	}
	played, err := b.play(ctx, binary, number, rounds...)
	if err != nil {
		return caught, "\n    " + err.Error()
	}
	if last := played[len(played)-1]; last.Failure != "" {
		return caught, fmt.Sprintf("\n    by %.2f s: %s", baseline[last.Number+1].Used.Seconds(), strings.ReplaceAll(last.Failure, "\n", "\n    "))
	}
	return survived, fmt.Sprintf(" (reached in %d rounds of %d)", len(rounds), len(baseline)-1)
}

// surroundings are what Lua reads of the environment, which the programs cannot set: a zone with summer time, and a path.
var surroundings = []string{"TZ=CET-1CEST,M3.5.0,M10.5.0/3", "LUA_PATH=/no/such/?.lua;;", "LUA_PATH_5_4=;;/no/such/?;;", "LUA_CPATH=/no/such/?.so"}

// play runs the rounds command in the scratch folder, since a mutant may write to the wrong file.
func (b *bench) play(ctx context.Context, binary string, number int, args ...string) ([]round, error) {
	ctx, cancel := context.WithTimeout(ctx, 4*b.limit+10*time.Second) // a mutant can wreck the runtime, and the watch with it
	defer cancel()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, binary, append([]string{fmt.Sprint("-seed=", b.seed)}, args...)...)
	cmd.Dir, cmd.Stderr, cmd.WaitDelay = b.scratch, &stderr, time.Second
	cmd.Env = append(os.Environ(), fmt.Sprint(mutation.Variable, "=", number), "TMPDIR="+b.scratch, "GOMAXPROCS=1")
	cmd.Env = append(cmd.Env, surroundings...)
	out, err := cmd.Output()
	if err != nil {
		complaint, _, _ := strings.Cut(stderr.String(), "\n")
		return nil, fmt.Errorf("%w: %s", err, complaint)
	}
	var rounds []round
	for line := range bytes.Lines(out) {
		var r round
		if err := json.Unmarshal(line, &r); err != nil {
			return nil, err
		}
		rounds = append(rounds, r)
	}
	if rounds == nil {
		return nil, io.ErrUnexpectedEOF
	}
	return rounds, nil
}

func (b *bench) describe(d drawn) string {
	const width = 70
	source, _ := os.ReadFile(d.path) // it has been parsed
	text := strings.Join(strings.Fields(string(source[min(d.from, len(source)):min(d.to, len(source))])), " ")
	if len(text) > width {
		text = text[:width] + "..."
	}
	path, _ := filepath.Rel(b.root, d.path) // it is inside the root
	return fmt.Sprintf("%s:%d: `%s` %s", path, d.line, text, d.change)
}
