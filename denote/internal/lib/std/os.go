package std

import (
	"runtime"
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
	status := lib.StatusError{Close: rt.Revised && a.At(2).Truth()}
	if !rt.Revised || a.At(1).Type() != values.TypeBoolean {
		status.Code = a.OptionalInt(1, 0)
	} else if !a.At(1).Truth() {
		status.Code = 1
	}
	if a.Err != nil {
		return nil, a.Err
	} else if !status.Close {
		rt.gc.Abandon()
	}
	return nil, &status
}

func (rt *state) execute(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if a.At(1).IsNil() { // there is a shell
		return a.Returning(pick(rt, values.Int(1), values.Bool(true), values.Bool(true)))
	}
	text := a.Name(1)
	if a.Err != nil {
		return nil, a.Err
	}
	status := rt.Options.System.Execute(rt.command(text))
	if rt.Revised {
		return ending(args, status), rt.CheckLimits()
	}
	return append(args[:0], values.Int(status)), rt.CheckLimits()
}

// ending says how a command ended, given its status as C's system returns it.
func ending(args []values.Value, status int) []values.Value {
	success, how := values.Value{}, "exit"
	switch signal := status & 0x7f; {
	case status == 0:
		success = values.Bool(true)
	case status < 0 || runtime.GOOS == "windows":
	case signal != 0:
		how, status = "signal", signal
	default:
		status >>= 8
	}
	return append(args[:0], success, values.String(how), values.Integer(int64(status)))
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
	return a.changeFile(name+": ", func() error { return rt.Options.System.Remove(name) })
}

func (rt *state) renameFile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	from, to := a.Name(1), a.Name(2)
	return a.changeFile(pick(rt, from+": ", "", ""), func() error { return rt.Options.System.Rename(from, to) })
}

func (a *arguments) changeFile(label string, change func() error) ([]values.Value, error) {
	if a.Err != nil {
		return nil, a.Err
	} else if a.rt.Options.FS != nil {
		return a.rt.outcome(a.List, nil, label, syscall.EROFS)
	}
	return a.rt.outcome(a.List, nil, label, change())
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
