package lpeg

// A charset is a set of symbols: the 256 bytes, and the end of the subject.
type charset [5]uint64

const endSymbol = 256

func allBytes() charset   { return charset{1<<64 - 1, 1<<64 - 1, 1<<64 - 1, 1<<64 - 1} }
func allSymbols() charset { return allBytes().or(charset{4: 1}) }

func (s *charset) has(symbol uint) bool { return s[symbol>>6]&(1<<(symbol&63)) != 0 }

// between returns the bytes from low to high.
func between(low, high byte) (s charset) {
	for c := uint(low); c <= uint(high); c++ {
		s[c>>6] |= 1 << (c & 63)
	}
	return s
}

func among(bytes string) (s charset) {
	for i := range len(bytes) {
		s[bytes[i]>>6] |= 1 << (bytes[i] & 63)
	}
	return s
}

// inRanges returns the bytes in each of several ranges, which are written as their two ends.
func inRanges(ends string) (s charset) {
	for ; len(ends) >= 2; ends = ends[2:] {
		s = s.or(between(ends[0], ends[1]))
	}
	return s
}

func (s charset) or(t charset) charset {
	for i := range s {
		s[i] |= t[i]
	}
	return s
}

func (s charset) without(t charset) charset {
	for i := range s {
		s[i] &^= t[i]
	}
	return s
}

func (s charset) and(t charset) charset { return s.without(s.without(t)) }
func (s charset) isEmpty() bool         { return s == charset{} }
func (s charset) within(t charset) bool { return s.without(t).isEmpty() }

// classes are those of the C locale, with the letter that re knows each by.
var classes = [...]struct{ name, letter, ranges string }{
	{"alnum", "w", "09AZaz"},
	{"alpha", "a", "AZaz"},
	{"cntrl", "c", "\x00\x1f\x7f\x7f"},
	{"digit", "d", "09"},
	{"graph", "g", "!~"},
	{"lower", "l", "az"},
	{"print", "", " ~"},
	{"punct", "p", "!/:@[`{~"},
	{"space", "s", "\t\r  "},
	{"upper", "u", "AZ"},
	{"xdigit", "x", "09AFaf"},
}
