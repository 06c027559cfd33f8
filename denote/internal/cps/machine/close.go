package machine

import (
	"cmp"
	"errors"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
	"denote/values"
)

// This file calls __close, for a variable whose scope is left and for a
// coroutine that is closed.

// A Closable is a variable that is to be closed.
type Closable struct {
	Name    string
	Source  lua.Stmt // that declares it
	Slot    Slot
	Pending Slot   // the last of its scope, for the values of a return, or an error, while __close runs
	At, End *Place // of its declaration, and of the end of its scope
}

// Check returns k, after a test that x can be closed.
func (x Closable) Check(k, errcont Cont) Cont {
	return func(t *Thread) Cont {
		if v := *t.Frame.Cell(x.Slot); v.Truth() && t.metamethod(v, closeEvent).IsNil() {
			name := x.Name
			if t.Frame.luaCode().Chunk.Stripped {
				name = "(temporary)"
			}
			return t.Fail(x.At, "variable '"+name+"' got a non-closable value", errcont)
		}
		return k
	}
}

// A pendingError waits in a slot, where the collector finds its value.
type pendingError struct{ err error }

func (e pendingError) References(visit func(values.Value)) int {
	if thrown := lib.AsThrown(e.err); thrown != nil {
		visit(thrown.Value)
	}
	return 0
}

// Close returns the continuation that calls x's __close, and then takes the way out k.
// A jump makes the call on its own line, which is the thread's.
func (g *Graph) Close(x Closable, how lib.Exit, k, errcont Cont) Cont {
	if how == lib.ExitNext || how == lib.ExitError {
		return g.closeOn(x.End.Line, x, how, k, errcont)
	}
	var byLine map[int32]Cont
	return func(t *Thread) Cont {
		line := t.At.Line
		if byLine == nil {
			byLine = map[int32]Cont{}
		}
		if byLine[line] == nil {
			byLine[line] = g.closeOn(line, x, how, k, errcont)
		}
		return byLine[line](t)
	}
}

func (g *Graph) closeOn(line int32, x Closable, how lib.Exit, k, errcont Cont) Cont {
	pending, at := x.Pending, *x.End
	at.Line = line
	site := &Site{At: &at, Errcont: errcont, Event: closeEvent, unwinding: how == lib.ExitError}
	site.Cont = func(t *Thread) Cont {
		saved := *t.Frame.At(pending)
		switch t.At = site.At; how {
		case lib.ExitReturn:
			t.First, t.Count = Slot(saved.Integer()>>32), int(uint32(saved.Integer()))
		case lib.ExitError:
			t.Err = saved.Userdata().Data.(pendingError).err
		}
		if h := t.hooked(); h != nil {
			h.cursor.Line = site.At.Line
		}
		return k
	}
	if site.unwinding {
		site.Errcont = func(t *Thread) Cont {
			if thrown, ok := t.thrown(); ok && isExit(t.Frame.At(pending).Userdata().Data.(pendingError).err) {
				t.main.failure = thrown
				return site.Cont // nothing stops os.exit
			}
			return errcont
		}
	}
	g.observeClosed(x, how, site)
	var closing Cont
	closing = func(t *Thread) Cont {
		v, top := *t.Frame.Cell(x.Slot), pending.Plus(1)
		args := append(make([]values.Value, 0, 2), v)
		switch {
		case !v.Truth():
			return k
		case how == lib.ExitReturn:
			*t.Frame.At(pending) = values.Integer(int64(t.First)<<32 | int64(t.Count))
			top = max(top, t.First.Plus(t.Count))
		case how == lib.ExitError:
			err := t.interrupt(closing)
			if err == nil {
				return k
			}
			t.Frame.forget()
			*t.Frame.At(pending) = (&values.Userdata{Data: pendingError{err}}).Value()
			if thrown := cmp.Or(lib.AsThrown(err), t.running.failure); thrown != nil && thrown != t.running.closing {
				args = append(args, thrown.Value)
			}
		}
		if len(args) == 1 && !t.closesBare {
			args = append(args, values.Value{})
		}
		if t.At = site.At; !t.Reserve(top.Plus(OperationSlots)) {
			return t.Overflow(errcont)
		} else if report := t.Runtime.Observer.Closing; report != nil {
			report(g.Code.Chunk, x.Source, how)
		}
		handler := t.metamethod(v, closeEvent)
		if site.unwinding && !handler.IsFunction() && t.metamethod(handler, callEvent).IsNil() {
			t.typeError(nil, "call", handler, name{}) // in the catcher, which has no position
			return site.Errcont
		}
		return t.invoke(site, top, handler, args...)
	}
	return closing
}

// interrupt takes the error that is unwinding the stack, so that a variable can
// be closed at the step closing. It gives nil if that is not to be: a limit
// closes nothing, and an error that ends a coroutine leaves it to coroutine.close.
func (t *Thread) interrupt(closing Cont) error {
	t.handle(nil)
	switch thrown, ok := t.thrown(); {
	case ok && t.running.failure == thrown:
		if co := t.running; co.frame == t.Frame && co.unwind == nil {
			co.unwind = closing
		}
	case ok, t.running == t.main && isExit(t.Err):
		return t.takeError()
	}
	return nil
}

// isExit reports whether err is from os.exit(code, true), which closes the variables of the main coroutine.
func isExit(err error) bool {
	exit, ok := errors.AsType[*lib.StatusError](err)
	return ok && exit.Close
}

// S⟦coroutine.close(co)⟧ k = χ' σ, where χ' is the error continuation at which co stopped, less its catchers
func closeCoroutine(t *Thread) Cont {
	co, err := t.running, error(nil)
	if t.Count > 0 || !t.closesItself {
		co, err = t.coroutineArg(t.args())
	}
	switch {
	case err != nil:
		return t.throw(err)
	case co == t.running && t.closesItself && co != t.main:
		co.byItself = true
		return t.abandon()
	case co == t.main && co == t.running && t.closesItself:
		return t.throw(t.Runtime.Errorf("cannot close main thread"))
	case co.status == running || co.status == normal:
		return t.throw(t.Runtime.Errorf("cannot close a %s coroutine", statusNames[co.status]))
	case co.frame.isBase():
		failure := co.failure
		if co.status, co.failure = dead, nil; failure != nil {
			return t.LeaveWith(values.Bool(false), failure.Value)
		}
		return t.LeaveWith(values.Bool(true))
	case t.depth >= lib.MaxNativeDepth:
		return t.throw(lib.Throw(nativeOverflow))
	}
	t.enter(co, false)
	return t.abandon()
}

// abandon unwinds the running coroutine for good, with the error that ended it if one did.
func (t *Thread) abandon() Cont {
	co := t.running
	for f := t.Frame; !f.isBase(); f = f.Caller() {
		fromGo := f.Site.Errcont == nil && co.failure != nil // which has returned with the failure
		if fromGo || f.Site.catcher == byPcall || f.Site.catcher == byXpcall {
			f.Site = &t.Sites.abandoned
		}
	}
	co.closing = &lib.Thrown{Handled: true}
	k := co.unwind
	if t.Err = co.closing; co.failure != nil {
		t.Err = co.failure
	}
	if co.failure, co.unwind, co.at = nil, nil, nil; k == nil {
		return Unwind
	}
	return k
}
