package lua

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"denote/props/lua/internal/generate"
	"denote/props/quick"
	"denote/syntax/lua"
)

// A Peer is another interpreter of Lua, to compare the engine with.
type Peer struct {
	driver
	command []string
}

// NewPeer asks an interpreter for its version. The command is given the name of
// a file as one more argument. An error means that it cannot run the simplest program.
func NewPeer(ctx context.Context, command []string) (*Peer, error) {
	ctx, cancel := context.WithTimeout(ctx, 20*time.Second)
	defer cancel()
	p := &Peer{command: command}
	output, _, err := p.execute(ctx, "print(_VERSION)")
	if err != nil {
		return nil, err
	}
	version := lua.Lua51 // for one that gives a name of its own
	if name, ok := strings.CutPrefix(strings.TrimSpace(output), "Lua "); ok {
		if version, err = lua.ParseVersion(name); err != nil {
			return nil, fmt.Errorf("%s cannot be compared: denote has %w", p.name(), err)
		}
	}
	p.driver = newDriver(version, false)
	got, err := p.transcripts(ctx, `return "a"`)
	if err != nil {
		return nil, err
	}
	if got[0] != "return \"a\"\n" {
		first, _, _ := strings.Cut(got[0], "\n")
		return nil, fmt.Errorf("%s does not run a file of Lua %s; it gave %q", p.name(), version, printable(first))
	}
	return p, nil
}

// Against returns the Suite of a NewPeer.
func Against(ctx context.Context, command []string) (quick.Suite, error) {
	p, err := NewPeer(ctx, command)
	if err != nil {
		return quick.Suite{}, err
	}
	return p.Suite(), nil
}

// judge returns the C interpreter of a version, which the engine must follow to the letter.
func judge(version lua.Version) *Peer {
	return &Peer{newDriver(version, true), []string{"lua" + version.String()}}
}

// Version returns the version of Lua that p runs.
func (p *Peer) Version() lua.Version { return p.version }

func (p *Peer) name() string { return filepath.Base(p.command[0]) }

// Suite compares the engine with p, on programs that keep to the manual, ignoring the wording of errors.
func (p *Peer) Suite() quick.Suite {
	return quick.Suite{Name: "against", About: "the engine does what " + p.name() + " does", Property: agreement{p}}
}

func (p *Peer) dialect() generate.Dialect {
	if p.exact {
		return generate.Dialect{Version: p.version, Judge: generate.PUC}
	}
	return generate.Dialect{Version: p.version, Judge: generate.Manual}
}

// A session is programs that one process runs in turn. Most often it is one,
// but a fault may need what came before it: a warm compiler, or a full heap.
type session []string

// agreement is the claim that the engine does what a peer does.
type agreement struct{ *Peer }

// Search gives a counterexample that shows its difference when saved and run.
func (a agreement) Search(ctx context.Context, options quick.Options) (quick.Report, error) {
	var smallest session
	join := func(sessions []session) session { return slices.Concat(sessions...) }
	report, err := quick.Property[session]{
		Generate: func(t *quick.Source) session { return session{a.program(t, a.dialect())} },
		Show:     a.show,
		Check:    a.agrees,
		CheckBatch: func(ctx context.Context, sessions []session, tally *quick.Tally) error {
			return a.agrees(ctx, join(sessions), tally)
		},
		Join: join,
		Shrink: func(s session, limit time.Duration, _ func(session) bool) {
			bounded, cancel := context.WithTimeout(ctx, limit)
			defer cancel()
			smallest = a.shrink(bounded, s)
		},
	}.Search(ctx, options)
	if smallest != nil {
		if alone := a.alone(ctx, smallest); alone != nil {
			report.Failure = alone
		}
	}
	return report, err
}

func (p *Peer) show(s session) string {
	if len(s) == 1 {
		return s[0]
	}
	return p.script(s...)
}

// program draws one, without what the C interpreter's compiler gets wrong.
func (p *Peer) program(t *quick.Source, dialect generate.Dialect) string {
	return p.withoutQuirks(generate.Program(t, dialect))
}

func (p *Peer) withoutQuirks(source string) string {
	if tree, err := parse(p.version, source); err == nil && hideFromCompiler(tree) {
		return lua.Format(tree)
	}
	return source
}

// agrees returns the first difference in a session.
func (p *Peer) agrees(ctx context.Context, s session, tally *quick.Tally) error {
	got, err := p.transcripts(ctx, s...)
	if err != nil {
		return err
	}
	for i := range got {
		want, err := p.transcript(context.WithoutCancel(ctx), s[i], mostPatience*engineSteps)
		if err == nil {
			err = differ("denote", p.comparable(want), p.name(), p.comparable(got[i]))
		}
		if err != nil {
			return err
		}
		p.count(ctx, s[i], want, tally)
	}
	return nil
}

// count records how a program ended and, for a report on another Lua, what it ran.
func (p *Peer) count(ctx context.Context, source, transcript string, tally *quick.Tally) {
	if strings.Contains("\n"+transcript, "\nerror ") {
		tally.Ended(quick.Error)
	} else {
		tally.Ended(quick.Normal)
	}
	if p.exact {
		return
	}
	if tree, err := parse(p.version, source); err == nil {
		observe(ctx, tree, counting(tally), referenceSteps)
	}
}

// transcripts returns what the peer writes for each program. If it crashes or
// hangs, the last is for the program that it was running, and says so.
func (p *Peer) transcripts(ctx context.Context, sources ...string) ([]string, error) {
	output, failure, err := p.execute(ctx, p.script(sources...))
	if err != nil {
		return nil, err
	}
	all := strings.SplitN(output, endOfProgram, len(sources)+1)
	all = all[:min(len(all), len(sources))]
	if failure != "" {
		all[len(all)-1] += failure + "\n"
	}
	return all, nil
}

// execute has the peer run a file. It returns the output, masked, and how the run failed if it did.
func (p *Peer) execute(ctx context.Context, script string) (output, failure string, err error) {
	file, err := os.CreateTemp("", "denote-*.lua")
	if err != nil {
		return "", "", fmt.Errorf("%w: %w", quick.ErrCannotCheck, err)
	}
	defer os.Remove(file.Name())
	_, err = file.WriteString(script)
	if err := errors.Join(err, file.Close()); err != nil {
		return "", "", fmt.Errorf("%w: %w", quick.ErrCannotCheck, err)
	}

	var stdout, stderr boundedBuffer
	cmd := exec.CommandContext(ctx, p.command[0], append(slices.Clip(p.command[1:]), file.Name())...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = &stdout, &stderr, 500*time.Millisecond
	if err := cmd.Start(); err != nil && ctx.Err() == nil {
		return "", "", fmt.Errorf("%w: %w", quick.ErrCannotCheck, err)
	}
	err = cmd.Wait()
	output = strings.ReplaceAll(stdout.kept.String(), file.Name(), chunkName)
	if strings.Count(output, "\r\n") == strings.Count(output, "\n") { // as on Windows
		output = strings.ReplaceAll(output, "\r\n", "\n")
	}
	switch complaint, _, _ := strings.Cut(strings.TrimSpace(stderr.kept.String()), "\n"); {
	case err != nil && ctx.Err() != nil:
		failure = "(does not finish)"
	case err != nil:
		failure = strings.TrimSpace(fmt.Sprintf("(%v) %s", err, strings.ReplaceAll(complaint, file.Name(), chunkName)))
	}
	return masked(output), failure, nil
}
