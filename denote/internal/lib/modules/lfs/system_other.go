//go:build !linux && !darwin

package lfs

import (
	"io/fs"
	"os"
	"time"
)

// statusOf knows one time for all three.
func statusOf(info fs.FileInfo) status {
	const links = 1
	mode, modified := int64(info.Mode()), info.ModTime().Unix()
	return status{mode, mode, info.Size(), modified, modified, modified, 0, 0, links}
}

func touchNow(path string) error { return setTimes(path, time.Now(), time.Now()) }

func setTimes(path string, accessed, modified time.Time) error {
	return os.Chtimes(path, accessed, modified)
}

func makeLockFile(path string) error {
	f, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	return f.Close()
}
