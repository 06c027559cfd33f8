package denote

// These types show the shape of the engine, whose own are in internal/cps. No
// function takes or returns one. They are not aliases, which would make all
// that the engine's packages share a part of this API.
type (
	// A Cont is the rest of the program. For the engine.
	Cont func(*thread) Cont

	// A Stmt is the meaning of a statement. For the engine.
	Stmt func(env Env, cont, errcont Cont) Cont

	// An Env holds the continuations that a statement can jump to. For the engine.
	Env struct{ _ Cont }

	thread struct{}
)
