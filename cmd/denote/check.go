package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"time"

	"denote/cmd/denote/internal/console"
	"denote/denote/language"
	luaprops "denote/props/lua"
	"denote/props/quick"
	rhoprops "denote/props/rho"
	tinyprops "denote/props/tiny"
	whileprops "denote/props/while"
)

type checkCmd struct {
	Lang    string   `placeholder:"LANG" help:"The language of the programs: lua (the default), while, tiny, rho or all."`
	Runs    count    `placeholder:"N" help:"Try N programs. The default is 5000, or no limit with --for."`
	For     duration `placeholder:"TIME" help:"Try programs for this long, such as 30s or 10m."`
	Seed    *uint64  `placeholder:"S" help:"Draw the programs that this seed gives. The default is random."`
	Against *string  `placeholder:"COMMAND" help:"Test another Lua interpreter against denote. COMMAND is run with a file name added."`
	Suite   string   `placeholder:"NAME" help:"Test another property than that the styles agree, or all. See --list."`
	List    bool     `help:"List the properties and test none."`
	console.OutputFlag
}

// A checkable language is one that has generators.
type checkable struct {
	name      string
	extension string
	suites    func() []quick.Suite
}

func checkables() []checkable {
	return []checkable{
		{"lua", ".lua", luaprops.Suites},
		{"while", ".while", whileprops.Suites},
		{"tiny", ".tiny", tinyprops.Suites},
		{"rho", ".rho", rhoprops.Suites},
	}
}

// A checkJob is a suite of one language.
type checkJob struct {
	quick.Suite
	language checkable
}

func (j checkJob) String() string { return j.language.name + "/" + j.Name }

const defaultRuns = 5000

func (cmd *checkCmd) Run(c *console.Console) error {
	return cmd.Redirect(c, func() error { return cmd.run(c) }, console.ExitOK, console.ExitFault)
}

func (cmd *checkCmd) run(c *console.Console) error {
	if cmd.Runs.given && cmd.Runs.n == 0 {
		return console.Usagef("--runs must be at least 1")
	}
	ctx, stop := interruptible()
	defer stop()
	jobs, err := cmd.jobs(ctx, c)
	if err != nil {
		return err
	}
	if cmd.List {
		for _, j := range jobs {
			c.Printf("%-6s %-12s %s\n", j.language.name, j.Name, j.About)
		}
		return nil
	}
	options := quick.Options{Seed: rand.Uint64N(1e9), Runs: int(cmd.Runs.n), For: time.Duration(cmd.For) / time.Duration(len(jobs))}
	if cmd.Seed != nil {
		options.Seed = *cmd.Seed
	}
	if options.Runs == 0 && options.For == 0 {
		options.Runs = defaultRuns
	}
	programs := 0
	for _, j := range jobs {
		c.Printf("%s, seed %d: %s\n", c.Stdout.Paint(console.Bold, j.String()), options.Seed, j.About)
		_ = c.Stdout.Flush() // so that the seed is known whatever happens; a failure is kept for the last flush
		progress := checkProgress{c: c, options: options}
		options.Progress = progress.show
		report, err := j.Run(ctx, options)
		progress.erase()
		if report.Failure != nil {
			printCounterexample(c, j, report, options.Seed)
			return console.ExitStatus(console.ExitFault)
		}
		if errors.Is(err, quick.ErrCannotCheck) {
			return &language.UsageError{Err: err}
		}
		printTally(c, report)
		if err != nil {
			return err
		}
		programs += report.Programs
	}
	c.Printf("%s: %s, seed %d\n", c.Stdout.Paint(console.Green, "agree"), counted(programs, "program"), options.Seed)
	return nil
}

// jobs returns the suites that the flags ask for. There is at least one.
func (cmd *checkCmd) jobs(ctx context.Context, c *console.Console) ([]checkJob, error) {
	chosen, err := cmd.languages()
	if err != nil {
		return nil, err
	}
	if cmd.Against != nil {
		if len(chosen) > 1 || chosen[0].name != "lua" || cmd.Suite != "" {
			return nil, console.Usagef("--against tests a Lua interpreter, so it goes with no other --lang or --suite")
		}
		suite, err := againstSuite(ctx, *cmd.Against)
		return []checkJob{{suite, chosen[0]}}, err
	}
	all := cmd.Suite == "all" || cmd.List && cmd.Suite == ""
	var jobs []checkJob
	var names []string
	for _, language := range chosen {
		for i, suite := range language.suites() {
			if !slices.Contains(names, suite.Name) {
				names = append(names, suite.Name)
			}
			if !all && suite.Name != cmd.Suite && (cmd.Suite != "" || i > 0) {
				continue
			}
			j := checkJob{suite, language}
			switch tool := missingTool(suite); {
			case tool == "" || cmd.List:
				jobs = append(jobs, j)
			case all:
				c.Warn(fmt.Sprintf("%s is left out: %s is not installed", j, tool))
			default:
				return nil, console.Usagef("%s needs %s, which is not installed", j, tool)
			}
		}
	}
	if jobs == nil {
		return nil, console.Usagef("unknown suite %q; choose %s", cmd.Suite, list(append(names, "all"), "or"))
	}
	return jobs, nil
}

func (cmd *checkCmd) languages() ([]checkable, error) {
	all := checkables()
	if strings.EqualFold(cmd.Lang, "all") || cmd.List && cmd.Lang == "" && cmd.Against == nil {
		return all, nil
	}
	name := strings.ToLower(cmp.Or(cmd.Lang, "lua"))
	name = cmp.Or(map[string]string{"term": "lua", "imp": "while", "am": "while", "machine": "while"}[name], name)
	var names []string
	for _, language := range all {
		if language.name == name {
			return []checkable{language}, nil
		}
		names = append(names, language.name)
	}
	return nil, console.Usagef("unknown language %q; choose %s", cmd.Lang, list(append(names, "all"), "or"))
}

func missingTool(suite quick.Suite) string {
	for _, tool := range suite.Needs {
		if _, err := exec.LookPath(tool); err != nil {
			return tool
		}
	}
	return ""
}

func againstSuite(ctx context.Context, command string) (quick.Suite, error) {
	words, closed := commandWords(command)
	if _, err := exec.LookPath(command); err == nil { // a path may have spaces
		words, closed = []string{command}, true
	}
	if !closed || len(words) == 0 {
		return quick.Suite{}, console.Usagef("--against needs a command, such as lua5.1 or 'luajit -joff', not %q", command)
	}
	if _, err := exec.LookPath(words[0]); err != nil {
		return quick.Suite{}, console.Usagef("--against: cannot run %s: %w", words[0], console.Reason(errors.Unwrap(err)))
	}
	suite, err := luaprops.Against(ctx, words)
	if err != nil {
		return suite, cmp.Or(context.Cause(ctx), console.Usagef("--against: %w", err))
	}
	return suite, nil
}

// commandWords splits a command at the spaces outside quotes, and reports whether each quote is closed.
func commandWords(command string) (words []string, closed bool) {
	var quote rune
	inWord := false
	for _, r := range command {
		if quote == 0 && (r == ' ' || r == '\t') {
			inWord = false
			continue
		}
		if !inWord {
			words, inWord = append(words, ""), true
		}
		switch {
		case r == quote:
			quote = 0
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		default:
			words[len(words)-1] += string(r)
		}
	}
	return words, quote == 0
}
