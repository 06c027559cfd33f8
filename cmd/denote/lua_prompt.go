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
		if !incomplete(fault) {
			s.input.remember(text)
			return tree, fault
		}
		more, err := s.input.line(s.promptText("_PROMPT2", ">> "))
		if errors.Is(err, io.EOF) {
			return nil, fault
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
func parseEntry(text string) (*lua.Chunk, error) {
	parse := func(text string) (*lua.Chunk, error) { return lua.Parse(source.New("stdin", text)) }
	if expressions, marked := strings.CutPrefix(text, "="); marked {
		return parse("return " + expressions)
	}
	tree, asExpressions := parse("return " + text)
	if asExpressions == nil && !strings.HasSuffix(strings.TrimSpace(text), ";") {
		return tree, nil
	}
	statements, asStatements := parse(text)
	switch {
	case asExpressions == nil && asStatements != nil:
		return tree, nil
	case asStatements != nil && !incomplete(asStatements) && offset(asExpressions)-len("return ") > offset(asStatements):
		return nil, asExpressions // it got further, so it is what was meant
	case asStatements != nil && incomplete(asExpressions):
		return nil, asExpressions
	}
	return statements, asStatements
}

func incomplete(err error) bool {
	e, ok := errors.AsType[*lua.SyntaxError](err)
	return ok && e.Incomplete
}

// offset returns how far into its text a syntax error is.
func offset(err error) int {
	if e, ok := errors.AsType[*source.Error](err); ok {
		return int(e.Pos)
	}
	return 0
}
