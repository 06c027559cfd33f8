//go:build !unix

package lib

import (
	"os"
	"os/exec"
	"time"
)

func shell(c Command) *exec.Cmd { return exec.Command("cmd", "/C", c.Text) }

// kill ends a command, which may have ended already.
func kill(cmd *exec.Cmd) { _ = cmd.Process.Kill() }

func waitStatus(state *os.ProcessState) int { return state.ExitCode() }

func rename(from, to string) error { return os.Rename(from, to) }

var started = time.Now()

// processorTime is elapsed time, as C's clock is on Windows.
func processorTime() time.Duration { return time.Since(started) }

// canMap has no way to ask.
func canMap(int) bool { return true }
