package lfs

import (
	"fmt"
	"io/fs"
	"os"
	"slices"

	"denote/denote/internal/lib"
	"denote/denote/internal/lib/modules/internal/outside"
	"denote/values"
)

// A status is the attributes of a file, in the order of attributeNames.
type status [len(attributeNames)]int64

var attributeNames = [...]string{
	"mode", "permissions", "size", "access", "modification", "change", "dev", "ino", "nlink", "uid", "gid", "rdev", "blocks", "blksize",
}

// The first two are both an fs.FileMode.
const modeAttribute, permissionsAttribute = 0, 1

func (s *status) value(rt *lib.Runtime, attribute int) values.Value {
	switch mode := fs.FileMode(s[attribute]); attribute {
	case modeAttribute:
		return values.String(typeName(mode))
	case permissionsAttribute:
		return values.String(mode.Perm().String()[1:])
	}
	return rt.Whole(s[attribute])
}

func typeName(mode fs.FileMode) string {
	switch mode.Type() {
	case 0:
		return "file"
	case fs.ModeDir:
		return "directory"
	case fs.ModeSymlink:
		return "link"
	case fs.ModeSocket:
		return "socket"
	case fs.ModeNamedPipe:
		return "named pipe"
	case fs.ModeDevice | fs.ModeCharDevice:
		return "char device"
	case fs.ModeDevice:
		return "block device"
	}
	return "other"
}

func attributes(c *call) ([]values.Value, error) { return describe(c, "the status of %q", os.Stat) }

// describe returns one attribute of a file, or a table of them all.
func describe(c *call, request string, stat func(string) (fs.FileInfo, error)) ([]values.Value, error) {
	path, rt := c.Name(1), c.Runtime
	s, err := outside.AskFor(c, fmt.Sprintf(request, path), func() (status, error) {
		info, err := stat(path)
		if err != nil {
			return status{}, err
		}
		return statusOf(info), nil
	})
	if err != nil {
		return c.Outcome("cannot obtain information from file '"+path+"': ", err)
	} else if lib.IsText(c.At(2)) {
		if attribute := slices.Index(attributeNames[:], c.Name(2)); attribute >= 0 {
			return c.Returning(s.value(rt, attribute))
		}
		return nil, rt.Errorf("invalid attribute name '%s'", c.Name(2))
	}
	t := c.At(2).Table()
	if t == nil {
		t = rt.Heap.NewTable(0, len(attributeNames)+1)
	}
	for attribute, name := range attributeNames {
		t.SetString(name, s.value(rt, attribute))
	}
	return c.Returning(t.Value())
}

func symlinkAttributes(c *call) ([]values.Value, error) {
	path := c.Name(1)
	readLink := func() (string, error) {
		return c.Ask(fmt.Sprintf("the target of %q", path), func() (string, error) { return os.Readlink(path) })
	}
	if c.At(2).Str() == "target" {
		target, err := readLink()
		if err != nil {
			return c.Outcome("could not obtain link target: ", err)
		}
		return c.Returning(values.String(target))
	}
	results, err := describe(c, "the own status of %q", os.Lstat)
	if err == nil && results[0].IsTable() {
		if target, err := readLink(); err == nil {
			results[0].Table().SetString("target", values.String(target))
		}
	}
	return results, err
}
