package bigstep

import (
	"errors"
	"iter"
	"slices"

	"denote/denote/internal/lib"
	"denote/denote/style"
	"denote/syntax/lua"
	"denote/values"
)

// The rules recurse on Go's stack, whose overflow nobody can catch. So they
// move to a fresh stack well before that, and bound the memory of all those
// stacks by refusing more than maxNesting judgements in progress.
const (
	nestingPerStack = 4096
	maxNesting      = 6 * style.MaxCallDepth
)

// maxCallChain ends a cycle of __call metamethods, which in 5.4 nothing else would.
const maxCallChain = 20_000

// call applies f to args, which it then owns. The site is what makes the call
// in the current frame, or nil if that is not Lua code.
func (t *thread) call(site lua.Node, f value, args []value) ([]value, error) {
	given := len(args)
	function, args, err := t.callable(site, f, args)
	switch room := t.headroom(); {
	case err != nil:
		return nil, err
	case t.frame.depth >= style.MaxCallDepth+room, t.nesting >= maxNesting+room && !t.catcher.unwinding, t.nesting >= 2*maxNesting:
		return nil, t.overflow()
	}
	callee := &frame{function: function, caller: t.frame, site: site, line: -1, delegations: len(args) - given}
	if t.nesting >= t.stackBase+nestingPerStack {
		return t.activateOnFreshStack(callee, args)
	}
	return t.activate(callee, args)
}

// f is a function ⊢ f(vs) is itself
// f has h as __call ⊢ f(vs) is h(f, vs), where in 5.1 h must be a function
func (t *thread) callable(site lua.Node, f value, args []value) (*values.Function, []value, error) {
	for n := 0; !f.IsFunction(); n++ {
		handler := t.metamethod(f, "__call")
		switch {
		case handler.IsNil(), !handler.IsFunction() && !t.rt.Revised:
			if _, isLoop := site.(*lua.GenericFor); isLoop && !t.rt.Revised {
				site = nil
			}
			kind, name := t.frame.nameOfCallee(site)
			return nil, nil, t.namedTypeError("call", f, kind, name)
		case n == 15 && t.rt.Recent:
			return nil, nil, t.errorf("'__call' chain too long")
		case n == maxCallChain:
			return nil, nil, t.errorf("stack overflow")
		}
		f, args = handler, slices.Insert(args, 0, f)
	}
	return f.Function(), args, nil
}

// activate runs a function in a new frame.
func (t *thread) activate(callee *frame, args []value) (results []value, err error) {
	caller := t.frame
	t.frame, callee.depth, callee.held = callee, caller.depth+1, len(t.held)
	t.nesting++
	switch code := callee.function.Code.(type) {
	case *closure:
		results, err = t.applyClosure(code, args)
	case *values.Native:
		results, err = t.applyNative(code, args)
	}
	if err != nil {
		err = t.raise(err)
	}
	t.nesting--
	t.held, t.frame = t.held[:t.frame.held], caller
	return results, err
}

func (t *thread) activateOnFreshStack(callee *frame, args []value) (results []value, err error) {
	// Unlike a go statement, Pull passes a panic on to this goroutine.
	run, stop := iter.Pull(func(func(struct{}) bool) { results, err = t.activate(callee, args) })
	defer stop()
	base := t.stackBase
	t.stackBase = t.nesting
	run()
	t.stackBase = base
	return results, err
}

// applyNative calls a Go function, and then the function that it asks to continue with, if any.
func (t *thread) applyNative(n *values.Native, args []value) ([]value, error) {
	t.frame.varargs = args
	results, err := n.Call(args)
	if c, ok := errors.AsType[*lib.Continue](err); ok {
		then := c.Then
		if results, err = t.call(nil, c.Function, slices.Clone(c.Args)); err == nil && then != nil {
			results, err = then(t.hold(results...))
		}
	}
	return slices.Clone(results), err // the native may reuse them
}

// with fresh xs ↦ vs, ss ⇓ return ws ⊢ (function (xs) ss end)(vs) gives ws
// with fresh xs ↦ vs, ss ⇓ continue ⊢ (function (xs) ss end)(vs) gives no values
func (t *thread) applyClosure(c *closure, args []value) ([]value, error) {
	for f := t.frame; ; f.replaced++ {
		t.enter(c, args)
		t.beginBody(c)
		o := t.statements(c.literal.Body)
		if o.flag == flagContinue && c.literal.LastLine != 0 {
			f.line = c.literal.LastLine
		}
		o = t.closeScope(0, o)
		t.endStatement(&o)
		if finish := t.rt.Observer.Finish; finish != nil && f.replaced == 0 && t.isOutside(f.caller) && !t.catcher.unwinding {
			finish(f.locals.bindings())
		}
		if o.callee == nil {
			return o.values, o.err
		}
		c, args, f.site = o.callee, o.values, nil
	}
}

// enter makes the current frame that of a call of c.
func (t *thread) enter(c *closure, args []value) {
	f, params := t.frame, c.literal.Params
	f.function, f.closure, f.locals, f.varargs, f.rest = &c.Function, c, nil, nil, nil
	f.bind(params, args)
	if !c.literal.Vararg {
		return
	}
	f.varargs = args[min(len(params), len(args)):]
	switch rest := c.literal.Rest; {
	case rest != nil:
		f.rest = t.packVarargs()
		f.declare(rest.Name, f.rest.Value())
	case c.literal != c.unit.Tree.Main && !t.version.HasEnv():
		// Lua 5.0 had no `...` expression, and in 5.1 a function without one still gets its table.
		if arg := f.declare("arg", value{}); !c.unit.survey(c.literal).usesVararg {
			arg.value = t.packVarargs().Value()
		}
	}
}

// packVarargs moves the extra arguments to a table, with their count in n.
func (t *thread) packVarargs() *values.Table {
	vs := t.frame.varargs
	table := t.rt.Heap.NewTable(len(vs), 1)
	table.SetList(1, vs)
	table.SetString("n", t.rt.Heap.Whole(len(vs)))
	t.frame.varargs = nil
	return table
}

// e ⇓ f, es ⇓ vs, f is a closure ⊢ return e(es) ⇓ return f(vs), which takes over the caller's frame
func (t *thread) tailCall(e lua.Expr) outcome {
	t.rule("return-call")
	left, err := t.evalOne(lua.Spine(e))
	if err != nil {
		return outcomeOf(err)
	}
	f, args, err := t.application(e, left)
	if err != nil {
		return outcomeOf(err)
	}
	function, all, err := t.callable(e, f, slices.Clip(args))
	if err != nil {
		return outcomeOf(err)
	}
	if c, ok := function.Code.(*closure); ok {
		t.frame.delegations = len(all) - len(args)
		return outcome{flag: flagReturn, callee: c, values: all}
	}
	return returning(t.call(e, f, args))
}

// callFromGo is call for the host, a native or an operator. It leaves args alone.
func (t *thread) callFromGo(f value, args ...value) ([]value, error) {
	t.barriers++
	results, err := t.callNested(nil, f, args)
	t.barriers--
	return results, err
}

// callNested is call where C Lua would use its C stack. It leaves args alone.
func (t *thread) callNested(site lua.Node, f value, args []value) (results []value, err error) {
	t.nested++
	if err = t.checkNesting(); err == nil {
		results, err = t.call(site, f, slices.Clone(args))
	}
	t.nested--
	return results, err
}
