package lua

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"unsafe"

	"denote/props/quick"
	"denote/values"
)

// A heapPlan is a graph of objects, for values.Marker to trace beside a plain fixed point.
type heapPlan struct {
	nodes      []heapNode
	roots      []int
	ephemerons bool
}

// A heapNode refers to others by their places in the plan. One that cannot be there is ignored.
type heapNode struct {
	kind      values.Type
	mode      string // of the tables that have it as their metatable
	env, meta int
	entries   [][2]int // of a table; any other object holds their values
}

const (
	mostNodes = 9

	// Node n weighs heavy<<n if it has a say in that, so the size of a heap tells which nodes it counts.
	heavy = 8 << 10
)

var heavyText = sync.OnceValue(func() string { return strings.Repeat("x", heavy<<mostNodes) })

func heapProperty() quick.Property[heapPlan] {
	return quick.Property[heapPlan]{
		Generate: drawHeap,
		Show:     func(p heapPlan) string { return strings.ReplaceAll(fmt.Sprintf("%+v\n", p), "} {", "}\n{") },
		Check:    checkHeap,
	}
}

func drawHeap(t *quick.Source) (p heapPlan) {
	kinds := [...]values.Type{values.TypeTable, values.TypeFunction, values.TypeUserdata, values.TypeThread, values.TypeString, values.TypeNumber}
	size := 1 + quick.Uniform(t, mostNodes)
	node := func() int { return quick.Uniform(t, size) }
	for range size {
		n := heapNode{kind: kinds[quick.Weighted(t, 7, 1, 1, 1, 2, 2)], mode: [...]string{"", "k", "v", "kv"}[quick.Uniform(t, 4)], env: node(), meta: node()}
		for range quick.Uniform(t, 4) {
			n.entries = append(n.entries, [2]int{node(), node()})
		}
		p.nodes = append(p.nodes, n)
	}
	p.roots, p.ephemerons = []int{0, node()}[:1+quick.Uniform(t, 2)], quick.Uniform(t, 2) == 1
	return p
}

// A holder is the stack of a coroutine, or the data of a userdata.
type holder struct {
	held   []values.Value
	weight int
}

func (h *holder) References(visit func(values.Value)) int {
	for _, v := range h.held {
		visit(v)
	}
	return h.weight
}

// build makes the nodes, and returns the entries that each is left with.
func (p heapPlan) build(heap *values.Heap) (made []values.Value, entries []map[int]int) {
	holders := make([]holder, len(p.nodes))
	for i, n := range p.nodes {
		holders[i].weight = heavy << i
		made = append(made, map[values.Type]values.Value{
			values.TypeTable:    heap.NewTable(0, 0).Value(),
			values.TypeFunction: values.NewNative(nil, values.Native{}).Value(),
			values.TypeUserdata: (&values.Userdata{Data: &holders[i]}).Value(),
			values.TypeThread:   (&values.Coroutine{Stack: &holders[i]}).Value(),
			values.TypeString:   values.String(heavyText()[:heavy<<i]),
			values.TypeNumber:   values.Int(i),
		}[n.kind])
	}
	for i, n := range p.nodes {
		entries = append(entries, map[int]int{})
		for _, e := range n.entries {
			entries[i][e[0]] = e[1]
		}
		for _, e := range n.entries {
			holders[i].held = append(holders[i].held, made[entries[i][e[0]]])
		}
		switch v, env, meta := made[i], made[n.env].Table(), made[n.meta].Table(); {
		case v.IsTable():
			for _, e := range n.entries {
				v.Table().Set(made[e[0]], made[e[1]])
			}
			v.Table().SetMeta(meta)
			v.Table().SetString("__mode", values.String(n.mode))
		case v.IsFunction():
			v.Function().Env, v.Function().Code.(*values.Native).Holds = env, holders[i].held
		case v.Userdata() != nil:
			v.Userdata().Env, v.Userdata().Meta = env, meta
		case v.Coroutine() != nil:
			v.Coroutine().Env = env
		}
	}
	return made, entries
}

func (p heapPlan) isObject(i int) bool { return p.nodes[i].kind >= values.TypeTable }

// weak reports whether the key and the value of an entry of node i are.
func (p heapPlan) weak(i, k, v int) (key, value bool) {
	meta := p.nodes[p.nodes[i].meta]
	if p.nodes[i].kind != values.TypeTable || meta.kind != values.TypeTable {
		return false, false
	}
	return strings.Contains(meta.mode, "k") && p.isObject(k), strings.Contains(meta.mode, "v") && p.isObject(v)
}

// live returns the nodes that the roots keep.
func (p heapPlan) live(entries []map[int]int) (live [mostNodes]bool) {
	keep := func(i int, holds bool) { live[i] = live[i] || holds }
	for _, i := range p.roots {
		keep(i, true)
	}
	for range p.nodes {
		for i, n := range p.nodes {
			if !live[i] || !p.isObject(i) {
				continue
			}
			isTable := n.kind == values.TypeTable
			keep(n.env, !isTable && p.nodes[n.env].kind == values.TypeTable)
			keep(n.meta, (isTable || n.kind == values.TypeUserdata) && p.nodes[n.meta].kind == values.TypeTable)
			for k, v := range entries[i] {
				weakKey, weakValue := p.weak(i, k, v)
				keep(k, isTable && !weakKey && (!weakValue || !p.ephemerons || live[v] || p.isObject(k)))
				keep(v, !weakValue && (!weakKey || !p.ephemerons || live[k]))
			}
		}
	}
	return live
}

// weighsAsGoDoes checks that new objects of size n count once, as whole words near to what Go gives them.
func weighsAsGoDoes(heap *values.Heap, m *values.Marker, n int) error {
	const word, slot = 8, unsafe.Sizeof(values.Value{})
	for _, object := range []struct {
		values.Value
		bytes, slack uintptr
	}{
		{values.String(heavyText()[:n%33]), uintptr(n % 33), word},
		{heap.NewTable(n, 0).Value(), unsafe.Sizeof(values.Table{}) + uintptr(n)*slot, word},
		{new(values.Userdata).Value(), unsafe.Sizeof(values.Userdata{}), word},
		{new(values.Coroutine).Value(), unsafe.Sizeof(values.Coroutine{}), word},
		{values.NewNative(nil, values.Native{Holds: make([]values.Value, n)}).Value(), unsafe.Sizeof(values.Function{}) + unsafe.Sizeof(values.Native{}) + uintptr(n)*slot, 2 * word},
	} {
		before := m.Trace()
		m.Mark(object.Value)
		m.Mark(object.Value)
		if got := uintptr(m.Trace() - before); unsafe.Sizeof(slot) == word && (got%word != 0 || got-object.bytes >= object.slack) {
			return fmt.Errorf("a %s of %d bytes counts as %d", object.Type(), object.bytes, got)
		}
	}
	return nil
}

func checkHeap(_ context.Context, p heapPlan, _ *quick.Tally) error {
	var heap values.Heap
	made, entries := p.build(&heap)
	live := p.live(entries)
	var m *values.Marker
	for range 2 { // a pass must not see the marks of the last
		m = heap.NewMarker()
		m.Ephemerons = p.ephemerons
		for _, i := range p.roots {
			m.Mark(made[i])
		}
		size := m.Trace() / heavy
		for i, n := range p.nodes {
			weighs := n.kind == values.TypeString || n.kind >= values.TypeUserdata
			if counted := size>>i&1 == 1; counted != (weighs && live[i]) || m.Reached(made[i]) != (live[i] || !p.isObject(i)) {
				return fmt.Errorf("node %d is live: %t, reached: %t, counted: %t", i, live[i], m.Reached(made[i]), counted)
			}
		}
	}
	if err := weighsAsGoDoes(&heap, m, len(p.nodes)+len(p.nodes[0].entries)*mostNodes); err != nil {
		return err
	}
	removed, valuesFirst := 0, len(p.roots) == 1
	if valuesFirst {
		removed = m.ClearWeakValues()
	}
	removed += m.ClearWeak(nil)
	for i, n := range p.nodes {
		for k, v := range entries[i] {
			if n.kind != values.TypeTable {
				continue
			}
			want := made[v]
			if weakKey, weakValue := p.weak(i, k, v); live[i] && (weakKey && !live[k] || weakValue && !live[v]) {
				want, removed = values.Value{}, removed-1
			}
			if !values.Equal(made[i].Table().Get(made[k]), want) {
				return fmt.Errorf("the entry %d of node %d is wrongly kept or cleared", k, i)
			}
		}
	}
	if removed != 0 {
		return fmt.Errorf("the count of cleared entries is out by %d", removed)
	}
	return nil
}
