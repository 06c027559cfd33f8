package std

import (
	"syscall"

	"denote/denote/internal/lib"
	"denote/values"
)

func (rt *state) openOS() {
	t := rt.library("os", []lib.Builtin{
		{Name: "clock", Call: rt.clock},
		{Name: "date", Call: rt.date},
		{Name: "difftime", Call: rt.difftime},
		{Name: "exit", Call: rt.exit},
		{Name: "setlocale", Call: rt.setlocale},
		{Name: "time", Call: rt.time},
	})
	if !rt.Sandboxed() {
		rt.Define(t, []lib.Builtin{
			{Name: "execute", Call: rt.execute},
			{Name: "getenv", Call: rt.getenv},
			{Name: "remove", Call: rt.removeFile},
			{Name: "rename", Call: rt.renameFile},
			{Name: "tmpname", Call: rt.tmpname},
		})
	}
}

func (rt *state) exit(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	code := a.OptionalInt(1, 0)
	if a.Err != nil {
		return nil, a.Err
	}
	rt.gc.Abandon() // lua5.1 exits without running finalisers
	return nil, &lib.StatusError{Code: code}
}

func (rt *state) execute(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if a.At(1).IsNil() {
		return a.Returning(values.Int(1)) // there is a shell
	}
	text := a.Name(1)
	if a.Err != nil {
		return nil, a.Err
	}
	status := rt.Options.System.Execute(rt.command(text))
	return append(args[:0], values.Int(status)), rt.CheckLimits()
}

func (rt *state) getenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if v, ok := rt.Options.System.Getenv(a.Name(1)); ok {
		return a.Returning(values.String(v))
	}
	return a.Returning(values.Value{})
}

func (rt *state) removeFile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name := a.Name(1)
	return a.changeFile(name, func() error { return rt.Options.System.Remove(name) })
}

func (rt *state) renameFile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	from, to := a.Name(1), a.Name(2)
	return a.changeFile(from, func() error { return rt.Options.System.Rename(from, to) })
}

func (a *arguments) changeFile(name string, change func() error) ([]values.Value, error) {
	if a.Err != nil {
		return nil, a.Err
	} else if a.rt.Options.FS != nil {
		return a.rt.outcome(a.List, nil, name+": ", syscall.EROFS)
	}
	return a.rt.outcome(a.List, nil, name+": ", change())
}

func (rt *state) tmpname(args []values.Value) ([]values.Value, error) {
	name, err := rt.Options.System.TempName()
	if err != nil {
		return nil, rt.Errorf("unable to generate a unique filename")
	}
	return append(args[:0], values.String(name)), nil
}

// setlocale knows only the C locale, which is also the user's own ("").
func (rt *state) setlocale(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	locale := a.OptionalName(1, "C")
	a.Option(2, "all", "all", "collate", "ctype", "monetary", "numeric", "time")
	if locale == "C" || locale == "POSIX" || locale == "" {
		return a.Returning(values.String("C"))
	}
	return a.Returning(values.Value{})
}
