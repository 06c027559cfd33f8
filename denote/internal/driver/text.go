package driver

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Lines ends each of texts with a line break.
func Lines(texts []string) string {
	if len(texts) == 0 {
		return ""
	}
	return strings.Join(texts, "\n") + "\n"
}

// Shorten cuts a long line down to the part around offset, and quotes it if it
// has characters that would not show.
func Shorten(line string, offset int) string {
	const width = 120
	start := max(0, offset-width/2)
	end := min(len(line), start+width)
	for start > 0 && !utf8.RuneStart(line[start]) {
		start--
	}
	for end < len(line) && !utf8.RuneStart(line[end]) {
		end++
	}
	part := line[start:end]
	if part == "" || !strconv.CanBackquote(strings.ReplaceAll(part, "`", "")) || strings.TrimSpace(part) != part {
		part = strconv.Quote(part)
	}
	if start > 0 {
		part = "..." + part
	}
	if end < len(line) {
		part += "..."
	}
	return part
}
