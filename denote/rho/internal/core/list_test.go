package core

import (
	"math/rand/v2"
	"slices"
	"testing"

	"denote/denote/internal/integer"
)

func balanced(l *List) bool {
	return l.height == 0 || max(l.left.height-l.right.height, l.right.height-l.left.height) <= 1 && balanced(l.left) && balanced(l.right)
}

func TestListsBehaveAsSlicesAndStayBalanced(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	type pair struct {
		list  *List
		model []Value
	}
	counting := &List{length: 300, from: new(integer.Int)}
	pool := []pair{{counting, counting.appendRun(nil)}, {NewList([]Value{Unit{}}), []Value{Unit{}}}}
	for turn := range 5000 {
		a, b := pool[len(pool)-1-random.IntN(min(len(pool), 8))], pool[random.IntN(len(pool))]
		i, v := random.IntN(len(a.model)), Real(turn)
		var c pair
		switch op := random.IntN(5); {
		case op == 0 || len(a.model)+len(b.model) > 2000:
			j := i + 1 + random.IntN(len(a.model)-i)
			c = pair{a.list.slice(int64(i), int64(j)), a.model[i:j]}
		case op == 1:
			c = pair{join(a.list, b.list), slices.Concat(a.model, b.model)}
		case op == 2:
			c = pair{join(a.list, pool[1].list), slices.Concat(a.model, pool[1].model)}
		case op == 3:
			c = pair{join(pool[0].list, a.list), slices.Concat(pool[0].model, a.model)}
		default:
			c = pair{a.list.with(int64(i), v), slices.Clone(a.model)}
			c.model[i] = v
		}
		if !slices.Equal(c.list.appendRun(nil), c.model) || !balanced(c.list) {
			t.Fatalf("turn %d gives a wrong or unbalanced list", turn)
		}
		pool = append(pool, c)
	}
}
