package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"denote/cmd/denote/internal/console"
	luaprops "denote/props/lua"
	"denote/props/quick"
)

// peer returns the interpreter that --against names.
func (cmd *checkCmd) peer(ctx context.Context) (*luaprops.Peer, error) {
	if chosen, err := cmd.languages(); err != nil {
		return nil, err
	} else if len(chosen) > 1 || chosen[0].name != "lua" || cmd.Suite != "" {
		return nil, console.Usagef("--against tests a Lua interpreter, so it goes with no other --lang or --suite")
	}
	command := *cmd.Against
	words, closed := commandWords(command)
	if _, err := exec.LookPath(command); err == nil { // a path may have spaces
		words, closed = []string{command}, true
	}
	if !closed || len(words) == 0 {
		return nil, console.Usagef("--against needs a command, such as lua5.1 or 'luajit -joff', not %q", command)
	}
	if _, err := exec.LookPath(words[0]); err != nil {
		return nil, console.Usagef("--against: cannot run %s: %w", words[0], console.Reason(errors.Unwrap(err)))
	}
	peer, err := luaprops.NewPeer(ctx, words)
	if err != nil {
		return nil, cmp.Or(context.Cause(ctx), console.Usagef("--against: %w", err))
	}
	if cmd.Lua != "" && cmd.Lua != peer.Version().String() {
		return nil, console.Usagef("--against: %s is Lua %s, not %s", words[0], peer.Version(), cmd.Lua)
	}
	return peer, nil
}

// survey is --keep-going. An interrupt ends the search, and what it found is still reported.
func (cmd *checkCmd) survey(ctx context.Context, c *console.Console, options quick.Options) error {
	peer, err := cmd.peer(ctx)
	if err != nil {
		return err
	}
	if cmd.Save != "" {
		if err := os.MkdirAll(cmd.Save, 0o777); err != nil {
			return console.Usagef("--save: cannot make %s: %w", cmd.Save, console.Reason(err))
		}
	}
	if options.Runs == 0 && options.For == 0 {
		options.For = time.Minute
	}
	progress := checkProgress{c: c, options: options}
	options.Progress = progress.show
	survey, err := peer.Survey(ctx, options)
	progress.erase()
	if err != nil {
		return console.Usagef("--against: %w", err)
	}
	if cmd.Format == "json" {
		out := json.NewEncoder(c.Stdout)
		out.SetEscapeHTML(false)
		out.SetIndent("", "  ")
		err = out.Encode(survey)
	} else {
		printSurvey(c, survey)
	}
	if err == nil && cmd.Save != "" {
		err = saveFaults(cmd.Save, survey.Faults)
	}
	if err == nil && len(survey.Faults) > 0 {
		return console.ExitStatus(console.ExitFault)
	}
	return cmp.Or(err, context.Cause(ctx))
}

func printSurvey(c *console.Console, s luaprops.Survey) {
	confirmed := 0
	for i, f := range s.Faults {
		heading := fmt.Sprintf("fault %d: %s", i+1, cmp.Or(strings.Join(f.Cause, ", "), "the language"))
		if f.Confirmed {
			confirmed++
		} else if s.Judge != "" {
			heading += " (not confirmed: " + s.Judge + " differs from denote too)"
		}
		c.Printf("%s\n\n%s\n\n%s\n\n", c.Stdout.Paint(console.Bold, heading), strings.TrimRight(f.Program, "\n"), f.Difference)
	}
	tried := fmt.Sprintf("%s of Lua %s, seed %d", counted(s.Programs, "program"), s.Lua, s.Seed)
	if len(s.Faults) == 0 {
		c.Printf("%s: %s\n", c.Stdout.Paint(console.Green, "agree"), tried)
		return
	}
	judged := fmt.Sprintf("%d confirmed by %s", confirmed, s.Judge)
	if s.Judge == "" {
		judged = "none confirmed, for lua" + s.Lua + " is not installed"
	}
	c.Printf("%s: %s of %s in %s; %s\n", c.Stdout.Paint(console.Red, "disagree"), counted(len(s.Faults), "fault"), s.Peer, tried, judged)
}

// saveFaults writes each program to a file, with its difference below it, where it moves no line.
func saveFaults(folder string, faults []luaprops.Fault) error {
	for i, f := range faults {
		text := strings.TrimRight(f.Program, "\n") + "\n\n-- " + strings.ReplaceAll(f.Difference, "\n", "\n-- ") + "\n"
		path := filepath.Join(folder, fmt.Sprintf("fault-%02d.lua", i+1))
		if err := console.ReplaceFile(path, func(file *os.File) error { _, err := file.WriteString(text); return err }); err != nil {
			return console.Usagef("--save: cannot write %s: %w", path, console.Reason(err))
		}
	}
	return nil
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
