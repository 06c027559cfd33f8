package bigstep

import (
	"errors"
	"slices"

	"denote/denote/internal/lib"
	"denote/syntax/lua"
)

const closeEvent event = "__close"

// v is nil or false, or has a __close ⊢ local x <close> = v ⇓ continue, with x to be closed
func (t *thread) markToClose(s lua.Stmt, name string, x *variable) error {
	if x.value.Truth() && t.metamethod(x.value, closeEvent).IsNil() {
		if t.frame.closure.unit.Stripped {
			name = "(temporary)"
		}
		return t.errorf("variable '%s' got a non-closable value", name)
	}
	x.closes = s
	return nil
}

// mustClose reports whether f has a variable to close, so that no call in it is a tail call.
func (f *frame) mustClose() bool {
	return slices.ContainsFunc(f.locals, func(b binding) bool { return b.variable != nil && b.closes != nil })
}

// ss ⇓ o, __close(v) ⇓ vs ⊢ local x <close> = v; ss ⇓ o, for o = continue, break, goto or return
// ss ⇓ error w, __close(v, w) ⇓ vs ⊢ local x <close> = v; ss ⇓ error w
// ss ⇓ o, __close(v, ...) ⇓ error w ⊢ local x <close> = v; ss ⇓ error w
//
// An error that ends a coroutine leaves x to coroutine.close.
func (t *thread) close(x binding, o outcome) outcome {
	declaration := x.closes
	if x.closes = nil; !x.value.Truth() {
		return o
	}
	if o.err != nil {
		o.err = t.raise(o.err)
	}
	failure := thrown(o.err)
	if o.err != nil && (failure == nil || t.catcher.frame == nil) {
		t.abandoned = append(t.abandoned, x.value)
		return o
	}
	t.beginClose(x.name, declaration, &o)
	t.hold(o.values...)
	var err error
	if failure == nil {
		_, err = t.callMetamethod(closeEvent, t.metamethod(x.value, closeEvent), t.closeArguments(x.value, nil)...)
	} else {
		err = t.closeUnwinding(x.value, failure)
	}
	if err != nil {
		o = outcomeOf(err)
	}
	t.endStatement(&o)
	return o
}

func (t *thread) closeArguments(v value, failure *lib.Thrown) []value {
	switch {
	case failure != nil:
		return t.hold(v, failure.Value)
	case t.rt.Recent:
		return t.hold(v)
	}
	return t.hold(v, value{})
}

// closeUnwinding closes v for an error, or for none. The calls that the error
// has ended no longer count, so the metamethod's caller is the protected call.
func (t *thread) closeUnwinding(v value, failure *lib.Thrown) error {
	inner, unwinding := t.position, t.catcher.unwinding
	t.position, t.catcher.unwinding = t.catcher.position, true
	_, err := t.callNested(nil, t.metamethod(v, closeEvent), t.closeArguments(v, failure))
	if err != nil {
		err = t.raise(err)
	}
	t.position, t.catcher.unwinding = inner, unwinding
	return err
}

// closeAbandoned closes the variables of a thread that has ended with err, or
// with nil, and returns the error that is left. Their metamethods cannot yield.
func (t *thread) closeAbandoned(err error) error {
	at, outer := t.position, t.catcher
	t.position = position{frame: &frame{}, barriers: 1}
	t.catcher = catcher{position: t.position}
	for len(t.abandoned) > 0 && (err == nil || thrown(err) != nil) {
		v := t.abandoned[0]
		t.abandoned = t.abandoned[1:]
		if failed := t.closeUnwinding(v, thrown(err)); failed != nil && !errors.Is(failed, errClosesItself) {
			err = failed
		}
	}
	t.position, t.catcher = at, outer
	return err
}
