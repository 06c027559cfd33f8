package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"time"

	"denote/cmd/denote/internal/console"
	"denote/denote/language"
	hoareprops "denote/props/hoare"
	luaprops "denote/props/lua"
	moduleprops "denote/props/modules"
	"denote/props/quick"
	rhoprops "denote/props/rho"
	tinyprops "denote/props/tiny"
	whileprops "denote/props/while"
	"denote/syntax/lua"
)

type checkCmd struct {
	Lang      string   `placeholder:"LANG" help:"The language of the programs: lua (the default), while, tiny, rho or all."`
	Lua       string   `placeholder:"VERSION" help:"The version of Lua: 5.1 (the default), 5.4 or 5.5. With --against it is the interpreter's own."`
	Runs      count    `placeholder:"N" help:"Try N programs. The default is 5000, or no limit with --for."`
	For       duration `placeholder:"TIME" help:"Try programs for this long, such as 30s or 10m."`
	Seed      *uint64  `placeholder:"S" help:"Draw the programs that this seed gives. The default is random."`
	Against   *string  `placeholder:"COMMAND" help:"Test another Lua interpreter against denote. COMMAND is run with a file name added."`
	KeepGoing bool     `help:"With --against, go on for a minute, or as --for or --runs says, and list the distinct faults."`
	Format    string   `default:"text" enum:"text,json" placeholder:"FORMAT" help:"The list of faults as text (the default) or json."`
	Save      string   `placeholder:"FOLDER" help:"Write each fault of the list to a file in this folder."`
	Suite     string   `placeholder:"NAME" help:"Test another property than that the styles agree, or all. See --list."`
	List      bool     `help:"List the properties and test none."`
	console.OutputFlag
}

// A checkable language is one that has generators.
type checkable struct {
	name      string
	extension string
	suites    func() []quick.Suite
	version   lua.Version // of Lua
}

func checkables(v lua.Version) []checkable {
	return []checkable{
		{"lua", ".lua", func() []quick.Suite { return append(luaprops.SuitesOf(v), moduleprops.SuitesOf(v)...) }, v},
		{"while", ".while", func() []quick.Suite { return append(whileprops.Suites(), hoareprops.Suites()...) }, 0},
		{"tiny", ".tiny", tinyprops.Suites, 0},
		{"rho", ".rho", rhoprops.Suites, 0},
	}
}

// A checkJob is a suite of one language.
type checkJob struct {
	quick.Suite
	language checkable
}

func (j checkJob) String() string {
	if j.language.version != lua.Lua51 {
		return j.language.name + j.language.version.String() + "/" + j.Name
	}
	return j.language.name + "/" + j.Name
}

const defaultRuns = 5000

func (cmd *checkCmd) Run(c *console.Console) error {
	return cmd.Redirect(c, func() error { return cmd.run(c) }, console.ExitOK, console.ExitFault)
}

func (cmd *checkCmd) run(c *console.Console) error {
	// A check makes much garbage and keeps little. This counts as live, so Go collects less often.
	defer runtime.KeepAlive(make([]byte, 64<<20))
	if cmd.Runs.given && cmd.Runs.n == 0 {
		return console.Usagef("--runs must be at least 1")
	}
	if cmd.KeepGoing && (cmd.Against == nil || cmd.List) {
		return console.Usagef("--keep-going lists the faults of another Lua, so it needs --against, and goes without --list")
	}
	if !cmd.KeepGoing && (cmd.Save != "" || cmd.Format != "text") {
		return console.Usagef("--save and --format are for the list of --keep-going")
	}
	options := quick.Options{Seed: rand.Uint64N(1e9), Runs: int(cmd.Runs.n), For: time.Duration(cmd.For)}
	if cmd.Seed != nil {
		options.Seed = *cmd.Seed
	}
	ctx, stop := interruptible()
	defer stop()
	if cmd.KeepGoing {
		return cmd.survey(ctx, c, options)
	}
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
	options.For /= time.Duration(len(jobs))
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
	if cmd.Against != nil {
		peer, err := cmd.peer(ctx)
		if err != nil {
			return nil, err
		}
		return []checkJob{{peer.Suite(), checkables(peer.Version())[0]}}, nil
	}
	chosen, err := cmd.languages()
	if err != nil {
		return nil, err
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
			switch tool := suite.Missing(ctx); {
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
	version, err := lua.ParseVersion(cmp.Or(cmd.Lua, usualLua(), lua.Lua51.String()))
	if err != nil {
		return nil, console.Usagef("--lua: %w", err)
	}
	all := checkables(version)
	if strings.EqualFold(cmd.Lang, "all") || cmd.List && cmd.Lang == "" && cmd.Against == nil {
		return all, nil
	}
	name := strings.ToLower(cmp.Or(cmd.Lang, "lua"))
	name = cmp.Or(map[string]string{"term": "lua", "imp": "while", "am": "while", "machine": "while"}[name], name)
	var names []string
	for _, language := range all {
		if language.name == name && name != "lua" && cmd.Lua != "" {
			return nil, console.Usagef("--lua is for Lua, not for %s", name)
		} else if language.name == name {
			return []checkable{language}, nil
		}
		names = append(names, language.name)
	}
	return nil, console.Usagef("unknown language %q; choose %s", cmd.Lang, list(append(names, "all"), "or"))
}
