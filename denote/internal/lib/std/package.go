package lib

import (
	"cmp"
	"os"
	"strings"

	"denote/denote/internal/stream"
	"denote/values"
)

// Where Debian's lua5.1 looks for modules, and where a state with its own FS does.
const (
	systemPath = "./?.lua;/usr/local/share/lua/5.1/?.lua;/usr/local/share/lua/5.1/?/init.lua;" +
		"/usr/local/lib/lua/5.1/?.lua;/usr/local/lib/lua/5.1/?/init.lua;" +
		"/usr/share/lua/5.1/?.lua;/usr/share/lua/5.1/?/init.lua"
	systemCPath = "./?.so;/usr/local/lib/lua/5.1/?.so;/usr/lib/x86_64-linux-gnu/lua/5.1/?.so;" +
		"/usr/lib/lua/5.1/?.so;/usr/local/lib/lua/5.1/loadall.so"
	ownPath = "./?.lua;./?/init.lua"
)

const noCModules = "denote cannot load modules written in C"

// packages is the state of require.
type packages struct {
	*Runtime
	table   *values.Table // the global package
	loading values.Value  // stands in package.loaded for a module that is being loaded
}

func (rt *Runtime) openPackage() {
	p := &packages{Runtime: rt, loading: (&values.Userdata{Env: rt.Globals}).Value()}
	p.table = rt.library("package", []builtin{{"loadlib", rt.loadlib, nil}, {"seeall", rt.seeall, nil}})
	path, cpath := ownPath, ""
	if !rt.sandboxed() && rt.options.FS == nil {
		path, cpath = rt.searchPath("LUA_PATH", systemPath), rt.searchPath("LUA_CPATH", systemCPath)
	} else if !rt.hasFiles() {
		path = ""
	}
	preload, loaders := rt.Heap.NewTable(0, 1), rt.Heap.NewTable(4, 0)
	preload.SetString("bit", rt.function(rt.openBit))
	loaders.SetList(1, []values.Value{
		rt.function(p.searchPreload), rt.function(p.searchLua), rt.function(p.searchC), rt.function(p.searchCRoot),
	})
	p.table.SetString("path", values.String(path))
	p.table.SetString("cpath", values.String(cpath))
	p.table.SetString("config", values.String("/\n;\n?\n!\n-"))
	p.table.SetString("loaded", rt.loaded.Value())
	p.table.SetString("loaders", loaders.Value())
	p.table.SetString("preload", preload.Value())
	rt.Globals.SetString("module", rt.function(rt.module))
	rt.Globals.SetString("require", rt.function(p.require, p.table.Value()))
}

// searchPath returns the path in an environment variable, where ;; stands for the default.
func (rt *Runtime) searchPath(variable, standard string) string {
	if path, ok := rt.options.System.Getenv(variable); ok {
		return strings.ReplaceAll(path, ";;", ";"+standard+";")
	}
	return standard
}

func (p *packages) require(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	name := a.name(1)
	if a.err != nil {
		return nil, a.err
	}
	module, err := p.field(p.loaded, name)
	if values.Equal(module, p.loading) {
		return nil, p.Errorf("loop or previous error loading module '%s'", name)
	} else if err != nil || module.Truth() {
		return append(args[:0], module), err
	}
	loader, err := p.findLoader(name)
	if err != nil {
		return nil, err
	} else if err := p.setField(p.loaded, name, p.loading); err != nil {
		return nil, err
	} else if module, err = p.callOne(loader, values.String(name)); err != nil {
		return nil, err
	}
	if module.IsNil() { // it may have stored itself
		if module, err = p.field(p.loaded, name); err != nil {
			return nil, err
		} else if values.Equal(module, p.loading) {
			module = values.Bool(true)
		}
	}
	return append(args[:0], module), p.setField(p.loaded, name, module)
}

// findLoader asks each of package.loaders in turn.
func (p *packages) findLoader(name string) (values.Value, error) {
	loaders, err := p.field(p.table, "loaders")
	if err != nil || !loaders.IsTable() {
		return values.Value{}, cmp.Or(err, p.Errorf("'package.loaders' must be a table"))
	}
	var tried []byte
	for i := 1; !loaders.Table().GetInt(i).IsNil(); i++ {
		answer, err := p.callOne(loaders.Table().GetInt(i), values.String(name))
		if err != nil || answer.IsFunction() {
			return answer, err
		} else if tried, err = p.extendValue(tried, answer); err != nil {
			return values.Value{}, err
		}
	}
	return values.Value{}, p.Errorf("module '%s' not found:%s", name, tried)
}

func (p *packages) searchPreload(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	name := a.name(1)
	preload, err := p.field(p.table, "preload")
	if a.err = cmp.Or(a.err, err); !preload.IsTable() {
		a.fail("'package.preload' must be a table")
		return nil, a.err
	}
	loader, err := p.field(preload.Table(), name)
	if a.err = cmp.Or(a.err, err); loader.IsNil() {
		loader = values.String("\n\tno field package.preload['" + name + "']")
	}
	return a.returning(loader)
}

// searchFiles opens the first file for stem on package.path or package.cpath,
// and returns what load makes of it, or else a list of the files that it tried.
func (p *packages) searchFiles(a *arguments, stem, key string, load func(string, *stream.Stream) (*values.Function, error)) ([]values.Value, error) {
	path, err := p.field(p.table, key)
	if a.err = cmp.Or(a.err, err); !isText(path) {
		a.fail("'package." + key + "' must be a string")
	}
	var tried []byte
	for template := range strings.SplitSeq(path.String(), ";") {
		if a.err == nil {
			a.err = p.Reserve(len(template) + strings.Count(template, "?")*len(stem))
		}
		if template == "" || a.err != nil {
			continue
		}
		file := strings.ReplaceAll(template, "?", strings.ReplaceAll(stem, ".", "/"))
		s, err := p.openStream(file, os.O_RDONLY)
		if err != nil {
			tried, a.err = p.extend(tried, "\n\tno file '"+file+"'")
			continue
		}
		f, err := load(file, s)
		if asThrown(err) != nil {
			err = p.Errorf("error loading module '%s' from file '%s':\n\t%s", a.name(1), file, err)
		}
		if err != nil {
			return nil, err
		}
		return a.returning(f.Value())
	}
	return a.returning(values.Bytes(tried))
}

func (p *packages) searchLua(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	return p.searchFiles(&a, a.name(1), "path", p.loadAndClose)
}

func refuseC(_ string, s *stream.Stream) (*values.Function, error) {
	_ = s.Close() // it was not even read
	return nil, throw(noCModules)
}

func (p *packages) searchC(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	return p.searchFiles(&a, a.name(1), "cpath", refuseC)
}

// searchCRoot looks for a.b.c in the library a.
func (p *packages) searchCRoot(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	if root, _, ok := strings.Cut(a.name(1), "."); ok {
		return p.searchFiles(&a, root, "cpath", refuseC)
	}
	return nil, a.err
}

func (rt *Runtime) loadlib(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	a.string(1)
	a.string(2)
	return a.returning(values.Value{}, values.String(noCModules), values.String("absent"))
}

func (rt *Runtime) module(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name := a.name(1)
	if a.err != nil {
		return nil, a.err
	}
	t, err := rt.moduleTable(name)
	if err != nil {
		return nil, err
	}
	if known, err := rt.field(t, "_NAME"); err != nil {
		return nil, err
	} else if known.IsNil() {
		if err := cmp.Or(
			rt.setField(t, "_M", t.Value()),
			rt.setField(t, "_NAME", values.String(name)),
			rt.setField(t, "_PACKAGE", values.String(name[:strings.LastIndexByte(name, '.')+1])),
		); err != nil {
			return nil, err
		}
	}
	caller, _ := rt.Evaluator.Frame(rt.Evaluator.Running(), 1)
	if !rt.isLua(caller.Function) {
		return nil, rt.Errorf("'module' not called from a Lua function")
	}
	caller.Function.Env = t
	for _, option := range args[1:] {
		if _, err := rt.callOne(option, t.Value()); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// moduleTable returns the module that is loaded under a dotted name, or else
// finds or makes it among the globals.
func (rt *Runtime) moduleTable(name string) (*values.Table, error) {
	if known, err := rt.field(rt.loaded, name); err != nil || known.IsTable() {
		return known.Table(), err
	}
	t := rt.globals()
	for part := range strings.SplitSeq(name, ".") {
		inner := t.GetString(part)
		if inner.IsNil() {
			inner = rt.Heap.NewTable(0, 0).Value()
			if err := rt.setField(t, part, inner); err != nil {
				return nil, err
			}
		}
		if t = inner.Table(); t == nil {
			return nil, rt.Errorf("name conflict for module '%s'", name)
		}
	}
	return t, rt.setField(rt.loaded, name, t.Value())
}

func (rt *Runtime) seeall(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t := a.table(1)
	if a.err != nil {
		return nil, a.err
	} else if t.Meta() == nil {
		t.SetMeta(rt.Heap.NewTable(0, 1))
	}
	return nil, rt.setField(t.Meta(), "__index", rt.globals().Value())
}
