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

// Where Debian's interpreters look for modules, with V for the version, and where a state with its own FS does.
const (
	sharedPath = "/usr/local/share/lua/V/?.lua;/usr/local/share/lua/V/?/init.lua;" +
		"/usr/local/lib/lua/V/?.lua;/usr/local/lib/lua/V/?/init.lua;/usr/share/lua/V/?.lua;/usr/share/lua/V/?/init.lua"
	sharedCPath = "/usr/local/lib/lua/V/?.so;/usr/lib/x86_64-linux-gnu/lua/V/?.so;/usr/lib/lua/V/?.so;/usr/local/lib/lua/V/loadall.so"
	ownPath     = "./?.lua;./?/init.lua"
)

// builtIn returns the built-in modules that this state may have.
func (rt *state) builtIn() []lib.Module {
	all := append([]lib.Module{{Name: "bit", Pure: true, Open: rt.openBit}}, modules.All...)
	return slices.DeleteFunc(all, func(m lib.Module) bool { return !m.Pure && (rt.Sandboxed() || rt.Options.FS != nil) })
}

// noCModules says why a module written in C is refused.
func (rt *state) noCModules() string {
	var names []string
	for _, m := range rt.builtIn() {
		names = append(names, m.Name)
	}
	return "denote cannot load modules written in C; these are built in: " + strings.Join(names, ", ")
}

// packages is the state of require.
type packages struct {
	*state
	table, preload *values.Table // the global package, and its first preload
	loading        values.Value  // stands in package.loaded for a module that 5.1 is loading
}

func (rt *state) openPackage() {
	p := &packages{state: rt, preload: rt.Heap.NewTable(0, 0), loading: (&values.Userdata{Env: rt.Globals}).Value()}
	p.table = rt.library("package", []lib.Builtin{{Name: "loadlib", Call: rt.loadlib}})
	config := "/\n;\n?\n!\n-"
	if rt.Revised {
		config += "\n"
		rt.Define(p.table, []lib.Builtin{{Name: "searchpath", Call: rt.searchpath}})
		rt.Registry.SetString("_PRELOAD", p.preload.Value())
	} else {
		rt.Define(p.table, []lib.Builtin{{Name: "seeall", Call: rt.seeall}})
	}
	searchers := rt.Heap.NewTable(4, 0)
	searchers.SetList(1, []values.Value{
		rt.Function(p.searchPreload), rt.Function(p.searchLua), rt.Function(p.searchC), rt.Function(p.searchCRoot),
	})
	path, cpath := rt.paths()
	p.table.SetString("path", values.String(path))
	p.table.SetString("cpath", values.String(cpath))
	p.table.SetString("config", values.String(config))
	p.table.SetString("loaded", rt.Loaded.Value())
	p.table.SetString(p.searchersName(), searchers.Value())
	p.table.SetString("preload", p.preload.Value())
	rt.Globals.SetString("require", rt.Function(p.require, p.table.Value()))
}

func (p *packages) searchersName() string { return pick(p.state, "loaders", "searchers", "searchers") }

// paths returns the first package.path and package.cpath.
func (rt *state) paths() (path, cpath string) {
	switch {
	case rt.Options.FS != nil:
		return ownPath, ""
	case rt.Sandboxed():
		return "", ""
	case rt.Revised:
		return rt.pathFrom("LUA_PATH", sharedPath+";"+ownPath), rt.pathFrom("LUA_CPATH", sharedCPath+";./?.so")
	}
	return rt.pathFrom("LUA_PATH", "./?.lua;"+sharedPath), rt.pathFrom("LUA_CPATH", "./?.so;"+sharedCPath)
}

// pathFrom returns the path in an environment variable, where ;; stands for the standard one.
func (rt *state) pathFrom(variable, standard string) string {
	version := rt.Version.String()
	standard = strings.ReplaceAll(standard, "V", version)
	path, ok := rt.Options.System.Getenv(variable)
	if rt.Revised {
		if own, found := rt.Options.System.Getenv(variable + "_" + strings.ReplaceAll(version, ".", "_")); found {
			path, ok = own, true
		}
	}
	before, after, found := strings.Cut(path, ";;")
	switch {
	case !ok || rt.Options.IgnoreEnvironment:
		return standard
	case !rt.Revised || !found:
		return strings.ReplaceAll(path, ";;", ";"+standard+";")
	}
	return strings.Join(slices.DeleteFunc([]string{before, standard, after}, func(part string) bool { return part == "" }), ";")
}

func (p *packages) require(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	name := a.Name(1)
	module := a.field(p.Loaded, name)
	if values.Equal(module, p.loading) {
		return nil, p.Errorf("loop or previous error loading module '%s'", name)
	} else if a.Err != nil || module.Truth() {
		return a.Returning(module)
	}
	loader, data, err := p.findLoader(name)
	if err == nil && !p.Revised {
		err = p.SetField(p.Loaded, name, p.loading)
	}
	if err != nil {
		return nil, err
	}
	count := pick(p.state, 1, 2, 2) // of the loader's arguments, and of the results
	if module, a.Err = p.CallOne(loader, []values.Value{values.String(name), data}[:count]...); module.IsNil() {
		if module = a.field(p.Loaded, name); module.IsNil() && p.Revised || values.Equal(module, p.loading) { // nor did it store itself
			module = values.Bool(true)
		}
	}
	if a.Err != nil {
		return nil, a.Err
	}
	return append(args[:0], module, data)[:count], p.SetField(p.Loaded, name, module)
}

// findLoader asks each searcher in turn for a loader, and what to pass it.
func (p *packages) findLoader(name string) (loader, data values.Value, err error) {
	searchers, err := p.Field(p.table, p.searchersName())
	if err != nil || !searchers.IsTable() {
		return loader, data, cmp.Or(err, p.Errorf("'package.%s' must be a table", p.searchersName()))
	}
	var tried []byte
	for i := 1; !searchers.Table().GetInt(i).IsNil(); i++ {
		results, err := p.Evaluator.Call(searchers.Table().GetInt(i), []values.Value{values.String(name)})
		var answer [2]values.Value
		if copy(answer[:], results); err != nil || answer[0].IsFunction() {
			return answer[0], answer[1], err
		} else if p.Revised && lib.IsText(answer[0]) {
			tried = append(tried, "\n\t"...)
		}
		if tried, err = p.ExtendValue(tried, answer[0]); err != nil {
			return loader, data, err
		}
	}
	return loader, data, p.Errorf("module '%s' not found:%s", name, tried)
}

// found is the answer of a searcher that has a loader. Lua 5.1's do not say where from.
func (a *arguments) found(loader values.Value, place string) ([]values.Value, error) {
	if a.rt.Revised {
		return a.Returning(loader, values.String(place))
	}
	return a.Returning(loader)
}

// notFound is the answer of a searcher that has tried these places, each on a
// new line. From 5.4 on it is require that starts the first.
func (a *arguments) notFound(tried string) values.Value {
	if a.rt.Revised {
		tried = strings.TrimPrefix(tried, "\n\t")
	}
	return values.String(tried)
}

func (p *packages) searchPreload(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	name, preload := a.Name(1), p.preload
	if !p.Revised {
		if preload = a.field(p.table, "preload").Table(); preload == nil {
			a.Fail("'package.preload' must be a table")
		}
	}
	if loader := a.field(preload, name); !loader.IsNil() {
		return a.found(loader, ":preload:")
	}
	return a.Returning(a.notFound("\n\tno field package.preload['" + name + "']"))
}

// openFirst opens the first file that a path gives for a stem, or else lists those that it tried.
func (a *arguments) openFirst(stem, path string) (s *stream.Stream, file string, tried values.Value) {
	var list []byte
	if a.rt.Revised && strings.Contains(stem, ";") { // the stem goes in first, so it separates too
		if a.Err = cmp.Or(a.Err, a.rt.ReserveMany(int64(strings.Count(path, "?")), len(stem))); a.Err == nil {
			path, stem = strings.ReplaceAll(path, "?", stem), "?"
		}
	}
	for template := range strings.SplitSeq(path, ";") {
		if a.Err == nil {
			a.Err = cmp.Or(a.rt.Spend(1), a.rt.ReserveMany(int64(strings.Count(template, "?")), len(stem)))
		}
		if a.Err != nil {
			break
		} else if template == "" && !a.rt.Revised {
			continue
		}
		file = strings.ReplaceAll(template, "?", stem)
		if s, err := a.rt.openStream(file, os.O_RDONLY); err == nil {
			return s, file, values.Value{}
		}
		list = a.extend(list, "\n\tno file '"+file+"'")
	}
	return nil, "", a.notFound(string(list))
}

func (rt *state) searchpath(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	to, from, path, stem := a.OptionalName(4, "/"), a.OptionalName(3, "."), a.Name(2), a.Name(1) // as C reads them
	if from != "" {
		if err := rt.ReserveMany(int64(strings.Count(stem, from)), len(to)); err != nil {
			return nil, err
		}
		stem = strings.ReplaceAll(stem, from, to)
	}
	s, file, tried := a.openFirst(stem, path)
	if s == nil {
		return a.Returning(values.Value{}, tried)
	}
	_ = s.Close() // it was not even read
	return a.Returning(values.String(file))
}

// searchFiles answers with what load makes of the first file for a module on
// package.path or package.cpath.
func (p *packages) searchFiles(a *arguments, module, key string, load func(string, *stream.Stream, string) (*values.Function, error)) ([]values.Value, error) {
	path := a.field(p.table, key)
	if !lib.IsText(path) {
		a.Fail("'package." + key + "' must be a string")
	}
	s, file, tried := a.openFirst(strings.ReplaceAll(module, ".", "/"), lib.CString(p.Text(path)))
	if s == nil {
		return a.Returning(tried)
	}
	f, err := load(file, s, anyMode)
	if lib.AsThrown(err) != nil {
		err = p.Errorf("error loading module '%s' from file '%s':\n\t%s", a.Name(1), file, err)
	}
	if err != nil {
		return nil, err
	}
	return a.found(f.Value(), file)
}

func (p *packages) searchLua(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	return p.searchFiles(a, a.Name(1), "path", p.loadAndClose)
}

func (rt *state) refuseC(_ string, s *stream.Stream, _ string) (*values.Function, error) {
	_ = s.Close() // it was not even read
	return nil, lib.Throw(rt.noCModules())
}

// searchC finds a built-in module where Lua would find the one written in C.
func (p *packages) searchC(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	for _, m := range p.builtIn() {
		if m.Name == a.Name(1) {
			return a.found(p.Function(func(args []values.Value) ([]values.Value, error) {
				module, err := m.Open(p.Runtime)
				return append(args[:0], module), err
			}), ":builtin:")
		}
	}
	return p.searchFiles(a, a.Name(1), "cpath", p.refuseC)
}

// searchCRoot looks for a.b.c in the library a.
func (p *packages) searchCRoot(args []values.Value) ([]values.Value, error) {
	a := p.arguments(args)
	if root, _, ok := strings.Cut(a.Name(1), "."); ok {
		return p.searchFiles(a, root, "cpath", p.refuseC)
	}
	return nil, a.Err
}

func (rt *state) loadlib(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	a.String(1)
	a.String(2)
	return a.Returning(values.Value{}, values.String(rt.noCModules()), values.String("absent"))
}
