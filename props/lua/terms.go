package lua

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"denote/denote"
	"denote/props/quick"
	"denote/syntax/lua"
	"denote/syntax/source"
	"denote/syntax/term"
)

// survivesTerms claims that a program means the same once it has been written as
// Prolua terms and read back. Only the lines in its error messages may change.
func survivesTerms(ctx context.Context, p program, tree *lua.Chunk, tally *quick.Tally) error {
	before := observe(ctx, tree, denote.Engine, engineSteps)
	tally.Ended(before.outcome)
	if before.outcome == quick.Limit {
		return p.blame(fmt.Errorf("cps does not finish: %s", before.ending))
	}
	args := []string{p.source}
	read, err := term.Parse(source.New(chunkName, term.Format(term.Program{Chunk: tree, Args: args})))
	if err != nil {
		return fmt.Errorf("its terms cannot be read: %w", err)
	}
	if !slices.Equal(read.Args, args) {
		return differ("argument", p.source, "read back", strings.Join(read.Args, "\n"))
	}
	after := observe(ctx, read.Chunk, denote.Engine, engineSteps)
	return differ("source", withoutLines(before.String()), "terms", withoutLines(after.String()))
}

// withoutLines drops the number from each position in text.
func withoutLines(text string) string {
	pieces := strings.Split(text, chunkName+":")
	for i := 1; i < len(pieces); i++ {
		pieces[i] = strings.TrimLeft(pieces[i], "0123456789")
	}
	return strings.Join(pieces, chunkName+":")
}
