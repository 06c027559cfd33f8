//go:build !linux && !darwin

package system

import (
	"context"
	"crypto/rand"
	"errors"
	"time"
)

var started = time.Now()

func monotonic() time.Duration { return time.Since(started) }

func fillRandomly(b []byte) error {
	_, err := rand.Read(b)
	return err
}

// As in LuaSystem on Windows, there are no modes to read or to set.

func flagValues() map[string]bits         { return nil }
func readModes(int) (modes, error)        { return modes{}, nil }
func writeModes(int, int, [3]*bits) error { return nil }
func isNonBlocking(int) (bool, error)     { return false, nil }
func makeNonBlocking(int, bool) error     { return nil }
func reopenOutputs() error                { return nil }

func readByte(context.Context, int) (uint8, error) { return 0, errors.ErrUnsupported }
