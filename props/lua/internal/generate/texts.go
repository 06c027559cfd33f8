package generate

import (
	"strconv"
	"strings"

	"denote/syntax/lua"
)

// The library reads small languages of its own: patterns, formats, numerals and
// Lua itself. These draw from their grammars.

// alphabet is small, so that things match, and has a member of each class and each special character.
const alphabet = "aaabbbcABz0019 \t\n\x00\xe9\x7f.,-()[]%^$|*+?_\"\\"

func (g *generator) byte() byte { return alphabet[g.below(len(alphabet))] }

func (g *generator) bytes(n int) string {
	text := make([]byte, n)
	for i := range text {
		text[i] = g.byte()
	}
	return string(text)
}

func (g *generator) word(text string) string { return pick(g, strings.Fields(text)...) }

// conversions gives those of string.format the flags that C defines for them, and the phrase of their values.
var conversions = []struct {
	letters, flags, value string
	needs                 feature
}{
	{"ddi", "-+ 0", "whole", 0}, {"xXo", "-#0", "bigSize", 0}, {"xXo", "#", "digit", 0}, {"xXou", "-0", "whole", puc}, {"c", "-", "code", 0},
	{"eEfgG", "-+ #0", "finite", 0}, {"eEfgG", "-+ #0", "ordered", puc}, {"aA", "-+ #0", "ordered", puc | modern}, {"fg", "-+ 0", "ordered", puc}, {"s", "-", "str", 0}, {"s", "-", "printable", modern},
	{"q", "", "str", 0}, {"q", "", "real", modern}, {"q", "", "value", modern}, {"aA", "-+ #0", "finite", modern}, {"d", "", "finite", puc},
	{"q", "", "whole", modern}, {"q", "", "controls", 0}, {"c", "", "whole", puc}, {"xu", "", "floatEdge", puc},
}

// format returns a format, and leaves its values in fitted.
func (g *generator) format() string {
	var text string
	var values []string
	for range 1 + g.below(5)/2 {
		c := pick(g, conversions...)
		if !g.has(c.needs) {
			c = conversions[0]
		}
		text += pick(g, "", "", "a", "%%", "|") + "%"
		if c.flags != "" && !g.oneIn(4) {
			for range g.below(3) {
				text += string(c.flags[g.below(len(c.flags))])
			}
			text += pick(g, "", "", "1", "5", "12", "20", "99")
			if c.letters != "c" {
				text += pick(g, "", "", ".", ".0", ".1", ".3", ".14", ".20", ".99")
			}
		}
		if g.has(puc|modern) && g.oneIn(12) && text[len(text)-1] == '%' {
			text += g.word("# 0 +") // a flag that the conversion may not take
		} else if g.has(puc) && g.oneIn(16) {
			text += g.word("100 .100 ------ -------------------- --------------------- # 0 + .1 l * y F % 1$")
		}
		value := g.expand(c.value)
		if c.letters == "s" && (strings.Contains(value, "__name") || value == "rawequal") {
			value = "true" // a part of an address cannot be masked
		}
		text, values = text+string(c.letters[g.below(len(c.letters))]), append(values, value)
	}
	g.fitted = values
	return lua.Quote(text + pick(g, "", "", "z", "%%"))
}

// packing returns a format for string.pack, and leaves its values in fitted.
func (g *generator) packing() string {
	var text string
	values := []string{}
	for range 1 + g.below(4) {
		if g.oneIn(2) {
			text += pick(g, "<", ">", "=", "!", "!2", "!4", "!8", " ", "x", "Xi4", "Xh", "Xd")
		}
		option, value := g.word("b B h H i I l L j J T"), "whole"
		switch g.below(10) {
		case 2, 3, 4:
			size := 1 + g.below(16)
			option = g.word("i I") + strconv.Itoa(size)
			if size < 8 && g.oneIn(2) {
				values = append(values, g.word("1 -1")+" * (1 << "+strconv.Itoa(8*size-g.below(2))+") - "+g.word("0 1"))
				text += option
				continue
			}
		case 5, 6:
			option, value = g.word("f d n"), "real"
		case 7, 8, 9:
			option, value = g.word("z s s1 s2 s9 c0 c1 c3 c8"), "bytes"
		}
		if g.oneIn(24) {
			option = g.word("i0 i17 c X Xz Xc1 !3i4 !17 y s0")
		}
		if value == "whole" && g.oneIn(2) {
			value = "digit"
		}
		text, values = text+option, append(values, g.expand(value))
	}
	g.fitted = values
	return lua.Quote(text)
}

func (g *generator) digits(from string, most int) string {
	text := make([]byte, 1+g.below(most))
	for i := range text {
		text[i] = from[g.below(len(from))]
	}
	return string(text)
}

// decimal is a numeral with a fraction.
func (g *generator) decimal() string {
	const digits = "0123456789"
	return g.digits(digits, 2) + "." + g.digits(digits, pick(g, 1, 3, 17)) + pick(g, "", "", "", "e3", "e-5", "e13", "e-20", "e99")
}

// numberText is a numeral as tonumber takes it, or nearly.
func (g *generator) numberText() string {
	var text string
	switch g.below(6) {
	case 0, 1:
		text = g.digits("0123456789", pick(g, 2, 2, 15, 21))
	case 2:
		text = g.decimal()
	case 3:
		text = g.word("0x 0X") + g.digits("019afAF", pick(g, 2, 7))
	case 4:
		text = g.word(".5 5. 1e1 1E+2 1e-2 010 0e0 1e308 1e309 9223372036854775807 9223372036854775808 1e 0x . e1 1..2 1_0 1a 0b1")
	case 5:
		if text = "1"; g.has(puc) || g.has(modern) {
			text = "0x" + g.digits("018f", pick(g, 2, 18)) + pick(g, "", ".8", ".", "p4", ".1p-1", "P+1", "p")
		}
	}
	text = pick(g, "", "", "", "-", "-", " ", "\t\n") + text + pick(g, "", "", "", "", " ", "\n")
	if g.has(puc) && g.oneIn(8) {
		text = pick(g, "+"+text, "- "+text, text+"\x00", text+"x", "", " ", "inf", "-infinity", "NaN", "INF")
	}
	return text
}

func (g *generator) dateFormat() string {
	letters := "aAbBdHIjmMpSUwWyY%"
	if g.has(puc) {
		letters += "cCDeFgGhnrRtTuVxXzZ"
	}
	text := pick(g, "!", "!", "")
	for range 1 + g.below(4) {
		text += pick(g, "%", "-%") + g.digits(letters, 1)
	}
	if g.has(puc) && g.oneIn(6) {
		text += g.word("%Ey %Od %Ex %Ea %E %k %s %Q %P %")
	}
	if strings.HasSuffix(text, "%s") { // glibc takes the fields for local time
		text = strings.TrimPrefix(text, "!")
	}
	return lua.Quote(text)
}

// sources have a space between their tokens.
var sources = []rule{
	{1, 0, "local a , b = 1 , { x = 2 , [ 3 ] = 4 ; 5 } return a . b : c ( ... )"},
	{1, 0, "for i = 1 , 2 do if i then break elseif a then else end end"},
	{1, 0, "for k , v in f 'a' do while a do end \n repeat local x until x end"},
	{1, 0, "function a . b : c ( x , ... ) \n return - x ^ 2 .. # y \n end"},
	{1, 0, `x = "a\n\65\\" .. [[b]] .. [=[ c ]=] --[[ d ]] + 0x1F + 1e2 -- e`},
	{1, modern, "local a < const > , b < close > = 1 // 2 , ~ 3 << 4 :: l :: do goto l end"},
	{1, modern, `x = "\x41\u{20ac}\z y" & 0x.8p1 ; goto e ; local y ; :: e ::`},
	{1, newest, "global a , b < const > = 1 ; global function f ( ... t ) return t , a end for i = 1 , 2 do a = i end"},
}

// source is the text of a chunk, most often with one token wrong.
func (g *generator) source() string {
	tokens := strings.Split(g.choose(sources), " ")
	at := g.below(len(tokens))
	switch g.below(4) {
	case 1:
		tokens[at] = ""
	case 2:
		tokens[at] = pick(g, tokens...)
	case 3:
		tokens[at] = g.word(`end ( ) = 1 ... " [[ --[[ 1x 1..2 "\256" "\q" break return ! \ b a [=`)
	}
	if g.has(puc) || !strings.Contains(tokens[at], `\q`) {
		return lua.Quote(strings.Join(tokens, " "))
	}
	return `"return"` // the 5.1 manual leaves other escapes open
}
