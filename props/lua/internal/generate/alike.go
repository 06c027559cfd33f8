package generate

import (
	"strconv"
	"sync"

	"denote/values"
)

// Alike returns two names that differ, although their lengths and hashes do not.
var Alike = sync.OnceValue(func() [2]string {
	seen := make(map[int64]int, 1<<16)
	name := func(n int) string { return "h" + strconv.Itoa(n) }
	for n := 1_000_000; ; n++ {
		word := values.String(name(n)).Word()
		if earlier, ok := seen[word]; ok {
			return [2]string{name(earlier), name(n)}
		}
		seen[word] = n
	}
})

func (g *generator) alike() string { return Alike()[g.below(2)] }
