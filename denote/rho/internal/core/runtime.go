package core

import (
	"bufio"
	"io"
	"runtime"
	"runtime/metrics"
	"strconv"
	"time"

	"denote/denote/internal/integer"
	"denote/denote/style"
	syntax "denote/syntax/rho"
)

// A Runtime is the store, the surroundings and the limits of one run.
type Runtime struct {
	// Written, if set, hears of every location that is made or assigned.
	Written func(*Location)

	meter      *style.Meter
	calculator integer.Calculator
	heap       heapGauge
	unpaid     int64 // work inside primitives that is not yet counted in steps

	in        *bufio.Reader
	out       io.Writer
	args      []string
	locations int64
	builtins  map[string]*Location
	literals  map[*syntax.Literal]Value
}

// NewRuntime returns a runtime with an empty store. in may be nil.
func NewRuntime(meter *style.Meter, in io.Reader, out io.Writer, args []string) *Runtime {
	rt := &Runtime{
		meter: meter, calculator: integer.Calculator{Meter: meter}, out: out, args: args,
		builtins: map[string]*Location{}, literals: map[*syntax.Literal]Value{},
	}
	if in != nil {
		rt.in = bufio.NewReader(in)
	}
	if rt.heap.limit = meter.Limits().MaxMemory; rt.heap.limit > 0 {
		runtime.GC()
		rt.heap.base = heapBytes()
	}
	return rt
}

// Alloc returns a fresh location that holds v.
func (rt *Runtime) Alloc(v Value, isConst bool) *Location {
	rt.locations++
	l := &Location{Const: isConst, ID: rt.locations}
	rt.write(l, v)
	return l
}

func (rt *Runtime) write(l *Location, v Value) {
	if l.Value = v; rt.Written != nil {
		rt.Written(l)
	}
}

// Assign puts v at l, or at an item within l's list, if μ allows it. name is
// what a fault calls the location.
func (rt *Runtime) Assign(name string, l *Location, path []Value, v Value) error {
	if l.Const {
		return faultf(syntax.ConstError, "%s is a constant, and cannot be assigned", name)
	}
	v, err := update(l.Value, path, v)
	if err == nil {
		rt.write(l, v)
	}
	return err
}

// Literal returns the value that l denotes. It never faults.
func (rt *Runtime) Literal(l *syntax.Literal) (v Value, err error) {
	if v, ok := rt.literals[l]; ok {
		return v, nil
	}
	switch l.Type {
	case syntax.IntType:
		v, err = rt.parseInt(l.Text)
	case syntax.RealType:
		x, _ := strconv.ParseFloat(l.Text, 64) // the parser has checked it
		v, err = newReal(x)
	case syntax.BoolType:
		v = Bool(l.Text == "true")
	case syntax.StringType:
		v = newString(l.Text)
	default:
		v = Unit{}
	}
	if err == nil {
		rt.literals[l] = v
	}
	return v, err
}

const (
	maxBytes  = 2 << 30 // of one String or Int
	stepBytes = 256     // a primitive may read or write this much for the price of a step
	itemBytes = 128     // the price of visiting one item of a list
	chunk     = 1 << 16 // bytes between looks at the limits
)

// Step asks to take one step.
func (rt *Runtime) Step() error {
	if err := rt.meter.Step(); err != nil || rt.heap.limit == 0 {
		return err
	}
	return rt.Reserve(stepBytes)
}

// work charges for bytes that a primitive goes through. Small change is let
// accumulate, so that a short run takes as many steps as it has transitions.
func (rt *Runtime) work(bytes int64) error {
	if rt.unpaid += bytes; rt.unpaid < chunk {
		return nil
	}
	steps := rt.unpaid / stepBytes
	rt.unpaid = 0
	if err := rt.meter.Spend(steps); err != nil {
		return err
	}
	return rt.Reserve(chunk)
}

// await charges for a task that cannot be interrupted, and does it.
func (rt *Runtime) await(bytes int64, task func()) error {
	if err := rt.work(bytes); err != nil {
		return err
	}
	if bytes < 1024*chunk {
		task()
		return nil
	}
	return rt.watch(task)
}

// watch looks at the clock while a task runs. One that is given up on finishes in the background.
func (rt *Runtime) watch(task func()) error {
	done := make(chan struct{})
	go func() { task(); close(done) }()
	for {
		select {
		case <-done:
			return nil
		case <-time.After(5 * time.Millisecond):
			if err := rt.meter.Spend(0); err != nil {
				return err
			}
		}
	}
}

// A heapGauge measures live data as the growth of Go's heap since the run began.
type heapGauge struct {
	limit, base int64
	asked       int64 // bytes reserved since the last reading
	live        int64 // at the last collection
}

func heapBytes() int64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}

// Reserve asks for room for an allocation that is about to be made.
func (rt *Runtime) Reserve(bytes int64) error {
	h := &rt.heap
	if h.asked += bytes; h.limit == 0 || h.asked < min(chunk, h.limit/8) {
		return nil
	}
	h.asked = 0
	// Garbage counts until it is collected. The slack keeps a run that lives
	// just under the limit from collecting all the time.
	if heapBytes()-h.base+bytes <= max(h.limit, h.live+h.limit/8) {
		return nil
	}
	runtime.GC()
	h.live = heapBytes() - h.base
	return rt.meter.Hold(h.live + bytes)
}

// allocate asks for a String or an Int of this many bytes.
func (rt *Runtime) allocate(t syntax.Type, bytes int64) error {
	if bytes > maxBytes {
		return tooLarge(t)
	}
	return rt.Reserve(bytes)
}

func tooLarge(t syntax.Type) error {
	if t == syntax.ListType {
		return faultf(syntax.SizeError, "the List would have more than 2^62 items")
	}
	return faultf(syntax.SizeError, "the %s would be larger than the limit of 2 GiB", t)
}

// Poll looks at the time and the memory during work that takes no steps.
func (rt *Runtime) Poll() error {
	if err := rt.meter.Spend(0); err != nil {
		return err
	}
	return rt.Reserve(stepBytes)
}
