package lib

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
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
}

const (
	dumpSignature = "\x1bDenote"
	dumpVersion   = 1
)

// IsBinary reports whether a chunk is precompiled, by us or by another Lua.
func IsBinary(text string) bool { return strings.HasPrefix(text, dumpSignature[:1]) }

// Dump returns what string.dump makes of a function of chunk.
func Dump(chunk *Chunk, fn *lua.Function) []byte { return newDump(chunk, fn).encode() }

func newDump(chunk *Chunk, fn *lua.Function) dump {
	d, file := dump{chunk: chunk.Name}, chunk.Tree.File
	printed := file == nil || fn.End == 0 // the tree was not parsed from Lua
	switch {
	case fn == chunk.Tree.Main && printed:
		d.text = lua.Format(chunk.Tree)
	case fn == chunk.Tree.Main:
		d.text = file.Text
	case printed:
		d.line, d.text = 1, strings.TrimPrefix(lua.Format(fn), "function")
	default:
		open := openingParenthesis(file.Text, int(fn.Start))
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
	return d
}

// openingParenthesis finds the parameters of the function that starts at text[at].
// Only names, dots, a colon and comments can come before them.
func openingParenthesis(text string, at int) int {
	for ; text[at] != '('; at++ {
		comment, ok := strings.CutPrefix(text[at:], "--")
		if !ok {
			continue
		}
		rest, bracket := strings.CutPrefix(comment, "[")
		level := len(rest) - len(strings.TrimLeft(rest, "="))
		if bracket && rest[level] == '[' {
			at += 2 + strings.Index(comment, "]"+rest[:level]+"]")
		} else {
			at += 2 + strings.IndexAny(comment, "\r\n")
		}
	}
	return at
}

func (d dump) encode() []byte {
	b := binary.AppendUvarint(append([]byte(dumpSignature), dumpVersion), uint64(d.line))
	for _, field := range [...]string{d.chunk, d.upvalues, d.text} {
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
	case rest[0] != dumpVersion:
		return d, errors.New("this precompiled chunk has format " + strconv.Itoa(int(rest[0])) + ", which needs a newer denote")
	}
	reader := strings.NewReader(rest[1:])
	line, err := binary.ReadUvarint(reader)
	for _, field := range [...]*string{&d.chunk, &d.upvalues, &d.text} {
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
	if d.line = int(line); line > source.MaxSize || !strings.HasPrefix(data, string(d.encode())) {
		return d, errDamaged
	}
	return d, nil
}

// Undump parses what string.dump made, for Evaluator.Load. The name is for its own errors.
func Undump(name, data string) (*Chunk, *lua.Function, error) {
	d, err := decodeDump(data)
	if err == nil {
		if tree, fn := d.parse(); fn != nil {
			return NewChunk(d.chunk, tree), fn, nil
		}
		err = errDamaged
	}
	if IsBinary(name) {
		name = "binary string"
	} else if strings.HasPrefix(name, "@") || strings.HasPrefix(name, "=") {
		name = name[1:]
	}
	return nil, nil, errors.New(name + ": " + err.Error())
}

// parse puts the function back on its line, in a chunk that declares its upvalues.
func (d dump) parse() (*lua.Chunk, *lua.Function) {
	text := d.text
	if d.line > 0 {
		if text = strings.Repeat("\n", d.line-1) + "return function" + text; d.upvalues != "" {
			text = "local " + d.upvalues + " " + text
		}
	}
	tree, err := lua.Parse(source.New(dialects[lua.Lua51].id.abridge(d.chunk), text))
	if err != nil {
		return nil, nil
	} else if d.line == 0 {
		return tree, tree.Main
	}
	if stmts := tree.Main.Body.Stmts; len(stmts) > 0 {
		if last, ok := stmts[len(stmts)-1].(*lua.Return); ok && len(last.Values) == 1 {
			fn, _ := last.Values[0].(*lua.Function)
			return tree, fn
		}
	}
	return nil, nil
}
