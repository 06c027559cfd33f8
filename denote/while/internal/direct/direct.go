// Package direct is direct denotational semantics. direct.go has the core of While
// and Exc, and each extension that a function can express has a file beside it.
package direct

import (
	"errors"

	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// Direct denotational semantics: S : Stm → (State ⇀ State + Exception × State).
// A method returns the meaning of its statement, made from those of its parts.
type direct struct {
	log    chainLog
	bodies map[*syntax.Procedure]transformer // the meanings of those that have been called
	calls  *core.Watch[activation]           // over the calls in progress
}

// Run applies the meaning of a program to s.
func Run(s *core.State, program syntax.Stmt) error {
	d := newDirect(s)
	_, err := d.stmt(program)(s)
	return d.log.concluded(err)
}

func newDirect(s *core.State) direct {
	return direct{newLog(s.Log), map[*syntax.Procedure]transformer{}, new(core.Watch[activation])}
}

// A transformer's error is an exception, a limit, or ⊥. That is ErrUndefined where
// an approximation gives up, and a *core.Halt where none will ever be defined.
type transformer func(*core.State) (*core.State, error)

func (d direct) stmt(stmt syntax.Stmt) transformer {
	switch stmt := stmt.(type) {
	case *syntax.Assign:
		return d.assign(stmt)
	case *syntax.Skip:
		return d.skip()
	case *syntax.Seq:
		return d.seq(stmt)
	case *syntax.If:
		return d.ifStmt(stmt)
	case *syntax.While:
		return d.whileStmt(stmt)
	case *syntax.Handle:
		return d.handle(stmt)
	case *syntax.Raise:
		return d.raise(stmt)
	case *syntax.Try:
		return d.try(stmt)
	case *syntax.Repeat:
		return d.repeat(stmt)
	case *syntax.For:
		return d.forStmt(stmt)
	case *syntax.Abort:
		return d.abort(stmt)
	case *syntax.Check:
		return d.assert(stmt)
	case *syntax.Assume:
		return d.assume(stmt)
	case *syntax.Block:
		return d.block(stmt)
	default:
		return d.call(stmt.(*syntax.Invoke))
	}
}

// S⟦x := a⟧ s = s[x ↦ A⟦a⟧s]
func (d direct) assign(stmt *syntax.Assign) transformer {
	return func(s *core.State) (*core.State, error) { return s, s.Assign(stmt.Name, stmt.Value) }
}

// S⟦skip⟧ = id
func (d direct) skip() transformer {
	return func(s *core.State) (*core.State, error) { return s, s.Step() }
}

// S⟦S₁; S₂⟧ = S⟦S₂⟧ ∘ S⟦S₁⟧
func (d direct) seq(stmt *syntax.Seq) transformer {
	parts := make([]transformer, len(stmt.Stmts))
	for i, part := range stmt.Stmts {
		parts[i] = d.stmt(part)
	}
	return compose(parts...)
}

// S⟦if b then S₁ else S₂⟧ = cond(B⟦b⟧, S⟦S₁⟧, S⟦S₂⟧)
func (d direct) ifStmt(stmt *syntax.If) transformer {
	return cond(stmt.Cond, d.stmt(stmt.Then), d.stmt(stmt.Else))
}

// S⟦while b do S⟧ = FIX F
func (d direct) whileStmt(stmt *syntax.While) transformer {
	return d.fix(stmt, d.functional(stmt))
}

// F g = cond(B⟦b⟧, g ∘ S⟦S⟧, id)
func (d direct) functional(stmt *syntax.While) func(transformer) transformer {
	body := d.stmt(stmt.Body)
	return func(g transformer) transformer { return cond(stmt.Cond, compose(body, g), id) }
}

// S⟦begin S₁ handle e: S₂ end⟧ s = S⟦S₂⟧ s′ if S⟦S₁⟧ s = ⟨raised e, s′⟩, else S⟦S₁⟧ s
func (d direct) handle(stmt *syntax.Handle) transformer {
	body, handler := d.stmt(stmt.Body), d.stmt(stmt.Handler)
	return func(s *core.State) (*core.State, error) {
		s, err := body(s)
		if core.Caught(err, stmt.Exception) {
			return handler(s)
		}
		return s, err
	}
}

// S⟦raise e⟧ s = ⟨raised e, s⟩
func (d direct) raise(stmt *syntax.Raise) transformer {
	return func(s *core.State) (*core.State, error) { return s, s.Raise(stmt.Exception, stmt.Span()) }
}

// id s = s
func id(s *core.State) (*core.State, error) { return s, nil }

// compose(f₁, …, fₙ) = fₙ ∘ … ∘ f₁, where ∘ passes on an exception and ⊥.
func compose(parts ...transformer) transformer {
	return func(s *core.State) (_ *core.State, err error) {
		for i := 0; i < len(parts) && err == nil; i++ {
			s, err = parts[i](s)
		}
		return s, err
	}
}

// cond(p, f₁, f₂) s = f₁ s if p s = tt, else f₂ s
func cond(b syntax.Bexp, f1, f2 transformer) transformer {
	return func(s *core.State) (*core.State, error) {
		t, err := s.Test(b)
		if err != nil {
			return s, err
		}
		if t {
			return f1(s)
		}
		return f2(s)
	}
}

// fix is Fix for the F of a loop, in linear time and constant space. That F
// applies g last of all, so if Fⁿ(⊥) s is undefined because it came to ⊥ s′,
// then Fⁿ⁺¹(⊥) s = F(⊥) s′: each approximation goes on where the last gave up.
// If two give up at one state then so do all that follow, and FIX F s = ⊥.
func (d direct) fix(loop syntax.Stmt, functional func(transformer) transformer) transformer {
	turn := Approximation(functional, 1)
	return func(s *core.State) (*core.State, error) {
		chain := d.log.enter(loop, s)
		var watch core.Watch[struct{}]
		for {
			if chain.undefined(s); watch.Repeats(s, 0, func() (same struct{}) { return same }) {
				return s, core.Loops.At(loop)
			}
			if _, err := turn(s); !errors.Is(err, ErrUndefined) {
				chain.defined(err, s)
				return s, err
			}
		}
	}
}
