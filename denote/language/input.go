package language

import (
	"errors"
	"io"
	"sync"
)

// keptInput is the most standard input that compare holds.
const keptInput = 512 << 20

// A sharedInput lets each of several runs read one stream from its start. The
// stream is read only as far as a run asks. A read that a limit cut short may
// finish during a later run.
type sharedInput struct {
	source  io.Reader
	reading sync.Mutex // held during a read of source

	mu   sync.Mutex
	kept []byte
	end  error // why there is no more
}

// rewound returns a reader at the start of the stream.
func (s *sharedInput) rewound() io.Reader { return &inputReader{sharedInput: s} }

type inputReader struct {
	*sharedInput
	offset int
}

func (r *inputReader) Read(p []byte) (int, error) {
	if n, err := r.reread(p); n > 0 || err != nil {
		return n, err
	}
	r.reading.Lock()
	defer r.reading.Unlock()
	if n, err := r.reread(p); n > 0 || err != nil {
		return n, err // a read that was under way has delivered
	}
	n, err := r.source.Read(p)
	r.mu.Lock()
	if r.kept, r.end = append(r.kept, p[:n]...), err; len(r.kept) > keptInput {
		r.end = errors.New("compare can hold only 512 MiB of input")
	}
	r.mu.Unlock()
	return r.reread(p)
}

func (r *inputReader) reread(p []byte) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.offset == len(r.kept) {
		return 0, r.end
	}
	n := copy(p, r.kept[r.offset:])
	r.offset += n
	return n, nil
}
