package evidence

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"denote/syntax/source"
)

const preamble = `\documentclass{article}
\usepackage[a4paper,landscape,margin=18mm,footskip=8mm]{geometry}
\usepackage{amssymb,stmaryrd,graphicx,ebproof}
\setlength{\parindent}{0pt}
\setlength{\parskip}{2pt}
\newcommand{\ascii}[1]{{\ttfamily\char#1\relax}}
\newcommand{\codepoint}[1]{{\fboxsep=1pt\fbox{\ttfamily\scriptsize U+#1}}}
% \entry{label}{text}: a paragraph with its label in the margin.
\newcommand{\entry}[2]{\par\hangindent=8em\hspace*{6em}\llap{#1\ }#2\par}
% \fit{tree}: centred, and shrunk if it is wider than the page.
\newsavebox{\fitted}
\newcommand{\fit}[1]{\par\penalty0\bigskip\sbox{\fitted}{#1}%
  \centerline{\ifdim\wd\fitted>\linewidth\resizebox{\linewidth}{!}{\usebox{\fitted}}\else\usebox{\fitted}\fi}%
  \nopagebreak\medskip}
\begin{document}
\small\raggedright\frenchspacing
`

// A brevity is how many columns a state and any other part may take before they are abbreviated.
type brevity struct{ state, other int }

const shortInLine = 90

var (
	inLine = brevity{shortInLine, shortInLine}
	inTree = []brevity{{shortInLine, shortInLine}, {16, 30}, {2, 16}} // the first with which it fits
)

// WriteLaTeX writes r as a whole document for pdflatex, with trees in ebproof.
// Long parts are abbreviated and listed below their first use, and a tree that
// would not fit the page is split.
func (r Report) WriteLaTeX(w io.Writer) error {
	l := &latexWriter{
		Writer: bufio.NewWriter(w), typesetter: newTypesetter(), file: r.File,
		names: map[Part]tex{}, counts: map[role]int{},
	}
	l.printf("%s", preamble)
	for _, pane := range r.Panes {
		title := pane.Title
		if r.File != nil {
			title = filepath.Base(r.File.Name) + ": " + title
		}
		l.printf("\\section*{%s}\n", l.code(title).source)
		l.pane(pane)
	}
	l.listing("Verdict", r.Verdict+"\n"+r.Detail)
	l.printf("\\mbox{}\n\\end{document}\n")
	return l.Flush()
}

// A latexWriter leaves a failed write for Flush to report.
type latexWriter struct {
	*bufio.Writer
	typesetter
	file     *source.File
	names    map[Part]tex // the abbreviations so far
	counts   map[role]int
	unlisted []Part // abbreviated, and not yet spelled out
}

func (l *latexWriter) printf(format string, args ...any) { _, _ = fmt.Fprintf(l, format, args...) }

func (l *latexWriter) entry(label, text string) { l.printf("\\entry{%s}{%s}\n", label, text) }

func (l *latexWriter) pane(p Pane) {
	e, note := p.contents()
	switch e := e.(type) {
	case *Derivation:
		if e.isList() {
			l.claims(e.Roots)
		} else {
			l.derivation(e)
		}
	case *Sequence:
		l.sequence(e)
	case *Chains:
		l.chains(e)
	case *Trace:
		l.trace(e)
	case *Graph:
		l.graph(e)
	case *Table:
		l.table(e)
	}
	if note != "" {
		l.printf("\\par\\medskip %s\n", l.prose(note).source)
	}
	l.listing("Output", p.Output)
	l.listing("The run did not end normally", p.Message)
}

func (l *latexWriter) listing(title, text string) {
	if strings.TrimSpace(text) == "" {
		return
	}
	l.printf("\\subsection*{%s}\n", title)
	for _, line := range textLines(text) {
		l.entry("", l.code(clip(line, MaxText)).source)
	}
}

func (b brevity) abbreviates(p Part) bool {
	limit := b.other
	if p.role == stateRole {
		limit = b.state
	}
	return p.role != notationRole && fitting(p.Text, limit) < len(p.Text)
}

func (l *latexWriter) part(p Part) tex {
	if p.role == notationRole {
		return l.prose(p.Text)
	}
	return l.code(p.Text)
}

func (l *latexWriter) formula(f Formula, short brevity) string {
	var b strings.Builder
	for _, p := range f {
		if short.abbreviates(p) {
			b.WriteString(l.abbreviation(p).source)
		} else {
			b.WriteString(l.part(p).source)
		}
	}
	return b.String()
}

// abbreviationWidth allows for a letter with an index of two digits.
const abbreviationWidth = 12

func (l *latexWriter) abbreviation(p Part) tex {
	p.Name = ""
	name, ok := l.names[p]
	if !ok {
		letter := [...]string{notationRole: "c", codeRole: "S", stateRole: "s", valueRole: "v", assertionRole: "P"}[p.role]
		l.counts[p.role]++
		name = tex{fmt.Sprintf("$%s_{%d}$", letter, l.counts[p.role]), abbreviationWidth}
		l.names[p] = name
		l.unlisted = append(l.unlisted, p)
	}
	return name
}

// glossary spells out the abbreviations that are new since the last one.
func (l *latexWriter) glossary() {
	if len(l.unlisted) == 0 {
		return
	}
	l.printf("\\par\\smallskip\n")
	where := "where "
	for _, p := range l.unlisted {
		l.entry(where+l.names[p].source+" $=$", l.code(p.Text).source)
		where = ""
	}
	l.printf("\\medskip\n")
	l.unlisted = l.unlisted[:0]
}

// glossaryEvery is how many lines of a long list pass between glossaries.
const glossaryEvery = 16

func (l *latexWriter) listed(i int) {
	if (i+1)%glossaryEvery == 0 {
		l.glossary()
	}
}

func (l *latexWriter) onLine(span source.Span) string {
	if line := lineOf(l.file, span); line > 0 {
		return "line~" + strconv.Itoa(line)
	}
	return ""
}

func (l *latexWriter) sequence(q *Sequence) {
	if len(q.Code) > 0 {
		l.printf("\\subsection*{Code}\n")
		for _, in := range q.Code {
			l.entry("", l.code(strings.Repeat("  ", min(in.Depth, maxIndent))+clip(in.Text, MaxText)).source)
		}
		l.printf("\\subsection*{Computation}\n")
	}
	uses := map[Part]int{}
	for i := range q.Steps {
		for _, p := range q.news(i) {
			uses[p]++
		}
	}
	for i, step := range q.Steps {
		label, text := "", ""
		for _, p := range configuration(q.news(i)) {
			switch {
			case p.role == codeRole && len(q.Code) > 0:
				text += l.machineCode(p)
			case uses[p] > 1:
				text += l.formula(Formula{p}, inLine)
			default: // a name that is used once would only send the reader elsewhere
				text += l.part(p).source
			}
		}
		if step.Number > 0 {
			label = fmt.Sprintf("{\\scriptsize %d}\\ %s", step.Number, l.prose(q.arrow()).source)
		}
		if len(step.Rules) > 0 {
			text += "\\qquad{\\footnotesize" + l.prose("["+strings.Join(withCase(step.Rules, step.Case), "] [")+"]").source + "}"
		}
		l.entry(label, text)
		l.listed(i)
	}
	l.glossary()
}

// machineCode writes out the instructions that run next, and names the code
// from the first compound instruction on, which many configurations share.
func (l *latexWriter) machineCode(p Part) string {
	if !inLine.abbreviates(p) {
		return l.part(p).source
	}
	const separator = " : "
	simple, _, _ := strings.Cut(clip(p.Text, shortInLine), "(")
	next := 0
	if i := strings.LastIndex(simple, separator); i >= 0 {
		next = i + len(separator)
	}
	return l.code(p.Text[:next]).source + l.abbreviation(Notation(p.Text[next:])).source
}

// claims lists judgements that no rule derives, such as a prover's conditions.
func (l *latexWriter) claims(nodes []*Node) {
	for _, n := range nodes {
		text := l.formula(n.conclusion(), inLine) + "\\quad\\textbf{" + cmp.Or(n.Status.remark(), "holds") + "}"
		l.entry("{\\footnotesize "+l.onLine(n.Span)+"}\\quad", text)
		if n.Condition != "" {
			l.entry("", "\\quad"+l.code(n.Condition).source)
		}
	}
	l.glossary()
}

func (l *latexWriter) chains(c *Chains) {
	for _, chain := range c.Loops {
		l.printf("\\par\\medskip\n")
		l.entry(l.onLine(chain.Span), "$\\mathrm{FIX}\\,F$ for "+l.formula(Formula{Code(chain.Loop)}, inLine)+
			" at $s = {}$"+l.formula(Formula{State(chain.Entry)}, inLine))
		entry := func(n int, value Formula) {
			l.entry("", fmt.Sprintf("$F^{%d}(\\bot)\\,s = {}$%s", n, l.formula(value, inLine)))
			l.listed(n)
		}
		for n, reached := range chain.Reached {
			entry(n, undefined(reached))
		}
		if chain.Result != "" {
			entry(len(chain.Reached), Formula{State(chain.Result)})
		} else {
			l.entry("", "$\\vdots$"+c.unless(" (unfinished)"))
		}
		l.glossary()
	}
}

func (l *latexWriter) trace(t *Trace) {
	for i, transfer := range t.Transfers {
		text := fmt.Sprintf("\\makebox[5em][l]{\\footnotesize %s}\\hspace*{%dem}%s $\\leadsto$ \\textbf{%s}",
			l.onLine(transfer.Span), min(transfer.Depth, maxIndent),
			l.formula(Formula{Code(transfer.Statement)}, inLine), l.prose(string(transfer.Took)).source)
		if transfer.Detail != "" {
			text += " (" + l.formula(Formula{Value(transfer.Detail)}, inLine) + ")"
		}
		if len(transfer.State) > 0 {
			text += "\\qquad" + l.formula(configuration(transfer.State), inLine)
		}
		l.entry(fmt.Sprintf("{\\scriptsize %d}", transfer.Number), text)
		l.listed(i)
	}
	l.glossary()
}
