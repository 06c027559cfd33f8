package core

import (
	"unicode/utf8"

	syntax "denote/syntax/rho"
)

// A Builtin is a function that the initial environment binds.
type Builtin struct {
	name  string
	arity int // or anyArity
	apply func(rt *Runtime, args []Value) (Value, error)
}

const anyArity = -1

// Name returns the name that b is bound to.
func (b *Builtin) Name() string { return b.name }

var builtins = [...]Builtin{
	{"print", anyArity, printValues},
	{"len", 1, length},
	{"range", 2, rangeList},
	{"typeof", 1, typeOf},
	{"subscript", 2, subscript},
	{"iterator", 1, iterate},
	{"hasNext", 1, hasNext},
	{"next", 1, next},
	{"deref", 1, deref},
	{"store", 2, store},
	{"slice", 3, slice},
	{"str", 1, toString},
	{"int", 1, toInt},
	{"real", 1, toReal},
	{"ord", 1, ord},
	{"chr", 1, chr},
	{"split", 2, split},
	{"join", 2, joinTexts},
	{"abs", 1, abs},
	{"sqrt", 1, sqrt},
	{"args", 0, arguments},
	{"readLine", 0, readLine},
}

// BuiltinNames lists the names of the initial environment.
func BuiltinNames() []string {
	names := make([]string, len(builtins))
	for i, b := range builtins {
		names[i] = b.name
	}
	return names
}

// Builtin returns the constant location of a built-in, or nil if none has the name.
func (rt *Runtime) Builtin(name string) *Location {
	l := rt.builtins[name]
	for i := 0; l == nil && i < len(builtins); i++ {
		if builtins[i].name == name {
			l = &Location{Value: &builtins[i], Const: true}
			rt.builtins[name] = l
		}
	}
	return l
}

// Apply calls anything but a closure. It does not keep args.
func (rt *Runtime) Apply(callee Value, args []Value) (Value, error) {
	b, ok := callee.(*Builtin)
	if !ok {
		return nil, faultf(syntax.TypeError, "cannot call %s", describe(callee))
	}
	if b.arity != anyArity && b.arity != len(args) {
		return nil, wrongArity(b.name, b.arity, len(args))
	}
	return b.apply(rt, args)
}

// argument returns v, an argument of the named built-in, if it is a T.
func argument[T Value](name, want string, v Value) (T, error) {
	t, ok := v.(T)
	if !ok {
		return t, wrongArgument(name, want, v)
	}
	return t, nil
}

// both is argument for two of one type.
func both[T Value](name, want string, args []Value) (a, b T, err error) {
	if a, err = argument[T](name, want, args[0]); err == nil {
		b, err = argument[T](name, want, args[1])
	}
	return a, b, err
}

func lengthOf(name string, seq Value) (int64, error) {
	switch seq := seq.(type) {
	case *List:
		return seq.length, nil
	case String:
		return seq.length, nil
	}
	return 0, wrongArgument(name, "a List or a String", seq)
}

func length(_ *Runtime, args []Value) (Value, error) {
	n, err := lengthOf("len", args[0])
	return newInt(n), err
}

func rangeList(rt *Runtime, args []Value) (Value, error) {
	from, until, err := both[Int]("range", "two Ints", args)
	if err != nil {
		return nil, err
	}
	n := Int{until.Sub(from.Int)}.clamp()
	if n > maxLength {
		return nil, tooLarge(syntax.ListType)
	}
	return &List{length: max(n, 0), from: &from.Int}, rt.work(from.Size() + until.Size())
}

func typeOf(_ *Runtime, args []Value) (Value, error) { return newString(args[0].Type().String()), nil }

func subscript(rt *Runtime, args []Value) (Value, error) {
	n, err := lengthOf("a subscript", args[0])
	if err != nil {
		return nil, err
	}
	i, err := index(args[0], n, args[1])
	if err != nil {
		return nil, err
	}
	if s, ok := args[0].(String); ok {
		return rt.substring(s, i, i+1)
	}
	return args[0].(*List).at(i), nil
}

func iterate(rt *Runtime, args []Value) (Value, error) {
	switch over := args[0].(type) {
	case *iterator:
		return over, nil
	case *List, String:
		return &iterator{over, rt.Alloc(newInt(0), false)}, nil
	}
	return nil, faultf(syntax.TypeError, "cannot iterate over %s; for takes a List, a String or an Iterator", describe(args[0]))
}

// position returns the iterator's place, an index or a byte offset, and whether an item is there.
func (it *iterator) position() (at int64, more bool) {
	at, _ = it.place.Value.(Int).Int64()
	if s, ok := it.over.(String); ok {
		return at, at < int64(len(s.text))
	}
	return at, at < it.over.(*List).length
}

func hasNext(_ *Runtime, args []Value) (Value, error) {
	it, err := argument[*iterator]("hasNext", "an Iterator", args[0])
	if err != nil {
		return nil, err
	}
	_, more := it.position()
	return Bool(more), nil
}

func next(rt *Runtime, args []Value) (Value, error) {
	it, err := argument[*iterator]("next", "an Iterator", args[0])
	if err != nil {
		return nil, err
	}
	at, more := it.position()
	if !more {
		return nil, faultf(syntax.IndexError, "the iterator has no more items")
	}
	if s, ok := it.over.(String); ok {
		_, size := utf8.DecodeRuneInString(s.text[at:])
		rt.write(it.place, newInt(at+int64(size)))
		return String{s.text[at:][:size], 1}, nil
	}
	rt.write(it.place, newInt(at+1))
	return it.over.(*List).at(at), nil
}

func deref(_ *Runtime, args []Value) (Value, error) {
	l, err := argument[*Location]("deref", "a Ref", args[0])
	if err != nil {
		return nil, err
	}
	return l.Value, nil
}

func store(rt *Runtime, args []Value) (Value, error) {
	l, err := argument[*Location]("store", "a Ref", args[0])
	if err != nil {
		return nil, err
	}
	return Unit{}, rt.Assign("what this Ref refers to", l, nil, args[1])
}

func slice(rt *Runtime, args []Value) (Value, error) {
	n, err := lengthOf("slice", args[0])
	if err != nil {
		return nil, err
	}
	first, last, err := both[Int]("slice", "Ints for its bounds", args[1:])
	if err != nil {
		return nil, err
	}
	from, until := first.clamp(), last.clamp()
	if from < 0 || from > until || until > n {
		return nil, faultf(syntax.IndexError, "cannot slice a %s of length %d from %s until %s", args[0].Type(), n, Brief(first, 40), Brief(last, 40))
	}
	if s, ok := args[0].(String); ok {
		return rt.substring(s, from, until)
	}
	return args[0].(*List).slice(from, until), nil
}
