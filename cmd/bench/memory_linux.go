package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"syscall"
)

const setChildSubreaper = 36 // PR_SET_CHILD_SUBREAPER

// peakMemory runs a command and returns the most bytes that it had resident.
//
// Linux starts a child's peak from its parent's, and ours is several times that
// of lua5.1. So a small shell forks the command and exits, and we adopt it.
func peakMemory(ctx context.Context, words []string, stdout, stderr *os.File) (int64, error) {
	if _, _, errno := syscall.RawSyscall(syscall.SYS_PRCTL, setChildSubreaper, 1, 0); errno != 0 {
		return 0, fmt.Errorf("prctl: %w", errno)
	}
	pair, err := syscall.Socketpair(syscall.AF_UNIX, syscall.SOCK_STREAM|syscall.SOCK_CLOEXEC, 0)
	if err != nil {
		return 0, err
	}
	ours, theirs := os.NewFile(uintptr(pair[0]), "ours"), os.NewFile(uintptr(pair[1]), "theirs")
	defer ours.Close()

	// The command starts when we close our end, so the shell cannot reap it first.
	const script = `{ read -r go <&3; exec "$@" 3<&-; } & echo $! >&3`
	shell := command(ctx, append([]string{"sh", "-c", script, "sh"}, words...), stdout, stderr)
	shell.ExtraFiles = []*os.File{theirs}
	if err := errors.Join(shell.Run(), theirs.Close()); err != nil {
		return 0, err
	}
	var pid int
	if _, err := fmt.Fscan(ours, &pid); err != nil {
		return 0, err
	}
	process, err := os.FindProcess(pid)
	if err = errors.Join(err, ours.Close()); err != nil {
		return 0, err
	}
	defer context.AfterFunc(ctx, func() { _ = process.Kill() })()
	state, err := process.Wait()
	if err != nil {
		return 0, err
	}
	if !state.Success() {
		return 0, errors.New(state.String())
	}
	return int64(state.SysUsage().(*syscall.Rusage).Maxrss) << 10, nil //nolint:unconvert // Maxrss is int32 on some systems
}
