package smt

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"denote/denote/hoare/internal/logic"
	"denote/denote/internal/integer"
)

// An Answer is what a solver said about a script.
type Answer uint8

// The answers.
const (
	Unknown Answer = iota
	Sat
	Unsat
	TimedOut
)

const (
	maxOutput    = 16 << 20 // bytes that are kept of each of a solver's streams
	maxMegabytes = 2048     // for a solver that can be told
)

// A Solver is a program that reads SMT-LIB from its standard input.
type Solver struct {
	Name string

	path string
	args []string
}

// Find looks up a command: a program's name or path, and then any arguments.
func Find(command string) (*Solver, error) {
	words := strings.Fields(command)
	if _, err := exec.LookPath(command); err == nil || len(words) == 0 {
		words = []string{command} // a path may have spaces in it
	}
	path, err := exec.LookPath(words[0])
	if err != nil {
		return nil, err
	}
	return &Solver{Name: filepath.Base(words[0]), path: path, args: words[1:]}, nil
}

// arguments makes the solvers that we know read standard input. They also get a
// later time limit of their own, which ends them if this process is killed first.
func (s *Solver) arguments(limit time.Duration) []string {
	var args []string
	limit += 2 * time.Second
	switch name := strings.ToLower(s.Name); {
	case strings.HasPrefix(name, "z3"):
		args = []string{"-in", "-smt2", fmt.Sprintf("-T:%.0f", limit.Seconds()), fmt.Sprintf("-memory:%d", maxMegabytes)}
	case strings.HasPrefix(name, "cvc"):
		args = []string{"--lang=smt2", fmt.Sprintf("--tlimit=%d", limit.Milliseconds())}
	}
	return append(args, s.args...)
}

// Check runs the solver on a script, and ends the process at the time limit.
// With Sat it returns the solver's model, or nil if that cannot be read. An
// error means that the solver failed: it gave no answer, or complained first.
func (s *Solver) Check(ctx context.Context, script *Script, limit time.Duration) (Answer, logic.Model, error) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	input := script.Text
	if len(script.names) > 0 {
		input += "(get-value (" + strings.Join(script.names, " ") + "))\n"
	}
	var stdout, stderr cappedBuffer
	cmd := exec.CommandContext(ctx, s.path, s.arguments(limit)...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = strings.NewReader(input+"(exit)\n"), &stdout, &stderr
	cmd.WaitDelay = time.Second
	endWithChildren(cmd)
	err := cmd.Run() // fails after "unsat" too, when there are no values to get

	first, rest, _ := strings.Cut(strings.TrimSpace(stdout.kept.String()), "\n")
	switch first = strings.TrimSpace(first); {
	case first == "unsat":
		return Unsat, nil, nil
	case first == "sat":
		return Sat, script.readModel(rest), nil
	case first == "unknown":
		return Unknown, nil, nil
	case ctx.Err() != nil, first == "timeout":
		return TimedOut, nil, nil
	case first == "":
		first, _, _ = strings.Cut(strings.TrimSpace(stderr.kept.String()), "\n")
	}
	if first != "" {
		err = fmt.Errorf("it said %.200q", first)
	} else if err == nil {
		err = errors.New("it gave no answer")
	}
	return Unknown, nil, fmt.Errorf("%s failed: %w", s.Name, err)
}

// readModel reads the reply to get-value: ((x@0 1) (y@0 (- 2))).
func (s *Script) readModel(reply string) logic.Model {
	words := strings.FieldsFunc(reply, func(r rune) bool { return strings.ContainsRune("()| \t\r\n", r) })
	model := logic.Model{}
	for i, v := range s.variables {
		if len(words) < 2 || words[0] != s.names[i] {
			return nil
		}
		numeral := words[1]
		if words = words[2:]; numeral == "-" && len(words) > 0 {
			numeral, words = "-"+words[0], words[1:]
		}
		n, ok := integer.Parse(numeral)
		if !ok {
			return nil
		}
		model[v] = n
	}
	return model
}

// A cappedBuffer drops what is written past maxOutput.
type cappedBuffer struct{ kept bytes.Buffer }

func (b *cappedBuffer) Write(p []byte) (int, error) {
	b.kept.Write(p[:min(len(p), maxOutput-b.kept.Len())])
	return len(p), nil
}
