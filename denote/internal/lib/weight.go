package lib

import (
	"strings"

	"denote/values"
)

// How many bytes a chunk with no text takes, and the tree of one token.
const emptyChunk, perToken = 600, 56

// Size returns about how many bytes c takes: what has been compiled of it, and
// its tree if Lua code loaded it. Only the state that did so can have such a chunk.
func (c *Chunk) Size() int64 {
	if c.unweighed {
		c.unweighed = false
		text := c.Tree.File.Text
		if c.Weight.Add(treeSize(text)); c.Name != text {
			c.Weight.Add(int64(len(c.Name)))
		}
	}
	return c.Weight.Load()
}

// ReserveTree asks leave to parse a source.
func (rt *Runtime) ReserveTree(text string) error {
	if most := int64(len(text)) * perToken; rt.Meter.Limits().MaxMemory == 0 && most <= values.MaxString && isSpare(most) {
		return rt.Spend(len(text) / BytesPerStep)
	}
	return rt.reserve(treeSize(text))
}

// treeSize returns about how many bytes a source and its tree take. That goes by
// the number of tokens, so comments and strings are skipped.
func treeSize(text string) int64 {
	size := int64(len(text))
	for len(text) > 0 {
		n := 1
		switch c := text[0]; {
		case c <= ' ':
			text = text[1:]
			continue
		case strings.HasPrefix(text, "--"):
			if n = longBracket(text[2:]); n == 0 {
				n = strings.IndexAny(text, "\r\n") - 2
			}
			if n < 0 {
				return size
			}
			text = text[2+n:]
			continue
		case c == '"' || c == '\'':
			n = quoted(text)
			if strings.IndexByte(text[:n], '\\') >= 0 { // it is copied
				size += int64(n)
			}
		case c == '[':
			n = max(longBracket(text), 1)
		default:
			for isWordByte(c) && n < len(text) && isWordByte(text[n]) {
				n++
			}
		}
		size, text = size+perToken, text[n:]
	}
	return size
}

func isWordByte(c byte) bool { return (c|0x20)-'a' < 26 || c-'0' < 10 || c == '_' }

// longBracket returns the length of the long string that text starts with, or 0.
func longBracket(text string) int {
	rest, open := strings.CutPrefix(text, "[")
	level := len(rest) - len(strings.TrimLeft(rest, "="))
	if !open || !strings.HasPrefix(rest[level:], "[") {
		return 0
	}
	_, after, _ := strings.Cut(rest[level+1:], "]"+rest[:level]+"]")
	return len(text) - len(after)
}

// quoted returns the length of the quoted string that text starts with.
func quoted(text string) int {
	n := 1
	for ; n < len(text) && text[n] != text[0]; n++ {
		if text[n] == '\\' {
			n++
		}
	}
	return min(n+1, len(text))
}
