package standalone

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"strings"

	"denote/cmd/denote/internal/console"
	"denote/denote"
	"denote/denote/language"
	"denote/denote/style"
)

// errSilent is an error of which Lua 5.1 says nothing: one whose value is nil.
var errSilent = errors.New("nil")

// close reports how the session ended and then, unless the script called
// os.exit, runs the finalisers that are left.
func (s *session) close(ctx context.Context, err error) error {
	if errors.As(err, new(*language.UsageError)) {
		_ = s.state.Close() // all that was written has been flushed
		return err
	}
	status := s.report(err)
	if !errors.As(err, new(*denote.ExitError)) && status != console.ExitNoAnswer && ctx.Err() == nil {
		if late := s.state.Finalize(ctx); late != nil {
			status = s.report(late)
		}
	}
	if lost := s.state.Close(); lost != nil && status == console.ExitOK {
		return console.Usagef("cannot write the output: %w", console.Reason(lost))
	}
	return status
}

// report shows err, and returns the status with which it ends the process.
func (s *session) report(err error) console.ExitStatus {
	err = s.worded(err)
	if !errors.Is(err, errSilent) {
		s.console.Report(err)
	}
	if errors.Is(err, console.ErrInterrupted) {
		return console.ExitFault // in Lua it is an error like any other
	}
	return console.ExitStatus(console.ExitCode(err))
}

// worded returns err as the command shows it, or as the status that os.exit asked for.
func (s *session) worded(err error) error {
	if exit, ok := errors.AsType[*denote.ExitError](err); ok {
		return console.ExitStatus(exit.Code)
	}
	e, raised := errors.AsType[*denote.Error](err)
	if lost, ok := errors.AsType[*fs.PathError](err); ok && !raised && !errors.As(err, new(*language.UsageError)) {
		return console.Usagef("cannot write %s: %w", lost.Path, lost.Err) // in the flush that ends a run
	}
	advice := s.Language.Advise(err, s.latest, s.Settings)
	if !raised || errors.As(err, new(*style.LimitError)) {
		return console.Advised(err, advice)
	}
	if s.version.HasDeclarations() && e.Message == "<no error object>" {
		err = errors.New("(error object is a nil value)") // lua5.5's handler sees the nil before it is replaced
	} else if v := e.Value; e.Unwrap() == nil && !v.IsString() && !v.IsNumber() {
		switch {
		case v.IsNil() && !s.revised():
			return errSilent
		case !s.revised() || !strings.HasPrefix(e.Message, "(error object is "):
			return err // what is not text, or has its own, gets no traceback
		}
		err = fmt.Errorf("(error object is a %s value)", v.Type())
	}
	if e.Traceback != "" {
		err = fmt.Errorf("%w\n%s", err, e.Traceback)
	}
	return console.Advised(err, advice)
}
