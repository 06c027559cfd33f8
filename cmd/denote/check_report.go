package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"denote/cmd/denote/internal/console"
	"denote/props/quick"
	"denote/syntax/lua"
)

// checkProgress draws a bar on a terminal. Elsewhere it writes a line now and then.
type checkProgress struct {
	c       *console.Console
	options quick.Options
	drawn   bool
	logged  time.Duration
}

func (p *checkProgress) show(r quick.Report) {
	status := fmt.Sprintf("%s, %s a second", counted(r.Programs, "program"), grouped(perSecond(r)))
	if !p.c.Stderr.Terminal {
		if r.Elapsed-p.logged >= 10*time.Second && r.Failure == nil {
			p.logged = r.Elapsed
			p.c.Errorf("%s\n", status)
		}
		return
	}
	const width = 30
	done := 0.0
	if p.options.Runs > 0 {
		done = float64(r.Programs) / float64(p.options.Runs)
	}
	if p.options.For > 0 {
		done = max(done, r.Elapsed.Seconds()/p.options.For.Seconds())
	}
	filled := min(width, int(done*width))
	status = "[" + strings.Repeat("#", filled) + strings.Repeat(".", width-filled) + "] " + status
	if r.Failure != nil {
		status = fmt.Sprintf("shrinking program %s: %s", grouped(int64(r.Programs)), counted(r.Failure.Lines(), "line"))
	}
	p.drawn = true
	p.c.Errorf("\r%-*s", progressWidth, status)
}

const progressWidth = 76

func (p *checkProgress) erase() {
	if p.drawn {
		p.c.Errorf("\r%*s\r", progressWidth, "")
	}
}

func perSecond(r quick.Report) int64 {
	return int64(float64(r.Programs) / max(r.Elapsed, time.Microsecond).Seconds())
}

// printTally shows how often each construct was run, most often first, and how the programs ended.
func printTally(c *console.Console, r quick.Report) {
	counts := r.Tally.Constructs
	names := slices.SortedFunc(maps.Keys(counts), func(a, b string) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
	if len(names) > 0 {
		digits := len(grouped(counts[names[0]]))
		width := len(slices.MaxFunc(names, func(a, b string) int { return len(a) - len(b) }))
		columns := max(1, 100/(digits+width+3))
		rows := (len(names) + columns - 1) / columns
		c.Printf("times run:\n")
		for row := range rows {
			line := ""
			for i := row; i < len(names); i += rows {
				line += fmt.Sprintf("  %*s %-*s", digits, grouped(counts[names[i]]), width, names[i])
			}
			c.Printf("%s\n", strings.TrimRight(line, " "))
		}
	}
	var ended int64
	for _, n := range r.Tally.Outcomes {
		ended += n
	}
	if ended > 0 {
		share := func(o quick.Outcome) float64 { return 100 * float64(r.Tally.Outcomes[o]) / float64(ended) }
		c.Printf("ended: %.1f%% normally, %.1f%% with an uncaught error, %.1f%% at a limit\n", share(quick.Normal), share(quick.Error), share(quick.Limit))
	}
	c.Printf("%s in %.1f s, %s a second\n", counted(r.Programs, "program"), r.Elapsed.Seconds(), grouped(perSecond(r)))
}

func printCounterexample(c *console.Console, j checkJob, r quick.Report, seed uint64) {
	f := r.Failure
	c.Printf("\n%s\n\n%s\n\n", strings.TrimRight(f.Program, "\n"), strings.TrimRight(f.Difference, "\n"))
	flag := ""
	if j.language.version != lua.Lua51 {
		flag = "--lua " + j.language.version.String() + " "
	}
	switch j.Name {
	case "styles":
		c.Printf("Save the program as found%[1]s, and run: denote compare %[2]sfound%[1]s\n", j.language.extension, flag)
	case "against":
		c.Printf("Save the program as found.lua, and run it with the other interpreter and with: denote %sfound.lua\n", flag)
	}
	c.Printf("%s: program %s of seed %d, shrunk to %s\n", c.Stdout.Paint(console.Red, "disagree"), grouped(int64(r.Programs)), seed, counted(f.Lines(), "line"))
}

// counted is "1 line" or "2,000 lines".
func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return grouped(int64(n)) + " " + noun
}

// grouped writes a count with commas between its thousands.
func grouped(n int64) string {
	digits := strconv.FormatInt(n, 10)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
