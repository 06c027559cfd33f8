package hoare

import (
	"context"
	"maps"
	"slices"
	"strings"

	"denote/denote/hoare/internal/logic"
	"denote/denote/hoare/internal/lower"
	"denote/syntax/source"
	"denote/syntax/while"
)

// An outline is a proof tree written along its program: each assertion of the
// tree stands where it holds.

// outline returns the plainest outline whose steps all follow.
func (p *prover) outline(ctx context.Context) string {
	if p.nodes > maxTreeNodes {
		p.note("There is no outline: the program is too long for one to be read.")
		return ""
	}
	var text string
	for f := unframed; f <= fullFrames; f++ {
		earlier := text
		if text = p.buildTree(f).outline(); text != earlier && p.accepts(ctx, text) {
			return text
		}
	}
	p.note("Not every step of this outline could be confirmed by itself, so --strict may not accept it.")
	return text
}

// accepts reports whether each step of an outline follows, read back as anyone's would be.
func (p *prover) accepts(ctx context.Context, outline string) bool {
	program, err := while.Parse(source.New("outline", outline))
	if err != nil {
		return false
	}
	t, err := newTriple(program)
	if err != nil {
		return false
	}
	maps.Copy(t.functions, p.functions) // what has been shown of them stands
	named := program.Functions[len(p.program.Functions):]
	t.defineFunctions(named)
	for _, f := range named {
		t.functions[f.Name].Total = true
	}
	g := generateSteps(t.read(stepwise))
	return !g.exhausted() && p.noneTrue(ctx, g.formulas())
}

// showing returns p with other statements and assertions between its two ends.
func (p proof) showing(outline ...while.Stmt) proof {
	p.outline = outline
	return p
}

func (b *builder) wording(a *logic.Term) while.Bexp { return written(a, maxNodes).(while.Bexp) }

func (b *builder) says(a *logic.Term) []while.Stmt {
	return []while.Stmt{&while.Assert{Cond: b.wording(a)}}
}

// decorated returns the outline of p with its two ends, in which no assertion comes twice in a row.
func (b *builder) decorated(p proof) *while.Seq {
	stmts := slices.Concat(b.says(p.pre), p.outline, b.says(p.post.normal))
	return &while.Seq{Stmts: slices.CompactFunc(stmts, func(first, second while.Stmt) bool {
		one, ok := first.(*while.Assert)
		other, alsoOK := second.(*while.Assert)
		return ok && alsoOK && while.Format(one) == while.Format(other)
	})}
}

// outline returns the text of the whole outline.
func (b *builder) outline() string {
	stmts := b.decorated(b.root).Stmts
	program := &while.Program{
		Functions: slices.Clone(b.program.Functions), Lemmas: b.program.Lemmas, Total: b.program.Total,
		Pre: b.pre, Body: lower.Seq(stmts[1 : len(stmts)-1]...), Post: b.post,
	}
	for _, f := range b.named {
		definition := &while.Function{Name: f.Name, Body: written(f.Body, maxNodes).(while.Aexp)}
		for _, x := range f.Params {
			definition.Params = append(definition.Params, x.Name)
		}
		program.Functions = append(program.Functions, definition)
	}
	var text strings.Builder
	afterAssertion := false
	for line := range strings.Lines(while.Print(program)) {
		code := strings.TrimSpace(line)
		isAssertion := strings.HasPrefix(code, "{") || strings.HasPrefix(code, "[")
		if isAssertion && program.Total {
			line = strings.Replace(line, code, "["+code[1:len(code)-1]+"]", 1)
		}
		if isAssertion && afterAssertion {
			indent := strings.IndexAny(line, "{[")
			line = line[:indent] + "⊨ " + line[indent:]
		}
		text.WriteString(line)
		afterAssertion = isAssertion
	}
	return text.String()
}
