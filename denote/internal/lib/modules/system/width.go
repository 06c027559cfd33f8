package system

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"denote/denote/internal/lib"
	"denote/values"
)

// columns returns how wide a terminal shows r, or why it has no width.
func columns(r rune, ambiguous int64) (n int64, fault string) {
	switch kind := width.LookupRune(r).Kind(); {
	case r == 0 || unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		return 0, ""
	case unicode.IsControl(r):
		return 0, "Control characters have no width"
	case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
		return 2, ""
	case kind == width.EastAsianAmbiguous:
		return ambiguous, ""
	}
	return 1, ""
}

// measure returns the width of the first few characters of text.
func measure(c *call, text string, few int, ambiguous int64) ([]values.Value, error) {
	total, length := int64(0), len(text)
	for ; text != "" && few > 0; few-- {
		r, size := utf8.DecodeRuneInString(text)
		n, fault := columns(r, ambiguous)
		if r == utf8.RuneError && size == 1 {
			return c.Refusal("Invalid UTF-8 character")
		} else if fault != "" {
			return c.Refusal(fault)
		}
		total, text = total+n, text[size:]
	}
	if c.Err == nil {
		c.Err = c.Runtime.Spend((length - len(text)) / lib.ItemsPerStep)
	}
	return c.Returning(c.Runtime.Whole(total))
}

func characterWidth(c *call) ([]values.Value, error) {
	c.Check(lib.IsText(c.At(1)), 1, "Expected UTF-8-string or codepoint-integer as first argument")
	text := c.At(1).Str()
	if c.At(1).IsNumber() {
		code := c.Long(1)
		if code < 0 || code > unicode.MaxRune {
			return c.Refusal("Invalid Unicode codepoint")
		}
		text = string(rune(code))
	}
	return measure(c, text, 1, c.OptionalLong(2, 1))
}

func stringWidth(c *call) ([]values.Value, error) {
	text, ambiguous := c.String(1), c.OptionalLong(2, 1)
	c.Check(ambiguous == 1 || ambiguous == 2, 2, "Ambiguous width must be 1 or 2")
	return measure(c, text, len(text), ambiguous)
}
