package lfs

import (
	"fmt"
	"os"
	"strings"
	"syscall"

	"denote/denote/internal/lib"
	"denote/denote/internal/lib/modules/internal/outside"
	"denote/values"
)

// A directory is read whole when it is opened, so it holds nothing that must be closed.
type directory struct {
	names  string // those still to come, each before a slash
	closed bool
}

// References gives the collector its size.
func (d *directory) References(func(values.Value)) int { return len(d.names) }

type directories struct {
	outside.Class[directory]
	iterator values.Value
}

func newDirectories(rt *lib.Runtime) *directories {
	k := &directories{Class: outside.NewClass[directory](rt, "directory metatable")}
	methods := rt.Functions([]lib.Builtin{outside.Function(rt, "next", k.next), outside.Function(rt, "close", k.close)})
	k.iterator = methods.GetString("next")
	k.Meta.SetString("__index", methods.Value())
	k.Meta.SetString("__gc", methods.GetString("close"))
	if rt.Revised {
		k.Meta.SetString("__close", methods.GetString("close"))
	}
	return k
}

func (k *directories) open(c *call) ([]values.Value, error) {
	path, rt := c.Name(1), c.Runtime
	names, err := c.Ask(fmt.Sprintf("list %q", path), func() (string, error) { return list(path) })
	if err != nil {
		c.Fail("cannot open " + path + ": " + outside.Reason(err))
		return nil, c.Err
	}
	c.Err = rt.Spend(len(names) / lib.ItemsPerStep)
	d := k.New(rt, directory{names: names})
	if rt.Revised {
		return c.Returning(k.iterator, d, values.Value{}, d)
	}
	return c.Returning(k.iterator, d)
}

// list gives the names in the order that the system does, but for the two that Go leaves out.
func list(path string) (string, error) {
	if info, err := os.Stat(path); err == nil && !info.IsDir() {
		return "", syscall.ENOTDIR // opening a named pipe would wait
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	names, err := f.Readdirnames(0)
	return strings.Join(append([]string{".", ".."}, names...), "/") + "/", err
}

func (k *directories) next(c *call) ([]values.Value, error) {
	d := k.Read(c, 1)
	c.Check(!d.closed, 1, "closed directory")
	name, rest, found := strings.Cut(d.names, "/")
	if d.names, d.closed = rest, !found; !found {
		return c.Returning()
	}
	return c.Returning(values.String(strings.Clone(name)))
}

func (k *directories) close(c *call) ([]values.Value, error) {
	*k.Read(c, 1) = directory{closed: true}
	return c.Returning()
}
