package lua

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"
	"sync"
	"testing/fstest"

	"denote/denote"
	"denote/denote/style"
	"denote/props/lua/internal/generate"
	"denote/props/quick"
	"denote/syntax/lua"
	"denote/values"
)

// promiseProperty runs programs for which the documentation is the judge, since C has no such limits or sandbox.
func promiseProperty(v lua.Version) quick.Property[generate.Promise] {
	return quick.Property[generate.Promise]{
		Generate: func(t *quick.Source) generate.Promise { return generate.Promised(t, v) },
		Show: func(p generate.Promise) string {
			return fmt.Sprintf("-- in a sandbox with files, under %+v; ... is a long string and a long list\n%s", p.Limits, p.Source)
		},
		Check: func(ctx context.Context, p generate.Promise, tally *quick.Tally) error {
			compiled, err := denote.CompileFor(v, chunkName, p.Source)
			if err != nil {
				return err
			}
			options := denote.Options{Lua: v, Limits: p.Limits, Stdin: strings.NewReader(longText())}
			files := &countedFS{files: fstest.MapFS{"m.lua": {Data: []byte("return ...")}, "a/init.lua": {Data: []byte("return 1")}, "long": {Data: longFile()}}}
			if !p.Sealed {
				options.FS = files
			}
			var limit *style.LimitError
			var traceback string
			o := observeRun(ctx, options, func(state *denote.State) (results []values.Value, err error) {
				if p.Ends == style.Steps {
					results, err = state.Run(ctx, compiled, longText(), make([]int, 6000))
				} else {
					results, err = state.Run(ctx, compiled)
				}
				limit, _ = errors.AsType[*style.LimitError](err)
				if failure, ok := errors.AsType[*denote.Error](err); ok {
					traceback = failure.Traceback
				}
				return results, err
			})
			switch tally.Ended(o.outcome); {
			case files.open != 0 || files.most >= 200:
				return fmt.Errorf("it has %d files open at once, and its state leaves %d open", files.most, files.open)
			case p.Ends == "" && o.outcome != quick.Normal:
				return fmt.Errorf("it should end normally, and gives %s", printable(o.ending))
			case p.Ends != "" && (limit == nil || limit.Resource != p.Ends || strings.Contains(o.output, "survived")):
				return fmt.Errorf("it should reach the %s limit at once, and gives %s", p.Ends, printable(o.String()))
			case p.Line > 0 && !strings.Contains(traceback, fmt.Sprintf("%s:%d:", chunkName, p.Line)):
				return fmt.Errorf("it should stop on line %d, and gives %s", p.Line, traceback)
			}
			return nil
		},
	}
}

// A countedFS knows how many of its files are open, and the most that have been.
type countedFS struct {
	files      fs.FS
	open, most int
}

func (c *countedFS) Open(name string) (fs.File, error) {
	f, err := c.files.Open(name)
	if seeker, ok := f.(io.Seeker); ok {
		c.open++
		c.most = max(c.most, c.open)
		return countedFile{f, seeker, c}, nil
	}
	return f, err
}

type countedFile struct {
	fs.File
	io.Seeker
	of *countedFS
}

func (f countedFile) Close() error {
	f.of.open--
	return f.File.Close()
}

var (
	longText = sync.OnceValue(func() string { return strings.Repeat("ab,C", 3<<17) })
	longFile = sync.OnceValue(func() []byte { return []byte(longText()) })
)
