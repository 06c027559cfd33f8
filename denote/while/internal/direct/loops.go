package direct

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// S⟦repeat S until b⟧ = FIX F, where F g = cond(B⟦b⟧, id, g) ∘ S⟦S⟧
func (d direct) repeat(stmt *syntax.Repeat) transformer {
	body := d.stmt(stmt.Body)
	return d.fix(stmt, func(g transformer) transformer { return compose(body, cond(stmt.Cond, id, g)) })
}

// S⟦for x := a₁ to a₂ do S⟧ s = FIX F (S⟦x := a₁⟧ s), where F g = cond(B⟦x <= n⟧, g ∘ S⟦x := x + 1⟧ ∘ S⟦S⟧, id) and n = A⟦a₂⟧s
func (d direct) forStmt(stmt *syntax.For) transformer {
	body := d.stmt(stmt.Body)
	return func(s *core.State) (*core.State, error) {
		n, err := s.Aexp(stmt.To)
		if err != nil {
			return s, err
		}
		start, test, next := core.Counting(stmt, &syntax.Num{Value: n.Big()})
		loop := d.fix(stmt, func(g transformer) transformer { return cond(test, compose(body, d.assign(next), g), id) })
		return compose(d.assign(start), loop)(s)
	}
}
