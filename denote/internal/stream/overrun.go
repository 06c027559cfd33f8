package stream

import (
	"os"
	"sync"
	"time"
)

// grace is how long after its deadline a run may still flush for itself.
const grace = time.Second / 2

// A rescue writes out a file's buffer if the run is stuck in long steps past its
// deadline, for a host may then end the process. Between writes, the stream lends
// it the buffer.
type rescue struct {
	timer *time.Timer

	mu      sync.Mutex
	lent    []byte // nil once it has been written
	overdue bool
}

// lend ends a write that leaves bytes in the buffer.
func (s *Stream) lend() error {
	if s.rescue == nil {
		if s.rescue = s.newRescue(); s.rescue == nil {
			return nil
		}
	}
	r := s.rescue
	r.mu.Lock()
	s.room, r.lent = 0, s.out // with no room, each write comes by way of reclaim
	overdue := r.overdue
	r.mu.Unlock()
	if overdue {
		return s.Flush()
	}
	return nil
}

// newRescue returns nil unless the run has a deadline and the writer is a file,
// which another goroutine may write to.
func (s *Stream) newRescue() *rescue {
	f, isFile := s.Writer.(*os.File)
	if !isFile || s.Deadline == nil {
		return nil
	}
	deadline, bounded := s.Deadline()
	if !bounded {
		return nil
	}
	r := new(rescue)
	r.timer = time.AfterFunc(time.Until(deadline)+grace, func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		if r.overdue = true; len(r.lent) > 0 {
			_, _ = f.Write(r.lent) // the run has failed already
			r.lent = nil
		}
	})
	return r
}

// reclaim takes the buffer back, without what the rescue has written.
func (s *Stream) reclaim() {
	r := s.rescue
	if r == nil {
		return
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.lent == nil {
		s.out = s.out[:0]
	}
	r.lent = []byte{}
}

// dismiss is reclaim for a buffer that is about to be flushed. The next run may
// have another deadline, so the next write must look again.
func (s *Stream) dismiss() {
	if s.reclaim(); s.rescue != nil {
		s.rescue.timer.Stop()
	}
	s.rescue, s.room = nil, 0
}
