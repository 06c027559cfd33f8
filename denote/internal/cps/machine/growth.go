package machine

import "denote/denote/internal/lib"

// This file holds compiling and applying to the limits of a run. One function
// can take many times the room of its source, and a long time.

// About how many bytes things take.
const (
	functionWeight = 600
	stepWeight     = 250
	StmtWeight     = 100
	OperandWeight  = 80
)

// A growth is what Build has made so far.
type growth struct {
	chunk          *lib.Chunk // nil outside Build
	bytes, checked int64
}

// A tooMuch abandons a Build.
type tooMuch struct{ error }

// Build returns what build makes of some code of a chunk. If that meets a limit,
// it raises the error and returns nil.
func (t *Thread) Build(chunk *lib.Chunk, build func() Cont) Cont {
	t.growth = growth{chunk: chunk}
	defer t.endBuild()
	k := build()
	if chunk.Weight.Load() > 0 {
		chunk.Weight.Add(t.growth.bytes)
	}
	return k
}

func (t *Thread) endBuild() {
	t.growth.chunk = nil
	switch fault := recover().(type) {
	case nil:
	case tooMuch:
		t.Err = fault.error
	default:
		panic(fault)
	}
}

// Weigh notes that some bytes have been made.
func (t *Thread) Weigh(bytes int64) {
	const between = 1 << 20 // two looks at the limits
	if t.growth.bytes += bytes; t.growth.bytes-t.growth.checked > between {
		t.checkGrowth()
	}
}

// checkGrowth does not count the host's own program as the state's memory.
func (t *Thread) checkGrowth() {
	g := &t.growth
	if g.checked = g.bytes; g.chunk == nil {
		return
	}
	err := t.Runtime.CheckLimits()
	if err == nil && g.chunk.Weight.Load() > 0 {
		err = t.Runtime.Hold(g.bytes)
	}
	if err != nil {
		panic(tooMuch{err})
	}
}
