//go:build !unix

package smt

import "os/exec"

// endWithChildren leaves cmd as it is: cancelling it ends the solver alone.
func endWithChildren(*exec.Cmd) {}
