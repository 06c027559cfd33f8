package values_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"strconv"
	"testing"
	"weak"

	"denote/values"
)

// fill gives t the keys 1 to items, and some names.
func fill(t *values.Table, items, names int) *values.Table {
	for i := range items {
		t.SetInt(i+1, values.Int(i))
	}
	for i := range names {
		t.SetString(string(rune('a'+i)), values.Int(i))
	}
	return t
}

// taught returns a template of empty tables, which has seen them filled.
func taught(t *testing.T, h *values.Heap, items, names int) *values.Template {
	template := h.NewTemplate(0, nil, 0)
	var made []*values.Table
	for range 100 {
		table, _ := template.New()
		made = append(made, fill(table, items, names))
	}
	t.Cleanup(func() { runtime.KeepAlive(made) })
	return template
}

func TestTemplateLeavesRoom(t *testing.T) {
	for _, size := range []struct{ items, names int }{{4, 0}, {0, 3}, {0, 12}} {
		var h values.Heap
		template, names := taught(t, &h, size.items, size.names), "abcdefghijkl"
		allocations := testing.AllocsPerRun(100, func() {
			table, _ := template.New()
			for i := range size.names {
				table.SetString(names[i:i+1], values.Int(i))
			}
			fill(table, size.items, 0)
		})
		if allocations != 1 {
			t.Errorf("a table of %+v takes %v allocations, want 1", size, allocations)
		}
	}
}

func TestRoomIsInvisible(t *testing.T) {
	describe := func(table *values.Table) (keys []string) {
		for k := range table.All {
			keys = append(keys, k.String())
		}
		return append(keys, "#"+strconv.Itoa(table.Len()))
	}
	var h values.Heap
	random := rand.New(rand.NewPCG(1, 2))
	for _, template := range []*values.Template{taught(t, &h, 3, 0), taught(t, &h, 0, 5)} {
		for range 2000 {
			roomy, _ := template.New()
			plain := h.NewTable(0, 0)
			draw := func() values.Value { return []values.Value{{}, values.Int(1), values.Int(2)}[random.IntN(3)] }
			if random.IntN(3) == 0 {
				list := []values.Value{draw(), draw(), draw(), draw(), draw()}[:random.IntN(6)]
				roomy.SetList(1, list)
				plain.SetList(1, list)
			}
			for range 10 {
				k, v := values.Int(random.IntN(7)), draw()
				if random.IntN(4) == 0 {
					k = values.String(k.String())
				}
				roomy.Set(k, v)
				plain.Set(k, v)
				if got, want := describe(roomy), describe(plain); !slices.Equal(got, want) {
					t.Fatalf("keys and length %v, want %v", got, want)
				}
			}
		}
	}
}

func TestGrownTableLetsGo(t *testing.T) {
	for name, key := range map[string]values.Value{"item": values.Int(1), "field": values.String("first")} {
		for _, names := range []int{5, 20} {
			var h values.Heap
			table, first := h.NewTable(0, 8), h.NewTable(0, 0)
			if key.IsNumber() {
				table = h.NewTable(1, 0)
			} else if names < 8 {
				table = h.NewTable(0, 1)
			}
			held := weak.Make(first)
			table.Set(key, first.Value())
			table.SetInt(2, values.Int(2))
			fill(table, 0, names).Set(key, values.Value{})
			if runtime.GC(); held.Value() != nil {
				t.Errorf("a table that gained %d names still holds its first %s", names, name)
			}
			runtime.KeepAlive(table)
		}
	}
}
