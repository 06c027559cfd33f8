package standalone

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"denote/cmd/denote/internal/console"
	"denote/denote"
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
			err = s.evaluate(tree)
		case !errors.As(err, new(*source.Error)):
			return console.Usagef("cannot read the input: %w", console.Reason(err))
		}
		if errors.As(err, new(*denote.ExitError)) {
			return err
		}
		if err = s.worded(err); err != nil && !errors.Is(err, errSilent) {
			s.console.Errorf("%s", s.console.Describe(err))
		}
	}
}

// evaluate runs a chunk, under limits of its own, and gives its results to the global print.
func (s *session) evaluate(tree *lua.Chunk) error {
	if statements := tree.Main.Body.Stmts; s.version.HasDeclarations() && len(statements) > 0 {
		switch statements[0].(type) {
		case *lua.LocalStmt, *lua.LocalFunction:
			s.console.Errorf("warning: locals do not survive across lines in interactive mode\n")
		}
	}
	ctx, stop := s.Context()
	defer stop()
	s.latest = tree.File
	results, err := s.run(ctx, denote.CompileTree("=stdin", tree))
	s.input.freshLine()
	if err != nil || len(results) == 0 {
		return err
	}
	args := make([]any, len(results))
	for i, v := range results {
		args[i] = v
	}
	_, err = s.state.Call(ctx, s.state.Global("print"), args...)
	if e, ok := errors.AsType[*denote.Error](err); ok && e.Unwrap() == nil {
		return fmt.Errorf("error calling 'print' (%s)", e.Message)
	}
	return err
}

// readChunk reads lines until they make a chunk or can no longer make one.
func (s *session) readChunk() (*lua.Chunk, error) {
	text, err := s.input.line(s.promptText("_PROMPT", "> "))
	if err != nil {
		return nil, err
	}
	for {
		tree, fault := parseEntry(s.version, text)
		if fault == nil {
			s.input.remember(text)
			return tree, nil
		} else if !fault.incomplete {
			s.input.remember(text)
			return nil, s.advised(fault, text)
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
	v := s.state.Global(global)
	if text, set := v.ToString(); set && !s.revised() {
		return text
	} else if v.IsNil() || !s.revised() {
		return standard
	}
	ctx, stop := s.Context()
	defer stop()
	if text, err := s.state.ToString(ctx, v); err == nil {
		return text
	}
	return standard
}

// advised returns a fault with the version that would read the entry, if there is one.
func (s *session) advised(fault *entryFault, text string) error {
	for _, v := range lua.Versions() {
		if _, still := parseEntry(v, text); still == nil {
			return console.Advised(&fault.Error, fmt.Sprintf("this is the syntax of Lua %s; run with --lua %[1]s", v))
		}
	}
	return &fault.Error
}

// parseEntry reads text as expressions to print or, failing that, as statements.
func parseEntry(v lua.Version, text string) (*lua.Chunk, *entryFault) {
	if strings.HasPrefix(text, "=") {
		return parseAfter(v, "return ", text, 1)
	}
	expressions, asExpressions := parseAfter(v, "return ", text, 0)
	statements, asStatements := parseAfter(v, "", text, 0)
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
func parseAfter(v lua.Version, prefix, text string, skip int) (*lua.Chunk, *entryFault) {
	tree, err := v.Parse(source.New("stdin", prefix+text[skip:]))
	at, failed := errors.AsType[*source.Error](err)
	if !failed {
		return tree, nil
	}
	syntax, ok := errors.AsType[*lua.SyntaxError](err)
	typed := source.New("stdin", text).Errorf(at.Pos+source.Pos(skip-len(prefix)), "%s", at.Message)
	return nil, &entryFault{*typed, ok && syntax.Incomplete}
}
