//go:build linux || darwin

package lfs

import (
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

//nolint:unconvert // the types of the fields depend on the platform
func statusOf(info fs.FileInfo) status {
	mode, s := int64(info.Mode()), info.Sys().(*syscall.Stat_t)
	accessed, changed := otherTimes(s)
	return status{
		mode, mode, info.Size(), int64(accessed.Sec), info.ModTime().Unix(), int64(changed.Sec),
		int64(s.Dev), int64(s.Ino), int64(s.Nlink), int64(s.Uid), int64(s.Gid), int64(s.Rdev), int64(s.Blocks), int64(s.Blksize),
	}
}

// touchNow, unlike setTimes, is also open to those who can only write the file.
func touchNow(path string) error { return unix.Utimes(path, nil) }

// setTimes, unlike os.Chtimes, reaches beyond the year 2262.
func setTimes(path string, accessed, modified time.Time) error {
	var times [2]unix.Timespec
	for i, t := range [...]time.Time{accessed, modified} {
		var err error
		if times[i], err = unix.TimeToTimespec(t); err != nil {
			return err
		}
	}
	return unix.UtimesNano(path, times[:])
}

func lockRange(fd uintptr, mode lockMode, start, length int64) error {
	kinds := map[lockMode]int16{shared: unix.F_RDLCK, exclusive: unix.F_WRLCK, unlocked: unix.F_UNLCK}
	return unix.FcntlFlock(fd, unix.F_SETLK, &unix.Flock_t{Type: kinds[mode], Start: start, Len: length})
}

func makeLockFile(path string) error { return os.Symlink("lock", path) }
