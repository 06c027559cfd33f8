package std

import (
	"cmp"
	"os"
	"slices"
	"strings"

	"denote/denote/internal/lib"
	"denote/denote/internal/lib/modules"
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

// builtIn returns the built-in modules that this state may have.
func (rt *state) builtIn() []lib.Module {
	if !rt.Sandboxed() && rt.Options.FS == nil {
		return modules.All
	}
	return slices.DeleteFunc(slices.Clone(modules.All), func(m lib.Module) bool { return !m.Pure })
}

// noCModules says why a module written in C is refused.
func (rt *state) noCModules() string {
	names := []string{"bit"}
	for _, m := range rt.builtIn() {
		names = append(names, m.Name)
	}
	return "denote cannot load modules written in C; these are built in: " + strings.Join(names, ", ")
}

// packages is the state of require.
type packages struct {
	*state
	table   *values.Table // the global package
	loading values.Value  // stands in package.loaded for a module that is being loaded
}

func (rt *state) openPackage() {
	p := &packages{state: rt, loading: (&values.Userdata{Env: rt.Globals}).Value()}
	p.table = rt.library("package", []lib.Builtin{{Name: "loadlib", Call: rt.loadlib}, {Name: "seeall", Call: rt.seeall}})
	path, cpath := ownPath, ""
	if !rt.Sandboxed() && rt.Options.FS == nil {
		path, cpath = rt.searchPath("LUA_PATH", systemPath), rt.searchPath("LUA_CPATH", systemCPath)
	} else if !rt.hasFiles() {
		path = ""
	}
	preload, loaders := rt.Heap.NewTable(0, 1), rt.Heap.NewTable(4, 0)
	preload.SetString("bit", rt.Function(rt.openBit))
	loaders.SetList(1, []values.Value{
		rt.Function(p.searchPreload), rt.Function(p.searchLua), rt.Function(p.searchC), rt.Function(p.searchCRoot),
	})
	p.table.SetString("path", values.String(path))
	p.table.SetString("cpath", values.String(cpath))
	p.table.SetString("config", values.String("/\n;\n?\n!\n-"))
	p.table.SetString("loaded", rt.Loaded.Value())
	p.table.SetString("loaders", loaders.Value())
	p.table.SetString("preload", preload.Value())
	rt.Globals.SetString("module", rt.Function(rt.module))
	rt.Globals.SetString("require", rt.Function(p.require, p.table.Value()))
}

// searchPath returns the path in an environment variable, where ;; stands for the default.
func (rt *state) searchPath(variable, standard string) string {
	if path, ok := rt.Options.System.Getenv(variable); ok {
		return strings.ReplaceAll(path, ";;", ";"+standard+";")
	}
	return standard
}

func (p *packages) require(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	name := a.Name(1)
	if a.Err != nil {
		return nil, a.Err
	}
	module, err := p.Field(p.Loaded, name)
	if values.Equal(module, p.loading) {
		return nil, p.Errorf("loop or previous error loading module '%s'", name)
	} else if err != nil || module.Truth() {
		return append(args[:0], module), err
	}
	loader, err := p.findLoader(name)
	if err != nil {
		return nil, err
	} else if err := p.SetField(p.Loaded, name, p.loading); err != nil {
		return nil, err
	} else if module, err = p.CallOne(loader, values.String(name)); err != nil {
		return nil, err
	}
	if module.IsNil() { // it may have stored itself
		if module, err = p.Field(p.Loaded, name); err != nil {
			return nil, err
		} else if values.Equal(module, p.loading) {
			module = values.Bool(true)
		}
	}
	return append(args[:0], module), p.SetField(p.Loaded, name, module)
}

// findLoader asks each of package.loaders in turn.
func (p *packages) findLoader(name string) (values.Value, error) {
	loaders, err := p.Field(p.table, "loaders")
	if err != nil || !loaders.IsTable() {
		return values.Value{}, cmp.Or(err, p.Errorf("'package.loaders' must be a table"))
	}
	var tried []byte
	for i := 1; !loaders.Table().GetInt(i).IsNil(); i++ {
		answer, err := p.CallOne(loaders.Table().GetInt(i), values.String(name))
		if err != nil || answer.IsFunction() {
			return answer, err
		} else if tried, err = p.ExtendValue(tried, answer); err != nil {
			return values.Value{}, err
		}
	}
	return values.Value{}, p.Errorf("module '%s' not found:%s", name, tried)
}

func (p *packages) searchPreload(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	name := a.Name(1)
	preload, err := p.Field(p.table, "preload")
	if a.Err = cmp.Or(a.Err, err); !preload.IsTable() {
		a.Fail("'package.preload' must be a table")
		return nil, a.Err
	}
	loader, err := p.Field(preload.Table(), name)
	if a.Err = cmp.Or(a.Err, err); loader.IsNil() {
		loader = values.String("\n\tno field package.preload['" + name + "']")
	}
	return a.Returning(loader)
}

// searchFiles opens the first file for stem on package.path or package.cpath,
// and returns what load makes of it, or else a list of the files that it tried.
func (p *packages) searchFiles(a *arguments, stem, key string, load func(string, *stream.Stream) (*values.Function, error)) ([]values.Value, error) {
	path, err := p.Field(p.table, key)
	if a.Err = cmp.Or(a.Err, err); !lib.IsText(path) {
		a.Fail("'package." + key + "' must be a string")
	}
	var tried []byte
	for template := range strings.SplitSeq(path.String(), ";") {
		if a.Err == nil {
			a.Err = p.Reserve(len(template) + strings.Count(template, "?")*len(stem))
		}
		if template == "" || a.Err != nil {
			continue
		}
		file := strings.ReplaceAll(template, "?", strings.ReplaceAll(stem, ".", "/"))
		s, err := p.openStream(file, os.O_RDONLY)
		if err != nil {
			tried, a.Err = p.Extend(tried, "\n\tno file '"+file+"'")
			continue
		}
		f, err := load(file, s)
		if lib.AsThrown(err) != nil {
			err = p.Errorf("error loading module '%s' from file '%s':\n\t%s", a.Name(1), file, err)
		}
		if err != nil {
			return nil, err
		}
		return a.Returning(f.Value())
	}
	return a.Returning(values.Bytes(tried))
}

func (p *packages) searchLua(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	return p.searchFiles(&a, a.Name(1), "path", p.loadAndClose)
}

func (rt *state) refuseC(_ string, s *stream.Stream) (*values.Function, error) {
	_ = s.Close() // it was not even read
	return nil, lib.Throw(rt.noCModules())
}

// searchC finds a built-in module where Lua would find the one written in C.
func (p *packages) searchC(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	for _, m := range p.builtIn() {
		if m.Name == a.Name(1) {
			return a.Returning(p.Function(func(args []values.Value) ([]values.Value, error) {
				module, err := m.Open(p.Runtime)
				return append(args[:0], module), err
			}))
		}
	}
	return p.searchFiles(&a, a.Name(1), "cpath", p.refuseC)
}

// searchCRoot looks for a.b.c in the library a.
func (p *packages) searchCRoot(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	if root, _, ok := strings.Cut(a.Name(1), "."); ok {
		return p.searchFiles(&a, root, "cpath", p.refuseC)
	}
	return nil, a.Err
}

func (rt *state) loadlib(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	a.String(1)
	a.String(2)
	return a.Returning(values.Value{}, values.String(rt.noCModules()), values.String("absent"))
}

func (rt *state) module(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name := a.Name(1)
	if a.Err != nil {
		return nil, a.Err
	}
	t, err := rt.moduleTable(name)
	if err != nil {
		return nil, err
	}
	if known, err := rt.Field(t, "_NAME"); err != nil {
		return nil, err
	} else if known.IsNil() {
		if err := cmp.Or(
			rt.SetField(t, "_M", t.Value()),
			rt.SetField(t, "_NAME", values.String(name)),
			rt.SetField(t, "_PACKAGE", values.String(name[:strings.LastIndexByte(name, '.')+1])),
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
		if _, err := rt.CallOne(option, t.Value()); err != nil {
			return nil, err
		}
	}
	return nil, nil
}

// moduleTable returns the module that is loaded under a dotted name, or else
// finds or makes it among the globals.
func (rt *state) moduleTable(name string) (*values.Table, error) {
	if known, err := rt.Field(rt.Loaded, name); err != nil || known.IsTable() {
		return known.Table(), err
	}
	t := rt.RunningGlobals()
	for part := range strings.SplitSeq(name, ".") {
		inner := t.GetString(part)
		if inner.IsNil() {
			inner = rt.Heap.NewTable(0, 0).Value()
			if err := rt.SetField(t, part, inner); err != nil {
				return nil, err
			}
		}
		if t = inner.Table(); t == nil {
			return nil, rt.Errorf("name conflict for module '%s'", name)
		}
	}
	return t, rt.SetField(rt.Loaded, name, t.Value())
}

func (rt *state) seeall(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	t := a.Table(1)
	if a.Err != nil {
		return nil, a.Err
	} else if t.Meta() == nil {
		t.SetMeta(rt.Heap.NewTable(0, 1))
	}
	return nil, rt.SetField(t.Meta(), "__index", rt.RunningGlobals().Value())
}
