package main

import (
	"errors"
	"io"
	"strings"

	"denote/syntax/lua"
	"denote/syntax/source"
)

// errAbandoned says that the user pressed Ctrl-C while typing.
var errAbandoned = errors.New("abandoned")

// prompt reads, runs and prints until the input ends or a chunk calls os.exit.
func (s *luaSession) prompt() error {
	defer s.input.close()
	for {
		tree, err := s.readChunk()
		switch {
		case errors.Is(err, io.EOF):
			s.console.printf("\n")
			return s.console.stdout.Flush()
		case errors.Is(err, errAbandoned):
			continue
		case err == nil:
			err = luaError(s.evaluate(tree))
		case !is[*source.Error](err):
			return usagef("cannot read the input: %w", reason(err))
		}
		if is[exitStatus](err) {
			return err
		}
		if err != nil {
			s.console.errorf("%s", s.console.describe(err))
		}
	}
}

// evaluate runs a chunk, under limits of its own, and prints its results.
func (s *luaSession) evaluate(tree *lua.Chunk) error {
	ctx, stop := s.context()
	defer stop()
	results, err := s.state.Run(ctx, compileLua(tree))
	s.input.freshLine()
	if err != nil {
		return err
	}
	return s.print(ctx, results)
}

// readChunk reads lines until they make a chunk or can no longer make one.
func (s *luaSession) readChunk() (*lua.Chunk, error) {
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

func (s *luaSession) promptText(global, standard string) string {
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
