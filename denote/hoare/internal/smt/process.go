package smt

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"time"
)

const (
	maxOutput  = 16 << 20 // bytes that are kept of each of a solver's streams
	endOfReply = "end-of-reply"
)

// A process is a running solver.
type process struct {
	cmd     *exec.Cmd
	kill    context.CancelFunc
	expires time.Time // after which it may stop of its own accord
	stdin   io.WriteCloser
	stdout  io.ReadCloser
	replies *bufio.Reader // of stdout; it may have read past the last reply
	stderr  cappedBuffer
}

func start(path string, args []string, life time.Duration) (*process, error) {
	ctx, kill := context.WithCancel(context.Background())
	p := &process{cmd: exec.CommandContext(ctx, path, args...), kill: kill, expires: time.Now().Add(life)}
	p.cmd.Stderr, p.cmd.WaitDelay = &p.stderr, time.Second
	endWithChildren(p.cmd)
	var err error
	if p.stdin, err = p.cmd.StdinPipe(); err == nil {
		p.stdout, err = p.cmd.StdoutPipe()
	}
	if err == nil {
		err = p.cmd.Start()
	}
	if err != nil {
		kill()
		return nil, err
	}
	p.replies = bufio.NewReader(io.LimitReader(p.stdout, maxOutput))
	return p, nil
}

// exchange sends input and returns what comes back before ctx ends. With keep it
// asks the solver to forget the input and wait for more, and reports whether it does.
func (p *process) exchange(ctx context.Context, input string, keep bool) (reply string, waiting bool) {
	inTime := context.AfterFunc(ctx, func() { _ = p.stdout.Close() })
	go func() { // a solver that stops reading is judged by what it wrote
		if keep {
			_, _ = fmt.Fprintf(p.stdin, "%s(reset)\n(echo %q)\n", input, endOfReply)
			return
		}
		_, _ = io.WriteString(p.stdin, input+"(exit)\n")
		_ = p.stdin.Close()
	}()
	var text strings.Builder
	for {
		line, err := p.replies.ReadString('\n')
		if waiting = keep && strings.Trim(line, "\"\r\n") == endOfReply; !waiting {
			text.WriteString(line)
		}
		if waiting || err != nil {
			return text.String(), inTime() && waiting
		}
	}
}

// end kills the process, and returns the complaint that it made on standard error, if any.
func (p *process) end() error {
	p.kill()
	_ = p.cmd.Wait() // a solver's exit code says nothing of its answer
	if complaint, _, _ := strings.Cut(strings.TrimSpace(p.stderr.kept.String()), "\n"); complaint != "" {
		return fmt.Errorf("it said %.200q", complaint)
	}
	return nil
}

// A cappedBuffer drops what is written past maxOutput.
type cappedBuffer struct{ kept bytes.Buffer }

func (b *cappedBuffer) Write(p []byte) (int, error) {
	b.kept.Write(p[:min(len(p), maxOutput-b.kept.Len())])
	return len(p), nil
}
