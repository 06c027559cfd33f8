package answer

import (
	"bufio"
	"io"
)

const (
	maxBytes    = 512 << 10
	maxLines    = 10_000
	eagerWrites = 2000 // each is a message to the page, which must stay free to hear Stop
)

// An output passes on the first writes of a run at once, later ones in blocks,
// and drops what a page could not hold.
type output struct {
	buffer              *bufio.Writer
	writes, size, lines int
	cut                 bool
}

func newOutput(out io.Writer) *output { return &output{buffer: bufio.NewWriter(out)} }

func (o *output) Write(p []byte) (int, error) {
	if o.cut {
		return len(p), nil
	}
	n := 0
	for ; n < len(p) && o.size < maxBytes && o.lines < maxLines; n, o.size = n+1, o.size+1 {
		if p[n] == '\n' {
			o.lines++
		}
	}
	_, err := o.buffer.Write(p[:n])
	if o.cut = n < len(p); o.cut {
		_, err = o.buffer.WriteString("\n[The rest is left out: the page shows 10,000 lines, or 512 KiB.]\n")
	}
	if o.writes++; err == nil && (o.writes <= eagerWrites || o.cut) {
		err = o.buffer.Flush()
	}
	return len(p), err
}
