package style

import "context"

// Context returns the context of the run, for an operation that may have to wait.
func (m *Meter) Context() context.Context { return m.ctx }
