package smt

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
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

const maxMegabytes = 2048 // for a solver that can be told

// A Solver is a program that reads SMT-LIB from its standard input. It is safe
// for concurrent use, and must be closed.
type Solver struct {
	Name string

	path string
	args []string

	mu   sync.Mutex
	idle []*process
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

// is reports whether the solver is of a family that we know.
func (s *Solver) is(family string) bool { return strings.HasPrefix(strings.ToLower(s.Name), family) }

// arguments makes the solvers that we know read standard input. They also get a
// time limit of their own, which ends them if this process is killed first.
func (s *Solver) arguments(life time.Duration) []string {
	var args []string
	switch life += 2 * time.Second; {
	case s.is("z3"):
		args = []string{"-in", "-smt2", fmt.Sprintf("-T:%.0f", life.Seconds()), fmt.Sprintf("-memory:%d", maxMegabytes)}
	case s.is("cvc"):
		args = []string{"--lang=smt2", fmt.Sprintf("--tlimit=%d", life.Milliseconds())}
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
		input += "(get-value (" + strings.Join(script.names, " ") + "))\n" // an error after "unsat", and ignored
	}
	reply, err := s.ask(ctx, input, limit)
	first, rest, _ := strings.Cut(withoutChatter(reply), "\n")
	switch first = strings.TrimSpace(first); {
	case first == "unsat":
		return Unsat, nil, nil
	case first == "sat":
		return Sat, script.readModel(rest), nil
	case first == "unknown":
		return Unknown, nil, nil
	case ctx.Err() != nil, first == "timeout":
		return TimedOut, nil, nil
	case first != "":
		err = fmt.Errorf("it said %.200q", first)
	case err == nil:
		err = errors.New("it gave no answer")
	}
	return Unknown, nil, fmt.Errorf("%s failed: %w", s.Name, err)
}

// withoutChatter returns a reply without the comments and acknowledgements that
// SMT-LIB allows in it. A command that is "unsupported" can only leave a fact
// out, so an "unsat" after it still stands.
func withoutChatter(reply string) string {
	var kept strings.Builder
	for line := range strings.Lines(reply) {
		if before, _, found := strings.Cut(line, ";"); found && !strings.Contains(before, `"`) {
			line = before
		}
		if line = strings.TrimSpace(line); line != "" && line != "success" && line != "unsupported" {
			kept.WriteString(line + "\n")
		}
	}
	return kept.String()
}

// ask returns the solver's reply to input. z3 takes far longer to start than to
// answer most scripts, so its process is kept for the next one.
func (s *Solver) ask(ctx context.Context, input string, limit time.Duration) (string, error) {
	const spareLife = 10 * time.Second
	p := s.takeIdle(limit)
	if p == nil {
		var err error
		if p, err = start(s.path, s.arguments(limit+spareLife), limit+spareLife); err != nil {
			return "", err
		}
	}
	reply, waiting := p.exchange(ctx, input, s.is("z3"))
	if !waiting {
		return reply, p.end()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.idle = append(s.idle, p)
	return reply, nil
}

// takeIdle returns a waiting process that has this long to live, or nil.
func (s *Solver) takeIdle(limit time.Duration) *process {
	s.mu.Lock()
	defer s.mu.Unlock()
	for len(s.idle) > 0 {
		p := s.idle[0]
		if s.idle = s.idle[1:]; time.Until(p.expires) > limit {
			return p
		}
		_ = p.end() // it has nothing more to say
	}
	return nil
}

// Close ends the processes that are waiting for a script.
func (s *Solver) Close() { s.takeIdle(math.MaxInt64) }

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
