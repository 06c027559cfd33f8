package standalone

import (
	"errors"
	"io"
	"strings"

	"denote/cmd/denote/internal/console"
	"denote/syntax/lua"
	"denote/syntax/source"
)

// errAbandoned says that the user pressed Ctrl-C while typing.
var errAbandoned = errors.New("abandoned")

// prompt reads, runs and prints until the input ends or a chunk calls os.exit.
func (s *session) prompt() error {
	defer s.input.close()
	for {
		tree, err := s.readChunk()
		switch {
		case errors.Is(err, io.EOF):
			s.console.Printf("\n")
			return s.console.Stdout.Flush()
		case errors.Is(err, errAbandoned):
			continue
		case err == nil:
			err = luaError(s.evaluate(tree))
		case !errors.As(err, new(*source.Error)):
			return console.Usagef("cannot read the input: %w", console.Reason(err))
		}
		if errors.As(err, new(console.ExitStatus)) {
			return err
		}
		if err != nil {
			s.console.Errorf("%s", s.console.Describe(err))
		}
	}
}

// evaluate runs a chunk, under limits of its own, and prints its results.
func (s *session) evaluate(tree *lua.Chunk) error {
	ctx, stop := s.Context()
	defer stop()
	results, err := s.state.Run(ctx, compile(tree))
	s.input.freshLine()
	if err != nil {
		return err
	}
	return s.print(ctx, results)
}

// readChunk reads lines until they make a chunk or can no longer make one.
func (s *session) readChunk() (*lua.Chunk, error) {
	text, err := s.input.line(s.promptText("_PROMPT", "> "))
	if err != nil {
		return nil, err
	}
	for {
		tree, fault := parseEntry(text)
		if fault == nil {
			s.input.remember(text)
			return tree, nil
		} else if !fault.incomplete {
			s.input.remember(text)
			return nil, &fault.Error
		}
		more, err := s.input.line(s.promptText("_PROMPT2", ">> "))
		if errors.Is(err, io.EOF) {
			return nil, &fault.Error
		} else if err != nil {
			return nil, err
		}
		text += "\n" + more
	}
}

func (s *session) promptText(global, standard string) string {
	if text, set := s.state.Global(global).ToString(); set {
		return text
	}
	return standard
}

// parseEntry reads text as expressions to print or, failing that, as statements.
func parseEntry(text string) (*lua.Chunk, *entryFault) {
	if strings.HasPrefix(text, "=") {
		return parseAfter("return ", text, 1)
	}
	expressions, asExpressions := parseAfter("return ", text, 0)
	statements, asStatements := parseAfter("", text, 0)
	switch {
	case asStatements == nil && (asExpressions != nil || strings.HasSuffix(strings.TrimSpace(text), ";")):
		return statements, nil
	case asExpressions == nil:
		return expressions, nil
	case asExpressions.incomplete && !asStatements.incomplete, asExpressions.Pos > asStatements.Pos && !asStatements.incomplete:
		return nil, asExpressions // it got further, so it is what was meant
	}
	return nil, asStatements
}

// An entryFault is a syntax error at the prompt.
type entryFault struct {
	source.Error
	incomplete bool // more lines might mend it
}

// parseAfter parses text with prefix in place of its first skip bytes. A fault
// is placed in the text as it was typed.
func parseAfter(prefix, text string, skip int) (*lua.Chunk, *entryFault) {
	tree, err := lua.Parse(source.New("stdin", prefix+text[skip:]))
	at, failed := errors.AsType[*source.Error](err)
	if !failed {
		return tree, nil
	}
	syntax, ok := errors.AsType[*lua.SyntaxError](err)
	typed := source.New("stdin", text).Errorf(at.Pos+source.Pos(skip-len(prefix)), "%s", at.Message)
	return nil, &entryFault{*typed, ok && syntax.Incomplete}
}
