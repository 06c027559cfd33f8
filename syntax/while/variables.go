package while

import (
	"maps"
	"slices"
	"strconv"
	"strings"
)

// FreeVars returns the variables that occur in nodes outside the scope of a let, a
// block or a quantifier that binds them, sorted. Those of a statement include the ones
// that it assigns to, and those of its annotations.
func FreeVars(nodes ...Node) []string { return slices.Sorted(maps.Keys(freeVars(nodes...))) }

func freeVars(nodes ...Node) map[string]bool {
	free, binders := map[string]bool{}, map[string]int{}
	var visit func(Node) bool
	use := func(name string) {
		if binders[name] == 0 {
			free[name] = true
		}
	}
	under := func(name string, body Node) {
		binders[name]++
		Inspect(body, visit)
		binders[name]--
	}
	visit = func(n Node) bool {
		switch n := n.(type) {
		case *Var:
			use(n.Name)
		case *Assign:
			use(n.Name)
		case *For:
			use(n.Name)
		case *Block:
			for _, x := range n.Vars {
				Inspect(x.Value, visit)
				binders[x.Name]++
			}
			for _, p := range n.Procs {
				Inspect(p.Body, visit)
			}
			Inspect(n.Body, visit)
			for _, x := range n.Vars {
				binders[x.Name]--
			}
			return false
		case *Let: // FV(let x = a₁ in a₂) = FV(a₁) ∪ (FV(a₂) − {x})
			Inspect(n.Value, visit)
			under(n.Name, n.Body)
			return false
		case *Quantified:
			under(n.Name, n.Body)
			return false
		}
		return true
	}
	for _, n := range nodes {
		Inspect(n, visit)
	}
	return free
}

// Subst returns n[x ↦ a, ...]: n with each free x replaced by with[x], all at
// once. A binder that would capture a variable is renamed. In a statement it
// replaces the variables that are read, and leaves the targets of assignments.
// N must be Aexp, Bexp, Stmt or Node.
func Subst[N Node](n N, with map[string]Aexp) N { return apply(substitution(with).rewrite, n) }

type substitution map[string]Aexp

func (s substitution) rewrite(n Node) Node {
	if len(s) == 0 {
		return n
	}
	switch n := n.(type) {
	case *Var:
		if a, ok := s[n.Name]; ok {
			return a
		}
	case *Let:
		name, inner := s.under(n.Name, n.Body)
		return &Let{n.At, name, Subst(n.Value, s), Subst(n.Body, inner)}
	case *Quantified:
		name, inner := s.under(n.Name, n.Body)
		return &Quantified{n.At, n.Quantifier, name, Subst(n.Body, inner)}
	case *Block:
		return s.block(n)
	}
	return rewrite(s.rewrite).parts(n)
}

// under returns the name that a binder must take, and the substitution for its body.
func (s substitution) under(binder string, body Node) (string, substitution) {
	inner, incoming := substitution{}, map[string]bool{}
	free := freeVars(body)
	for x := range free {
		if a, ok := s[x]; ok && x != binder {
			inner[x] = a
			maps.Copy(incoming, freeVars(a))
		}
	}
	if !incoming[binder] {
		return binder, inner
	}
	stem := strings.TrimRight(binder, "0123456789")
	for i := 1; ; i++ {
		if fresh := stem + strconv.Itoa(i); !incoming[fresh] && !free[fresh] {
			inner[binder] = &Var{Name: fresh}
			return fresh, inner
		}
	}
}

// Indices returns n with each variable that a let binds replaced by the
// distance to that let, and with the lets' names dropped: "let x = 1 in let
// y = 2 in x + y" becomes "let 1 in let 2 in #1 + #0". N is as for Subst.
func Indices[N Node](n N) N { return apply(scope(nil).rewrite, n) }

// A scope is the binders around an expression, the outermost first.
type scope []Node

func (s scope) rewrite(n Node) Node {
	switch n := n.(type) {
	case *Var:
		distance := 0
		for _, binder := range slices.Backward(s) {
			if q, ok := binder.(*Quantified); ok && q.Name == n.Name {
				break
			}
			if let, ok := binder.(*Let); ok {
				if let.Name == n.Name {
					return &Bound{n.At, distance}
				}
				distance++
			}
		}
	case *Let:
		return &Let{n.At, "", apply(s.rewrite, n.Value), apply(append(s, n).rewrite, n.Body)}
	case *Quantified:
		return rewrite(append(s, n).rewrite).parts(n)
	}
	return rewrite(s.rewrite).parts(n)
}
