package generate

import (
	"strconv"
	"strings"

	"denote/syntax/lua"
)

// subject returns a string to search, and leaves in fitted a pattern that often matches it.
func (g *generator) subject() string {
	p := &patternMaker{generator: g}
	pattern, sample := p.sequence(1 + g.below(4))
	subject := g.bytes(g.below(3)) + sample + g.bytes(g.below(3))
	if g.oneIn(6) {
		pattern, subject = "^"+pattern, pick(g, sample+g.bytes(1), subject)
	}
	if g.oneIn(6) {
		pattern, subject = pattern+"$", pick(g, g.bytes(1)+sample, subject)
	}
	if g.oneIn(3) {
		subject += pick(g, sample, subject)
	}
	if g.has(puc) && g.oneIn(10) {
		at := g.below(len(pattern) + 1)
		pattern = pattern[:at] + g.word("( ) [ % %1 %0 %9 %b %f %fa [^ [a- [% ] * ^ $ \x00") + pick(g, "", pattern[at:])
	}
	if g.oneIn(30) {
		pattern = ""
	}
	g.fitted = []string{lua.Quote(pattern)}
	return lua.Quote(subject)
}

// A patternMaker draws a pattern together with a sample of what it matches.
type patternMaker struct {
	*generator
	opened int            // captures so far
	closed map[int]string // the samples of those that a back reference may name
}

func (p *patternMaker) sequence(items int) (pattern, sample string) {
	for range items {
		item, matched := p.item()
		pattern, sample = pattern+item, sample+matched
	}
	return pattern, sample
}

func (p *patternMaker) item() (pattern, sample string) {
	switch p.below(14) {
	case 8, 9:
		if p.opened++; p.opened > 4 {
			return "()", ""
		}
		number := p.opened
		pattern, sample = p.sequence(p.below(3))
		if p.closed == nil {
			p.closed = map[int]string{}
		}
		if pattern != "" {
			p.closed[number] = sample
		}
		return "(" + pattern + ")", sample
	case 10, 11:
		number := 1 + p.below(2)
		if sample, ok := p.closed[number]; ok {
			return "%" + strconv.Itoa(number), sample
		}
	case 12:
		pair := p.word("() [] || ab aa \"\"")
		return "%b" + pair, pair[:1] + pick(p.generator, "", p.bytes(2), pair, "x"+pair+pair[:1]) + pair[1:]
	case 13:
		if p.has(puc) || p.has(modern) {
			set, _ := p.set()
			return "%f" + set, ""
		}
	}
	pattern, sample = p.single()
	switch suffix := pick(p.generator, "", "", "", "*", "+", "-", "?"); suffix {
	case "":
		return pattern, sample
	case "?":
		return pattern + suffix, sample[:p.below(2)]
	default:
		return pattern + suffix, strings.Repeat(sample, p.below(4))
	}
}

// single is what matches one byte.
func (p *patternMaker) single() (pattern, sample string) {
	switch p.below(8) {
	case 3:
		return ".", p.bytes(1)
	case 4, 5:
		return p.class()
	case 6, 7:
		return p.set()
	}
	return p.literal()
}

func (p *patternMaker) literal() (pattern, sample string) {
	sample = p.bytes(1)
	switch {
	case sample == "\x00" && p.has(old):
		return "%z", sample
	case strings.Contains("^$()%.[]*+-?", sample):
		return "%" + sample, sample
	}
	return sample, sample
}

// classes gives each letter the bytes at the ends of its ranges, and some just outside them.
var classes = []string{"aazAZ@[`{", "c\x00\x1f\x7f ", "d09/:", "laz`{", "p!/:@[`{~", "s \t\r\v\b\x0e", "uAZ@[", "w09azAZ_", "x09afAFgG", "g!~ \x7f"}

func (p *patternMaker) class() (pattern, sample string) {
	class := pick(p.generator, classes...)
	if class[0] == 'g' && p.has(puc) {
		class = pick(p.generator, class+"g", "z\x00\x01z", "yyY")
	} else if class[0] == 'g' && p.has(old) {
		class = "z\x00\x01"
	}
	at := 1 + p.below(len(class)-1)
	if p.oneIn(4) {
		return "%" + strings.ToUpper(class[:1]), pick(p.generator, p.bytes(1), class[at:at+1])
	}
	return "%" + class[:1], class[at : at+1]
}

func (p *patternMaker) set() (pattern, sample string) {
	for range 1 + p.below(3) {
		var item string
		switch p.below(3) {
		case 0:
			item, sample = p.literal()
		case 1:
			item, sample = p.class()
		case 2:
			item = p.word("a-c 0-9 A-z b-b c-a \x7f-\xff")
			sample = string([]byte{pick(p.generator, item[0], item[2], item[0]-1, item[2]+1)})
		}
		pattern += item
	}
	if p.has(puc) && p.oneIn(5) {
		pattern, sample = pick(p.generator, "]"+pattern, "-"+pattern, pattern+"-", pattern+"^", pattern+"-z"), p.word("] - ^")
	}
	if p.oneIn(4) {
		return "[^" + pattern + "]", p.bytes(1)
	}
	return "[" + pattern + "]", sample
}

// replacement is the third argument of gsub.
func (g *generator) replacement() string {
	switch g.below(6) {
	case 3:
		return g.fill(`{a = $value, b = "B", [1] = "one", [""] = 0}`)
	case 4:
		return g.fill("function(...) print(...) return $value end")
	case 5:
		return pick(g, "string.upper", "function(a, b, c) local d = c c = a return d or b end", "7", `setmetatable({}, {__index = function(_, k) return k .. k end})`)
	}
	text := ""
	for range g.below(4) {
		text += g.word("x - %0 %1 %1 %2 %%")
	}
	if g.has(puc) && g.oneIn(8) {
		text += g.word("% %a %9 \x00")
	}
	return lua.Quote(text)
}
