package lfs

import (
	"fmt"
	"os"
	"path/filepath"

	"denote/denote/internal/lib"
	"denote/denote/internal/lib/modules/internal/outside"
	"denote/values"
)

// A lockMode is the first letter of what lfs.lock is given.
type lockMode byte

const shared, exclusive, unlocked lockMode = 'r', 'w', 'u'

func lock(c *call) ([]values.Value, error) {
	f, mode := openFile(c, "lock"), lockMode((c.String(2) + " ")[0])
	if mode != shared && mode != exclusive && mode != unlocked {
		c.Fail("lock: invalid mode")
	}
	return setLock(c, f, mode, c.OptionalLong(3, 0), c.OptionalLong(4, 0))
}

func unlock(c *call) ([]values.Value, error) {
	return setLock(c, openFile(c, "unlock"), unlocked, c.OptionalLong(2, 0), c.OptionalLong(3, 0))
}

// setLock does not wait. A length of 0 is all the rest of the file.
func setLock(c *call, f *lib.Handle, mode lockMode, start, length int64) ([]values.Value, error) {
	if err := c.Change(fmt.Sprintf("set the lock %q on %d bytes from %d", mode, length, start), func() error {
		return outside.Control(f, func(fd uintptr) error { return lockRange(fd, mode, start, length) })
	}); err != nil {
		return c.Refusal(outside.Reason(err))
	}
	return c.Returning(values.Bool(true))
}

// A directoryLock is the path of its file, or "" once it is free.
type directoryLock string

type directoryLocks struct{ outside.Class[directoryLock] }

func newDirectoryLocks(rt *lib.Runtime) directoryLocks {
	k := directoryLocks{outside.NewClass[directoryLock](rt, "lock metatable")}
	methods := rt.Functions([]lib.Builtin{outside.Function(rt, "free", k.free)})
	k.Meta.SetString("__index", methods.Value())
	k.Meta.SetString("__gc", methods.GetString("free"))
	return k
}

func (k directoryLocks) take(c *call) ([]values.Value, error) {
	path := c.Name(1) + string(filepath.Separator) + "lockfile.lfs"
	if err := c.Change(fmt.Sprintf("make the lock %q", path), func() error { return makeLockFile(path) }); err != nil {
		return c.Refusal(outside.Reason(err))
	}
	held := k.New(c.Runtime, directoryLock(path))
	c.Runtime.Track(held)
	return c.Returning(held)
}

func (k directoryLocks) free(c *call) ([]values.Value, error) {
	held := k.Read(c, 1)
	if path := string(*held); path != "" {
		*held = ""
		_ = c.Change(fmt.Sprintf("remove %q", path), func() error { return os.Remove(path) }) // there is no way to report it
	}
	return c.Returning()
}
