package lfs

import (
	"math"

	"golang.org/x/sys/windows"
)

func lockRange(fd uintptr, mode lockMode, start, length int64) error {
	if length == 0 {
		length = math.MaxInt64 - start
	}
	from, flags := &windows.Overlapped{Offset: uint32(start), OffsetHigh: uint32(start >> 32)}, uint32(windows.LOCKFILE_FAIL_IMMEDIATELY)
	switch mode {
	case unlocked:
		return windows.UnlockFileEx(windows.Handle(fd), 0, uint32(length), uint32(length>>32), from)
	case exclusive:
		flags |= windows.LOCKFILE_EXCLUSIVE_LOCK
	}
	return windows.LockFileEx(windows.Handle(fd), flags, 0, uint32(length), uint32(length>>32), from)
}
