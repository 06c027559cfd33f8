package lib

import (
	"strconv"
	"syscall"

	"denote/values"
)

func (rt *Runtime) openOS() {
	t := rt.library("os", []builtin{
		{"clock", rt.clock, nil},
		{"date", rt.date, nil},
		{"difftime", rt.difftime, nil},
		{"exit", rt.exit, nil},
		{"setlocale", rt.setlocale, nil},
		{"time", rt.time, nil},
	})
	if !rt.sandboxed() {
		rt.define(t, []builtin{
			{"execute", rt.execute, nil},
			{"getenv", rt.getenv, nil},
			{"remove", rt.removeFile, nil},
			{"rename", rt.renameFile, nil},
			{"tmpname", rt.tmpname, nil},
		})
	}
}

// A StatusError ends a run that called os.exit. No program can catch it.
type StatusError struct{ Code int }

func (e *StatusError) Error() string { return "exit status " + strconv.Itoa(e.Code) }

func (rt *Runtime) exit(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	code := a.optionalInt(1, 0)
	if a.err != nil {
		return nil, a.err
	}
	rt.gc.tracked, rt.gc.doomed = nil, nil // lua5.1 exits without running finalisers
	return nil, &StatusError{Code: code}
}

func (rt *Runtime) execute(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if a.at(1).IsNil() {
		return a.returning(values.Int(1)) // there is a shell
	}
	text := a.name(1)
	if a.err != nil {
		return nil, a.err
	}
	status := rt.options.System.Execute(rt.command(text))
	return append(args[:0], values.Int(status)), rt.CheckLimits()
}

func (rt *Runtime) getenv(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	if v, ok := rt.options.System.Getenv(a.name(1)); ok {
		return a.returning(values.String(v))
	}
	return a.returning(values.Value{})
}

func (rt *Runtime) removeFile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	name := a.name(1)
	return a.changeFile(name, func() error { return rt.options.System.Remove(name) })
}

func (rt *Runtime) renameFile(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	from, to := a.name(1), a.name(2)
	return a.changeFile(from, func() error { return rt.options.System.Rename(from, to) })
}

func (a *arguments) changeFile(name string, change func() error) ([]values.Value, error) {
	if a.err != nil {
		return nil, a.err
	} else if a.rt.options.FS != nil {
		return a.rt.outcome(a.list, nil, name+": ", syscall.EROFS)
	}
	return a.rt.outcome(a.list, nil, name+": ", change())
}

func (rt *Runtime) tmpname(args []values.Value) ([]values.Value, error) {
	name, err := rt.options.System.TempName()
	if err != nil {
		return nil, rt.Errorf("unable to generate a unique filename")
	}
	return append(args[:0], values.String(name)), nil
}

// setlocale knows only the C locale, which is also the user's own ("").
func (rt *Runtime) setlocale(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	locale := a.optionalName(1, "C")
	a.option(2, "all", "all", "collate", "ctype", "monetary", "numeric", "time")
	if locale == "C" || locale == "POSIX" || locale == "" {
		return a.returning(values.String("C"))
	}
	return a.returning(values.Value{})
}
