// Package lfs is the module lfs: the interface of LuaFileSystem 1.8.
package lfs

import (
	"fmt"
	"os"
	"syscall"
	"time"

	"denote/denote/internal/lib"
	"denote/denote/internal/lib/modules/internal/outside"
	"denote/values"
)

type call = outside.Call

// Open makes the module lfs.
func Open(rt *lib.Runtime) (values.Value, error) {
	t := rt.Functions([]lib.Builtin{
		outside.Function(rt, "attributes", attributes),
		outside.Function(rt, "chdir", chdir),
		outside.Function(rt, "currentdir", currentDir),
		outside.Function(rt, "dir", newDirectories(rt).open),
		outside.Function(rt, "link", link),
		outside.Function(rt, "lock", lock),
		outside.Function(rt, "lock_dir", newDirectoryLocks(rt).take),
		outside.Function(rt, "mkdir", mkdir),
		outside.Function(rt, "rmdir", rmdir),
		outside.Function(rt, "setmode", setMode),
		outside.Function(rt, "symlinkattributes", symlinkAttributes),
		outside.Function(rt, "touch", touch),
		outside.Function(rt, "unlock", unlock),
	})
	t.SetString("_VERSION", values.String("LuaFileSystem 1.8.0"))
	t.SetString("_DESCRIPTION", values.String("The interface of LuaFileSystem, as built into denote"))
	t.SetString("_COPYRIGHT", values.String("The interface is the Kepler Project's"))
	rt.Globals.SetString("lfs", t.Value())
	return t.Value(), nil
}

func chdir(c *call) ([]values.Value, error) {
	path := c.Name(1)
	if err := c.Change(fmt.Sprintf("enter the directory %q", path), func() error { return os.Chdir(path) }); err != nil {
		return c.Refusal("Unable to change working directory to '" + path + "'\n" + outside.Reason(err) + "\n")
	}
	return c.Returning(values.Bool(true))
}

func currentDir(c *call) ([]values.Value, error) {
	path, err := c.Ask("the current directory", syscall.Getwd) // os.Getwd would trust $PWD
	if err != nil {
		return c.Outcome("get_dir getcwd() failed: ", err)
	}
	return c.Returning(values.String(path))
}

func link(c *call) ([]values.Value, error) {
	target, name, kind, create := c.Name(1), c.Name(2), "hard", os.Link
	if c.At(3).Truth() {
		kind, create = "symbolic", os.Symlink
	}
	return c.Outcome("", c.Change(fmt.Sprintf("make %q a %s link to %q", name, kind, target), func() error { return create(target, name) }))
}

func mkdir(c *call) ([]values.Value, error) {
	path := c.Name(1)
	return c.Outcome("", c.Change(fmt.Sprintf("make the directory %q", path), func() error { return os.Mkdir(path, 0o775) }))
}

func rmdir(c *call) ([]values.Value, error) {
	path := c.Name(1)
	return c.Outcome("", c.Change(fmt.Sprintf("remove the directory %q", path), func() error { return syscall.Rmdir(path) }))
}

func touch(c *call) ([]values.Value, error) {
	path, accessed := c.Name(1), int64(0)
	if len(c.List) == 1 {
		return c.Outcome("", c.Change(fmt.Sprintf("touch %q", path), func() error { return touchNow(path) }))
	} else if !c.At(2).IsNil() {
		accessed = lib.ToLong(c.Number(2))
	}
	modified := c.OptionalLong(3, accessed)
	return c.Outcome("", c.Change(fmt.Sprintf("give %q the times %d and %d", path, accessed, modified), func() error {
		return setTimes(path, time.Unix(accessed, 0), time.Unix(modified, 0))
	}))
}

// openFile reads the file that a function is given first.
func openFile(c *call, function string) *lib.Handle {
	f := c.Handle(1)
	if f != nil && f.Closed {
		c.Fail(function + ": closed file")
	}
	return f
}

// setMode has nothing to do: denote's files are always binary.
func setMode(c *call) ([]values.Value, error) {
	openFile(c, "setmode")
	c.Option(2, "", "binary", "text")
	return c.Returning(values.Bool(true), values.String("binary"))
}
