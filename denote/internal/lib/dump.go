package lib

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"slices"
	"strconv"
	"strings"

	"denote/syntax/lua"
	"denote/syntax/source"
)

// A dump is what string.dump stores: source text, which no later version of the
// engine can fail to understand. docs/lua.md gives the layout.
type dump struct {
	chunk    string // the name of the chunk that it came from
	line     int    // of the opening parenthesis, or 0 for a whole chunk
	upvalues string // their names, with commas between
	text     string // from the opening parenthesis to the closing end

	// Format 1 is for Lua 5.1, and ends there.
	version   lua.Version
	stripped  bool
	constants string // the enclosing functions' that it mentions, as name=literal, a line each
}

const (
	strippedName  = "=?"
	dumpSignature = "\x1bDenote"
	dumpFormat    = 2 // the latest
)

// IsBinary reports whether a chunk is precompiled, by us or by another Lua.
func IsBinary(text string) bool { return strings.HasPrefix(text, dumpSignature[:1]) }

// Position returns what the message of an operation that fails on a line of c starts with.
func (c *Chunk) Position(line int) string {
	switch {
	case !c.Stripped:
		return c.ID + ":" + strconv.Itoa(line) + ": "
	case dialects[c.Tree.Version].Recent:
		return "?:?: "
	}
	return "?:-1: "
}

// Dump returns what string.dump makes of a function of chunk.
func Dump(chunk *Chunk, fn *lua.Function, strip bool) []byte {
	d := newDump(chunk, fn)
	if d.stripped = strip || chunk.Stripped; d.stripped {
		d.chunk = strippedName
	}
	return d.encode()
}

func newDump(chunk *Chunk, fn *lua.Function) dump {
	d, file := dump{chunk: chunk.Name, version: chunk.Tree.Version}, chunk.Tree.File
	printed := !isFromLua(chunk.Tree, fn)
	switch {
	case fn == chunk.Tree.Main && printed:
		d.text = lua.Format(chunk.Tree)
	case fn == chunk.Tree.Main:
		d.text = file.Text
	case printed:
		d.line, d.text = 1, strings.TrimPrefix(d.version.Format(fn), "function")
	default:
		open := openingParenthesis(chunk.Tree, fn)
		d.line, d.text = file.Line(source.Pos(open)), file.Text[open:fn.End]
		if len(fn.Params) > 0 && int(fn.Params[0].Span.Start) <= open { // the hidden parameter of a method
			self := "(self"
			if len(fn.Params) > 1 || fn.Vararg {
				self += ","
			}
			d.text = self + d.text[1:]
		}
	}
	names := make([]string, len(fn.Upvalues))
	for i, local := range fn.Upvalues {
		names[i] = local.Name
	}
	d.upvalues = strings.Join(names, ",")
	if d.version.HasAttributes() {
		var constants []string
		for _, local := range fn.Constants() {
			constants = append(constants, local.Name+"="+d.version.Format(local.Constant))
		}
		d.constants = strings.Join(constants, "\n")
	}
	return d
}

// isFromLua reports whether fn has Lua source, and was not built or read from a term.
func isFromLua(tree *lua.Chunk, fn *lua.Function) bool {
	if tree.File == nil || fn.End == 0 {
		return false
	} else if fn != tree.Main {
		return strings.HasSuffix(tree.File.Text[:fn.End], "end")
	}
	_, err := tree.Version.Parse(tree.File)
	return err == nil
}

// openingParenthesis finds the parameters of fn.
func openingParenthesis(tree *lua.Chunk, fn *lua.Function) int {
	for token := range tree.Tokens(fn.Span) {
		if tree.File.Text[token.Start] == '(' {
			return int(token.Start)
		}
	}
	return int(fn.Start)
}

func (d dump) encode() []byte {
	b, fields := append([]byte(dumpSignature), 1), []string{d.chunk, d.upvalues, d.text}
	if d.version != lua.Lua51 {
		options := ""
		if d.stripped {
			options = "s"
		}
		b[len(b)-1], fields = dumpFormat, append(fields, d.version.String(), options, d.constants)
	}
	b = binary.AppendUvarint(b, uint64(d.line))
	for _, field := range fields {
		b = append(binary.AppendUvarint(b, uint64(len(field))), field...)
	}
	return binary.LittleEndian.AppendUint32(b, crc32.ChecksumIEEE(b))
}

var (
	errCutShort = errors.New("unexpected end in precompiled chunk")
	errDamaged  = errors.New("bad code in precompiled chunk")
)

func decodeDump(data string) (d dump, err error) {
	rest, ours := strings.CutPrefix(data, dumpSignature)
	switch {
	case strings.HasPrefix(data, "\x1bLua"), strings.HasPrefix(data, "\x1bLJ"):
		return d, errors.New("this is bytecode for another Lua, which denote cannot run; load its source instead")
	case strings.HasPrefix(dumpSignature, data):
		return d, errCutShort
	case len(data) > 1 && strings.IndexByte("[]()", data[1]) >= 0:
		return d, errors.New("it starts with a terminal's escape code, such as a colour; save it as plain text")
	case !ours:
		return d, errors.New("bad header in precompiled chunk")
	case rest[0] != 1 && rest[0] != dumpFormat:
		return d, errors.New("this precompiled chunk has format " + strconv.Itoa(int(rest[0])) + ", which needs a newer denote")
	}
	var version, options string
	fields := []*string{&d.chunk, &d.upvalues, &d.text}
	if rest[0] == dumpFormat {
		fields = append(fields, &version, &options, &d.constants)
	}
	reader := strings.NewReader(rest[1:])
	line, err := binary.ReadUvarint(reader)
	for _, field := range fields {
		size, sizeErr := binary.ReadUvarint(reader)
		if err != nil || sizeErr != nil || size > uint64(reader.Len()) {
			return d, errCutShort
		}
		rest = data[len(data)-reader.Len():]
		*field = rest[:size]
		reader.Reset(rest[size:])
	}
	if reader.Len() < crc32.Size {
		return d, errCutShort
	}
	if d.stripped = options != ""; version != "" {
		if d.version, err = lua.ParseVersion(version); err != nil {
			return d, errors.New("this precompiled chunk is for Lua " + strconv.Quote(version) + ", which needs a newer denote")
		}
	}
	if d.line = int(line); line > source.MaxSize || !strings.HasPrefix(data, string(d.encode())) {
		return d, errDamaged
	}
	return d, nil
}

// Undump parses what string.dump made, for Evaluator.Load. The name is for its own errors.
func Undump(name, data string) (*Chunk, *lua.Function, error) { return undump(name, data, false) }

func undump(name, data string, revised bool) (*Chunk, *lua.Function, error) {
	d, err := decodeDump(data)
	if err == nil {
		if tree, fn := d.parse(); fn != nil {
			chunk := NewChunk(d.chunk, tree)
			chunk.Stripped = d.stripped
			return chunk, fn, nil
		}
		err = errDamaged
	}
	if revised && errors.Is(err, errCutShort) {
		err = errors.New("bad binary format (truncated chunk)")
	}
	if IsBinary(name) {
		name = "binary string"
	} else if strings.HasPrefix(name, "@") || strings.HasPrefix(name, "=") {
		name = name[1:]
	}
	return nil, nil, errors.New(name + ": " + err.Error())
}

// parse puts the function back on its line, in a chunk that declares what it takes from outside.
func (d dump) parse() (*lua.Chunk, *lua.Function) {
	text, depth := d.text, 0
	if d.line > 0 {
		// One function could not declare them all.
		groups := slices.Collect(slices.Chunk(d.declarations(), 150))
		opening := ""
		for _, group := range groups {
			opening += "return function() " + strings.Join(group, " ") + " "
		}
		text = opening + strings.Repeat("\n", d.line-1) + "return function" + text + strings.Repeat(" end", len(groups))
		depth = len(groups) + 1
	}
	tree, err := d.version.Parse(source.New(dialects[d.version].id.abridge(d.chunk), text))
	if err != nil {
		return nil, nil
	}
	fn := tree.Main
	for ; depth > 0 && fn != nil; depth-- {
		fn = returnedBy(fn)
	}
	return tree, fn
}

func (d dump) declarations() (list []string) {
	if d.version.HasDeclarations() {
		list = append(list, "global *")
	}
	for name := range strings.SplitSeq(d.upvalues, ",") {
		if name != "" {
			list = append(list, "local "+name)
		}
	}
	for constant := range strings.SplitSeq(d.constants, "\n") {
		if name, literal, ok := strings.Cut(constant, "="); ok {
			list = append(list, "local "+name+" <const> = "+literal)
		}
	}
	return list
}

// returnedBy returns the function that f ends by returning, or nil.
func returnedBy(f *lua.Function) *lua.Function {
	if stmts := f.Body.Stmts; len(stmts) > 0 {
		if last, ok := stmts[len(stmts)-1].(*lua.Return); ok && len(last.Values) == 1 {
			inner, _ := last.Values[0].(*lua.Function)
			return inner
		}
	}
	return nil
}
