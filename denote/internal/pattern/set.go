package pattern

import "math/bits"

// A set is a set of bytes.
type set [4]uint64

var everything = set{}.complement()

func (s *set) has(c byte) bool { return s[c>>6]&(1<<(c&63)) != 0 }

func (s *set) add(c byte) { s[c>>6] |= 1 << (c & 63) }

func single(c byte) (s set) {
	s.add(c)
	return s
}

func (s set) union(t set) set { return set{s[0] | t[0], s[1] | t[1], s[2] | t[2], s[3] | t[3]} }

func (s set) complement() set { return set{^s[0], ^s[1], ^s[2], ^s[3]} }

func (s set) meets(t set) bool { return s[0]&t[0]|s[1]&t[1]|s[2]&t[2]|s[3]&t[3] != 0 }

// only returns the member of a set that has just one.
func (s set) only() (c byte, ok bool) {
	count := 0
	for i, word := range s {
		if word != 0 {
			count += bits.OnesCount64(word)
			c = byte(i<<6 + bits.TrailingZeros64(word))
		}
	}
	return c, count == 1
}

// span returns the end of the run of members that starts at text[at].
func (s *set) span(text string, at int) int {
	for uint(at) < uint(len(text)) && s.has(text[at]) {
		at++
	}
	return at
}

// The classes of the C locale, as masks of bytes 0 to 63 (lo) and 64 to 127 (hi).
const (
	digitLo   = (1<<10 - 1) << '0'
	spaceLo   = 1<<' ' | (1<<5-1)<<'\t'
	controlLo = 1<<' ' - 1
	controlHi = 1 << 63
	upperHi   = (1<<26 - 1) << ('A' - 64)
	lowerHi   = (1<<26 - 1) << ('a' - 64)
	hexHi     = (1<<6-1)<<('A'-64) | (1<<6-1)<<('a'-64)
	allBits   = 1<<64 - 1
)

// class returns the bytes that %c stands for.
func (p *Pattern) class(c byte) set {
	var s set
	switch c | 0x20 {
	case 'a':
		s[1] = upperHi | lowerHi
	case 'c':
		s[0], s[1] = controlLo, controlHi
	case 'd':
		s[0] = digitLo
	case 'g':
		if !p.revised {
			return single(c)
		}
		s[0], s[1] = allBits&^(controlLo|spaceLo), allBits&^controlHi
	case 'l':
		s[1] = lowerHi
	case 'p':
		s[0], s[1] = allBits&^(controlLo|spaceLo|digitLo), allBits&^(controlHi|upperHi|lowerHi)
	case 's':
		s[0] = spaceLo
	case 'u':
		s[1] = upperHi
	case 'w':
		s[0], s[1] = digitLo, upperHi|lowerHi
	case 'x':
		s[0], s[1] = digitLo, hexHi
	case 'z':
		s[0] = 1
	default:
		return single(c)
	}
	if c < 'a' {
		return s.complement()
	}
	return s
}

// bracketed returns the set that the text between [ and ] describes.
func (p *Pattern) bracketed(body string) set {
	var s set
	negated := body[0] == '^'
	if negated {
		body = body[1:]
	}
	for body != "" {
		switch {
		case body == "%": // a range took the first half of %%; this half escapes the bracket
			s.add(']')
			body = ""
		case body[0] == '%':
			s, body = s.union(p.class(body[1])), body[2:]
		case len(body) > 2 && body[1] == '-':
			for c := int(body[0]); c <= int(body[2]); c++ {
				s.add(byte(c))
			}
			body = body[3:]
		default:
			s.add(body[0])
			body = body[1:]
		}
	}
	if negated {
		return s.complement()
	}
	return s
}
