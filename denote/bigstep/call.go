package bigstep

import (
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

// call applies f to args, which it then owns. The site is what makes the call
// in the current frame, or nil if that is not Lua code.
func (t *thread) call(site lua.Node, f value, args []value) ([]value, error) {
	function, args, err := t.callable(site, f, args)
	switch room := t.catcher.headroom(); {
	case err != nil:
		return nil, err
	case t.frame.depth >= style.MaxCallDepth+room, t.nesting >= maxNesting+room:
		return nil, t.errorf("stack overflow")
	case t.nesting >= t.stackBase+nestingPerStack:
		return t.activateOnFreshStack(site, function, args)
	}
	return t.activate(site, function, args)
}

// f is a function ⊢ f(vs) is itself
// f has a function h as __call ⊢ f(vs) is h(f, vs)
func (t *thread) callable(site lua.Node, f value, args []value) (*values.Function, []value, error) {
	if f.IsFunction() {
		return f.Function(), args, nil
	}
	if handler := t.metamethod(f, "__call"); handler.IsFunction() {
		return handler.Function(), slices.Insert(args, 0, f), nil
	}
	if _, isLoop := site.(*lua.GenericFor); isLoop {
		site = nil
	}
	kind, name := t.frame.nameOfCallee(site)
	return nil, nil, t.namedTypeError("call", f, kind, name)
}

// activate runs a function in a new frame.
func (t *thread) activate(site lua.Node, function *values.Function, args []value) (results []value, err error) {
	caller := t.frame
	t.frame = &frame{function: function, caller: caller, site: site, line: -1, depth: caller.depth + 1, held: len(t.held)}
	t.nesting++
	switch code := function.Code.(type) {
	case *closure:
		results, err = t.applyClosure(code, args)
	case *values.Native:
		t.frame.varargs = args
		results, err = code.Call(args)
		results = slices.Clone(results) // the native may reuse them
	}
	if err != nil {
		err = t.raise(err)
	}
	t.nesting--
	t.held, t.frame = t.held[:t.frame.held], caller
	return results, err
}

func (t *thread) activateOnFreshStack(site lua.Node, function *values.Function, args []value) (results []value, err error) {
	// Unlike a go statement, Pull passes a panic on to this goroutine.
	run, stop := iter.Pull(func(func(struct{}) bool) { results, err = t.activate(site, function, args) })
	defer stop()
	base := t.stackBase
	t.stackBase = t.nesting
	run()
	t.stackBase = base
	return results, err
}

// with fresh xs ↦ vs, ss ⇓ return ws ⊢ (function (xs) ss end)(vs) gives ws
// with fresh xs ↦ vs, ss ⇓ continue ⊢ (function (xs) ss end)(vs) gives no values
func (t *thread) applyClosure(c *closure, args []value) ([]value, error) {
	for f := t.frame; ; f.replaced++ {
		t.enter(c, args)
		t.beginBody(c)
		o := t.statements(c.literal.Body.Stmts)
		t.endStatement(&o)
		if finish := t.rt.Observer.Finish; finish != nil && f.depth == 1 && f.replaced == 0 && t == threadOf(t.main) {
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
	f.function, f.closure, f.locals, f.varargs = &c.Function, c, nil, nil
	f.bind(params, args)
	if !c.literal.Vararg {
		return
	}
	f.varargs = args[min(len(params), len(args)):]
	if c.literal == c.unit.Tree.Main {
		return
	}
	// Lua 5.0 had no `...` expression, and a function without one still gets its table.
	if arg := f.declare("arg", value{}); !c.unit.survey(c.literal).usesVararg {
		table := t.rt.Heap.NewTable(len(f.varargs), 1)
		table.SetList(1, f.varargs)
		table.SetString("n", values.Int(len(f.varargs)))
		arg.value, f.varargs = table.Value(), nil
	}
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
	function, args, err := t.callable(e, f, args)
	if err != nil {
		return outcomeOf(err)
	}
	if c, ok := function.Code.(*closure); ok {
		return outcome{flag: flagReturn, callee: c, values: args}
	}
	return returning(t.call(e, function.Value(), args))
}

// callFromGo is call for the host, a native or an operator. It leaves args alone.
func (t *thread) callFromGo(f value, args ...value) ([]value, error) {
	if t.nativeDepth >= lib.MaxNativeDepth+min(t.catcher.headroom(), maxHandlers) {
		return nil, t.errorf(nativeOverflow)
	}
	t.nativeDepth++
	t.barriers++
	results, err := t.call(nil, f, slices.Clone(args))
	t.barriers--
	t.nativeDepth--
	return results, err
}

const nativeOverflow = "C stack overflow"
