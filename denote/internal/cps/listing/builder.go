package listing

import (
	"slices"
	"sort"

	"denote/syntax/lua"
	"denote/syntax/source"
)

// C Lua compiles as it reads, and gives an instruction the line of the last
// token read. So the builder asks about the tokens in and around each node.

type builder struct {
	Listing
	version  lua.Version
	file     *source.File
	tokens   []source.Span
	function *lua.Function

	scope     *scope
	labels    map[*lua.Label]*label
	landing   int // the latest instruction that is jumped to
	nils      nils
	constants map[any]int // the order in which strings and numbers were first needed
	depth     int
}

// New returns the listing of f, a function of chunk.
func New(chunk *lua.Chunk, f *lua.Function) *Listing {
	b := &builder{version: chunk.Version, file: chunk.File, function: f, labels: map[*lua.Label]*label{}, constants: map[any]int{}, landing: -1}
	b.starts, b.points = map[lua.Node]int{}, map[Point]int{}
	if b.file != nil {
		b.tokens = slices.Collect(chunk.Tokens(f.Span))
	}
	b.open(nil, f.Params...)
	b.statements(f.Body)
	b.start(nil, func() { b.add(instruction{line: f.Body.EndLine, kind: leave}) })
	b.shortenJumps()
	return &b.Listing
}

// revised reports whether the version compiles as 5.4 does, and not as 5.1.
func (b *builder) revised() bool { return b.version.HasEnv() }

// lineNear returns the line on which a token ends: the first that starts at or
// after pos, or one so many on from that. Without it, it returns n's own line.
func (b *builder) lineNear(n lua.Node, pos source.Pos, offset int) int32 {
	i := sort.Search(len(b.tokens), func(i int) bool { return b.tokens[i].Start >= pos }) + offset
	if i < 0 || i >= len(b.tokens) || n.Location().End == 0 {
		return n.Location().Line
	}
	return int32(b.file.Line(b.tokens[i].End - 1))
}

// The lines of the token before n, of its last token, and of the token after it.
func (b *builder) before(n lua.Node) int32 { return b.lineNear(n, n.Location().Start, -1) }
func (b *builder) last(n lua.Node) int32   { return b.lineNear(n, n.Location().End, -1) }
func (b *builder) after(n lua.Node) int32  { return b.lineNear(n, n.Location().End, 0) }

func (b *builder) add(in instruction) { b.code = append(b.code, in) }
func (b *builder) emit(line int32)    { b.add(instruction{line: line}) }

func (b *builder) jump(line int32, to *label) { b.add(instruction{line: line, kind: jump, to: to}) }

// report adds an instruction that the engine reports, as that of n in a role.
func (b *builder) report(n lua.Node, role Role, in instruction) {
	if span := n.Location().Span; span.End > 0 {
		b.points[Point{span, role}] = len(b.code)
	}
	b.add(in)
}

func (b *builder) operate(n lua.Node, role Role, line int32) {
	b.report(n, role, instruction{line: line, kind: operation})
}

// start lists n with build. The engine reports its start, unless that is a jump or nothing.
func (b *builder) start(n lua.Node, build func()) {
	first := len(b.code)
	if build(); first < len(b.code) && b.code[first].kind != jump {
		b.code[first].starts, b.starts[n] = true, first
	}
}

// place puts l at the next instruction.
func (b *builder) place(l *label) *label {
	l.at, b.landing = len(b.code), len(b.code)
	return l
}

// shortenJumps sends a jump that lands on another straight to where that goes.
func (b *builder) shortenJumps() {
	const longestChain = 100
	for i := range b.code {
		in := &b.code[i]
		for n := 0; n < longestChain && in.to != nil && in.kind != loop && b.code[in.to.at].kind == jump; n++ {
			in.to = b.code[in.to.at].to
		}
	}
}

// nils is the latest instruction that clears slots, and which those are.
type nils struct{ next, from, to int }

// temporary stands for the slots above the locals.
const temporary = -1

// clear lists the clearing of n slots. It joins the one before if their slots
// touch, and 5.1 knows that a function starts with fresh slots clear.
func (b *builder) clear(line int32, from, n int) {
	follows := b.nils.next == len(b.code) && len(b.code) > 0 && b.landing != len(b.code)
	if from == temporary {
		from = b.nils.to
	}
	switch {
	case follows && from <= b.nils.to && (from >= b.nils.from || b.revised() && from+n >= b.nils.from):
		b.nils.from, b.nils.to = min(from, b.nils.from), max(from+n, b.nils.to)
	default:
		b.emit(line)
		b.nils = nils{len(b.code), from, from + n}
	}
}

// fresh is clear for slots that are not in use.
func (b *builder) fresh(line int32, from, n int) {
	if b.revised() || len(b.code) > 0 || b.landing == 0 {
		b.clear(line, from, n)
	}
}

// isNear reports whether an instruction can name a constant, as it can the first 256.
func (b *builder) isNear(constant any) bool {
	index, ok := b.constants[constant]
	if !ok {
		index = len(b.constants)
		b.constants[constant] = index
	}
	return index < 256
}
