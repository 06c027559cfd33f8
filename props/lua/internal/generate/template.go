package generate

import "strings"

// A hole is a part of a template to fill in: see rule.
type hole struct {
	sigil      byte
	name       string
	assignable bool
}

// cutHole splits a template around its first hole. If there is none, the sigil is 0.
func cutHole(template string) (before string, h hole, after string) {
	for i := range len(template) {
		if c := template[i]; c != '$' && c != '@' && c != '&' {
			continue
		}
		rest, assignable := strings.CutPrefix(template[i+1:], "=")
		end := 0
		for end < len(rest) && isLetter(rest[end]) {
			end++
		}
		if end > 0 {
			return template[:i], hole{template[i], rest[:end], assignable}, rest[end:]
		}
	}
	return template, hole{}, ""
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// applies reports whether the variables and functions that a template asks for are in scope.
func (g *generator) applies(template string) bool {
	for template != "" {
		var h hole
		_, h, template = cutHole(template)
		if h.sigil == '&' && !g.mayNest() || h.sigil != 0 && h.sigil != '$' && !g.inScope(h) {
			return false
		}
	}
	return true
}

// fill fills the holes of a template, from left to right.
func (g *generator) fill(template string) string {
	var out strings.Builder
	var bound map[string]string
	whole := template
	for template != "" {
		before, h, after := cutHole(template)
		out.WriteString(before)
		template = after
		var text string
		can := g.can
		if g.has(varargs) && strings.Contains(whole[:len(whole)-len(after)], "function") { // which may still be open
			g.can &^= varargs
		}
		switch h.sigil {
		case '@':
			if text = bound[h.name]; text == "" {
				text = g.variable(h).name
				if strings.Contains(after, "@") {
					if bound == nil {
						bound = map[string]string{}
					}
					bound[h.name] = text
				}
			}
		case '&':
			text = g.call(g.variable(h))
		case '$':
			text = g.phrase(h.name, after)
		}
		g.can |= can & varargs
		if strings.Contains(text, "\n") {
			text = strings.ReplaceAll(text, "\n", "\n"+lastIndent(out.String()))
		}
		out.WriteString(text)
	}
	return out.String()
}

// phrase expands $name, with the parentheses that it needs before the text that follows.
func (g *generator) phrase(name, after string) string {
	tight := name[0] < 'a'
	if tight {
		name = string(name[0]|0x20) + name[1:]
	}
	text := g.expand(name)
	if after != "" && strings.IndexByte(".:[(", after[0]) >= 0 && !isPrefix(text) || tight && !isTight(text) {
		return "(" + text + ")"
	}
	return text
}

// isTight reports whether an expression has no operator outside brackets.
// Binary operators have spaces around them, and string literals have none inside.
func isTight(text string) bool {
	depth := 0
	for i := range len(text) {
		switch text[i] {
		case '(', '[', '{':
			depth++
		case ')', ']', '}':
			depth--
		case ' ', '\n', '-', '#', '~', '^':
			if depth == 0 {
				return false
			}
		}
	}
	return true
}

// isPrefix reports whether an expression may be indexed or called as it stands.
func isPrefix(text string) bool {
	return isTight(text) && (text[0] == '(' || isLetter(text[0]) && text != "nil" && text != "true" && text != "false")
}

func lastIndent(text string) string {
	line := text[strings.LastIndexByte(text, '\n')+1:]
	return line[:len(line)-len(strings.TrimLeft(line, " "))]
}

// indented returns lines as the body of a block, with a line end before and after.
func indented(lines ...string) string {
	return strings.ReplaceAll("\n"+strings.Join(lines, "\n"), "\n", "\n  ") + "\n"
}

func commas(items []string) string { return strings.Join(items, ", ") }
