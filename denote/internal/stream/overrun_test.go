package stream

import (
	"io"
	"os"
	"testing"
	"time"
)

func TestOverrunIsFlushedConcurrentlyAndOnce(t *testing.T) {
	in, out, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	deadline := time.Now().Add(20*time.Millisecond - grace)
	s := &Stream{Writer: out, Closer: out, Deadline: func() (time.Time, bool) { return deadline, true }}
	_, _ = s.WriteString("before ")
	rescued := make([]byte, len("before "))
	_ = in.SetReadDeadline(time.Now().Add(time.Minute))
	if _, err := io.ReadFull(in, rescued); err != nil {
		t.Fatal(err)
	}
	_, _ = s.WriteString("after")
	_ = s.Close()
	if rest, _ := io.ReadAll(in); string(rescued)+string(rest) != "before after" {
		t.Errorf("got %q and then %q", rescued, rest)
	}
}
