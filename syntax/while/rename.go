package while

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// Apart returns s with the procedures that its blocks declare renamed, and
// their variables too if variables is set, so that each name has one declaration
// at most, and none if it is used outside all of them. The first to have a name
// keeps it, and the others become x₁, x₂, ... Dynamic scope then gives s the
// meaning that static scope gave it, since a procedure is never a value.
func Apart(s Stmt, variables bool) Stmt {
	all, free := Names(s), map[identifier]bool{}
	renaming{free: free, declare: func(x identifier) string { return x.name }}.rewrite(s)
	next := map[identifier]int{}
	return apply(renaming{declare: func(x identifier) string {
		if !free[x] || !x.procedure && !variables {
			free[x] = true
			return x.name
		}
		for {
			next[x]++
			if fresh := x.name + subscript(next[x]); !all[fresh] {
				all[fresh] = true
				return fresh
			}
		}
	}}.rewrite, s)
}

func subscript(n int) string {
	return strings.Map(func(digit rune) rune { return digit - '0' + '₀' }, strconv.Itoa(n))
}

// Names returns the names of all the variables and procedures in n, bound or free.
func Names(n Node) map[string]bool {
	names := map[string]bool{}
	Inspect(n, func(n Node) bool {
		switch n := n.(type) {
		case *Var:
			names[n.Name] = true
		case *Let:
			names[n.Name] = true
		case *Quantified:
			names[n.Name] = true
		case *Assign:
			names[n.Name] = true
		case *For:
			names[n.Name] = true
		case *Invoke:
			names[n.Name] = true
		case *Block:
			for _, x := range n.Vars {
				names[x.Name] = true
			}
			for _, p := range n.Procs {
				names[p.Name] = true
			}
		}
		return true
	})
	return names
}

// An identifier is a name, of a variable or of a procedure.
type identifier struct {
	name      string
	procedure bool
}

// A renaming gives declarations new names, which nothing may capture.
type renaming struct {
	names   map[identifier]string   // of those in scope
	declare func(identifier) string // chooses one
	free    map[identifier]bool     // if not nil, collects what is used out of scope
}

func (r renaming) of(x identifier) string {
	if name, ok := r.names[x]; ok {
		return name
	}
	if r.free != nil {
		r.free[x] = true
	}
	return x.name
}

// inner returns a renaming for a scope inside r's.
func (r renaming) inner() renaming {
	names := map[identifier]string{}
	maps.Copy(names, r.names)
	r.names = names
	return r
}

func (r renaming) hiding(x string) renaming {
	r = r.inner()
	r.names[identifier{name: x}] = x
	return r
}

func (r renaming) rewrite(n Node) Node {
	switch n := n.(type) {
	case *Var:
		return &Var{n.At, r.of(identifier{name: n.Name})}
	case *Let:
		return &Let{n.At, n.Name, apply(r.rewrite, n.Value), apply(r.hiding(n.Name).rewrite, n.Body)}
	case *Quantified:
		return rewrite(r.hiding(n.Name).rewrite).parts(n)
	case *Assign:
		return &Assign{n.At, r.of(identifier{name: n.Name}), apply(r.rewrite, n.Value)}
	case *For:
		loop := rewrite(r.rewrite).parts(n).(*For)
		loop.Name = r.of(identifier{name: n.Name})
		return loop
	case *Invoke:
		return &Invoke{n.At, r.of(identifier{n.Name, true})}
	case *Block:
		return r.inner().block(n)
	}
	return rewrite(r.rewrite).parts(n)
}

func (r renaming) block(b *Block) *Block {
	renamed := &Block{At: b.At}
	for _, local := range b.Vars {
		x, value := identifier{name: local.Name}, apply(r.rewrite, local.Value)
		r.names[x] = r.declare(x)
		renamed.Vars = append(renamed.Vars, &Local{local.At, r.names[x], value})
	}
	for _, p := range b.Procs {
		x := identifier{p.Name, true}
		name := r.declare(x)
		renamed.Procs, r.names[x] = append(renamed.Procs, &Procedure{At: p.At, Name: name}), cmp.Or(r.names[x], name)
	}
	for i, p := range b.Procs {
		r.names[identifier{p.Name, true}] = renamed.Procs[i].Name // only now does it hide another
		renamed.Procs[i].Body = apply(r.rewrite, p.Body)
	}
	renamed.Body = apply(r.rewrite, b.Body)
	return renamed
}

// block is Subst for a block, whose variables are binders.
func (s substitution) block(b *Block) *Block {
	if len(b.Vars) == 0 {
		return rewrite(s.rewrite).parts(b).(*Block)
	}
	x, rest := b.Vars[0], &Block{b.At, b.Vars[1:], b.Procs, b.Body}
	name, inner := s.under(x.Name, rest)
	if name != x.Name {
		delete(inner, x.Name)
		for taken := Names(&Seq{Stmts: []Stmt{rest, s.values()}}); taken[name]; {
			name += "'"
		}
		rest = renaming{names: map[identifier]string{{name: x.Name}: name}, declare: func(x identifier) string { return x.name }}.block(rest)
	}
	rest = inner.block(rest)
	rest.Vars = slices.Insert(rest.Vars, 0, &Local{x.At, name, Subst(x.Value, s)})
	return rest
}

// values returns a statement that has all the names that s brings in.
func (s substitution) values() Stmt {
	all := &Seq{}
	for x, a := range s {
		all.Stmts = append(all.Stmts, &Assign{Name: x, Value: a})
	}
	return all
}
