package style

import (
	"context"
	"errors"
	"fmt"
)

// MaxCallDepth is the deepest that calls nest, in any language.
const MaxCallDepth = 200_000

// Limits bound a run. Zero means no bound. Time is bounded by the run's context.
type Limits struct {
	MaxSteps  int64
	MaxMemory int64 // bytes of live data
}

// A Resource is something that a run can use up.
type Resource string

// The resources.
const (
	Steps  Resource = "step"
	Time   Resource = "time"
	Memory Resource = "memory"
)

// A LimitError ends a run that used up a resource. No program can catch it.
type LimitError struct {
	Resource Resource
	Limit    int64 // steps or bytes; 0 for time, and for the memory of the system
}

func (e *LimitError) Error() string {
	switch e.Resource {
	case Steps:
		return fmt.Sprintf("step limit of %d reached", e.Limit)
	case Memory:
		if e.Limit == 0 {
			return "not enough memory: the system will give no more"
		}
		return fmt.Sprintf("memory limit of %d bytes reached", e.Limit)
	default:
		return "time limit reached"
	}
}

// Is makes a time limit match context.DeadlineExceeded.
func (e *LimitError) Is(target error) bool {
	return e.Resource == Time && target == context.DeadlineExceeded
}

// A Meter counts the steps of one run and holds it to its limits.
type Meter struct {
	ctx    context.Context
	limits Limits
	steps  int64
	next   int64 // the count at which to look at the limits again
}

// NewMeter returns a meter for a run that ends when ctx does.
func NewMeter(ctx context.Context, limits Limits) *Meter { return &Meter{ctx: ctx, limits: limits} }

// Restart readies m for another run under the same limits. For the engine.
func (m *Meter) Restart(ctx context.Context) { m.ctx, m.steps, m.next = ctx, 0, 0 }

// Steps returns the number of steps taken.
func (m *Meter) Steps() int64 { return m.steps }

// Limits returns the bounds that m enforces.
func (m *Meter) Limits() Limits { return m.limits }

// Context returns the context of the run, for an operation that may have to wait.
func (m *Meter) Context() context.Context { return m.ctx }

// Step asks to take one step. An error, a *LimitError or the cause of the
// context's cancellation, means that the run must end without taking it.
func (m *Meter) Step() error {
	if m.steps < m.next {
		m.steps++
		return nil
	}
	return m.Spend(1)
}

// Spend asks to take n steps, as Step does, and always looks at the context.
func (m *Meter) Spend(n int64) error {
	pause()
	if err := m.ctx.Err(); err != nil {
		if errors.Is(err, context.DeadlineExceeded) {
			return &LimitError{Resource: Time}
		}
		return context.Cause(m.ctx)
	}
	limit := m.limits.MaxSteps
	if limit > 0 && n > limit-m.steps {
		m.steps, m.next = limit, limit
		return &LimitError{Resource: Steps, Limit: limit}
	}
	m.steps += n
	m.next = m.steps + pollInterval
	if limit > 0 {
		m.next = min(m.next, limit)
	}
	return nil
}

// Allowance returns how many steps may be taken before Spend must hear of them.
// It lets an evaluator count in a variable of its own.
func (m *Meter) Allowance() int64 { return max(m.next-m.steps, 0) }

// Hold reports a *LimitError if live data of this size passes the memory limit.
func (m *Meter) Hold(bytes int64) error {
	if limit := m.limits.MaxMemory; limit > 0 && bytes > limit {
		return &LimitError{Resource: Memory, Limit: limit}
	}
	return nil
}
