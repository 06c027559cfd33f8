//go:build unix

package smt

import (
	"os/exec"
	"syscall"
)

// endWithChildren makes cancelling cmd end the processes that it started too:
// a solver is often a shell script around the real one.
func endWithChildren(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
