//go:build !linux && !darwin && !windows

package lfs

import "errors"

func lockRange(uintptr, lockMode, int64, int64) error { return errors.ErrUnsupported }
