//go:build !linux

package main

import (
	"context"
	"os"
)

// peakMemory runs a command. Its memory is measured only on Linux.
func peakMemory(ctx context.Context, words []string, stdout, stderr *os.File) (int64, error) {
	return 0, command(ctx, words, stdout, stderr).Run()
}
