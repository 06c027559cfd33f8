//go:build unix

package lib

import (
	"os"
	"os/exec"
	"syscall"
	"time"

	"denote/denote/internal/stream"
)

func shell(c Command) *exec.Cmd {
	cmd := exec.Command("/bin/sh", "-c", c.Text)
	cmd.Args[0] = "sh"
	// A process group lets a time limit kill all that the command has started,
	// but would cut it off from a terminal.
	if _, timed := c.Context().Deadline(); timed && !stream.IsTerminal(c.Stdin) {
		cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	}
	return cmd
}

// kill ends a command, which may have ended already.
func kill(cmd *exec.Cmd) {
	if cmd.SysProcAttr != nil {
		_ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
	}
	_ = cmd.Process.Kill()
}

func waitStatus(state *os.ProcessState) int {
	status, _ := state.Sys().(syscall.WaitStatus)
	return int(status)
}

// rename, unlike os.Rename, can replace an empty directory.
func rename(from, to string) error { return syscall.Rename(from, to) }

func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // fails only for bad arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// canMap reports whether the system would give the process this much more memory.
func canMap(bytes int) bool {
	b, err := syscall.Mmap(-1, 0, bytes, syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_ANON|syscall.MAP_PRIVATE)
	return err == nil && syscall.Munmap(b) == nil
}
