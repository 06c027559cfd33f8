package notation

import (
	"slices"
	"strings"
	"unicode/utf8"

	"denote/syntax/source"
)

// configuration reads one, with the environment before it. A judgement about an expression is a fact.
func (s *scanner) configuration() bool {
	start, environment := s.pos, ""
	if end := s.stateEnd(start); end > start {
		for _, turnstile := range []string{"⊢", "|-"} {
			if after := s.skip(end); strings.HasPrefix(s.text[after:], turnstile) {
				environment, start = s.text[start:end], s.skip(after+len(turnstile))
			}
		}
	}
	c := s.configurationAt(start)
	if c == nil {
		return false
	}
	if strings.HasPrefix(environment, "[") {
		c.Environment = environment
	}
	next := s.skip(int(c.End))
	if sign := the().arrow.FindString(s.text[next:]); sign != "" {
		if value := the().value.FindStringSubmatch(s.text[next+len(sign):]); value != nil {
			s.facts = append(s.facts, Fact{Pos: source.Pos(start), Expression: c.rawCode, Value: valueOf(value[1]), rawState: c.rawState})
			s.pos = next + len(sign) + len(value[0])
			return true
		}
	}
	s.add(item{kind: configuration, config: c}, int(c.End)-s.pos)
	return true
}

// configurationAt returns the one that starts at a position, or nil. Code can
// hold any bracket, so it ends at the first comma with a state and a closer after it.
func (s *scanner) configurationAt(start int) *Config {
	opener, size := utf8.DecodeRuneInString(s.text[start:])
	closers := closersOf(opener)
	if closers == "" || start < s.barren[opener] {
		return nil
	}
	depth, last, hopeful := 0, start, false
	for i, r := range s.text[start+size : min(start+longest, len(s.text))] {
		switch last = start + size + i; r {
		case '(':
			depth++
		case ')':
			depth--
		case ',':
			from := s.skip(last + 1)
			end := s.stateEnd(from)
			closer, length := utf8.DecodeRuneInString(s.text[s.skip(end):])
			closes := end > from && strings.ContainsRune(closers, closer)
			if hopeful = hopeful || closes; closes && (opener != '(' || depth == 0) {
				return &Config{Span: source.Span{End: source.Pos(s.skip(end) + length)}, rawCode: s.text[start+size : last], rawState: s.text[from:end]}
			}
		}
		if opener == '(' && depth < 0 || strings.ContainsRune("⟨⟩→⇒▷⇓", r) || strings.HasPrefix(s.text[last:], "\n\n") || strings.HasPrefix(s.text[last:], "->") {
			break
		}
	}
	if !hopeful {
		s.barren[opener] = last
	}
	return nil
}

// closersOf returns the brackets that can close a configuration, or "" if none opens so.
func closersOf(opener rune) string {
	switch opener {
	case '⟨', '\u2329', '\u3008':
		return "⟩\u232a\u3009>"
	case '<':
		return ">"
	case '(':
		return ")"
	}
	return ""
}

// stateEnd returns the end of the state that starts at a position, or that
// position if none does. A state is a name, bindings in brackets, or both.
func (s *scanner) stateEnd(start int) int {
	end := start + len(the().name.FindString(s.text[start:]))
	if strings.HasPrefix(s.text[start:], "∅") {
		end = start + len("∅")
	}
	for {
		open := len(s.text) - len(strings.TrimLeft(s.text[end:], " "))
		if open == len(s.text) || s.text[open] != '[' && s.text[open] != '{' {
			return end
		}
		length := strings.IndexAny(s.text[open+1:min(open+longest, len(s.text))], "[]{}")
		if length < 0 || !areBindings(s.text[open+1:open+1+length]) {
			return end
		}
		end = open + length + 2
	}
}

// named reads the name of a vertex, or a definition.
func (s *scanner) named() bool {
	rest := s.rest()
	if name := the().vertex.FindString(rest); name != "" {
		s.add(item{kind: vertex, text: name}, len(name))
		if after := s.skip(s.pos); strings.HasPrefix(s.text[after:], "= ") {
			s.pos = after + 1
		}
		return true
	}
	if s.after(arrow) {
		return false
	}
	if m := the().point.FindStringSubmatch(rest); m != nil {
		s.points[m[1]] = append(s.points[m[1]], m[2]+m[3]+" = "+m[4])
		s.pos += len(m[0])
		return true
	}
	m := the().definition.FindStringSubmatch(rest)
	if m == nil || the().arrow.MatchString(strings.TrimLeft(rest[len(m[1]):], " ")) {
		return false
	}
	start := s.pos + len(m[0])
	code := s.text[start:s.definitionEnd(start)]
	end := s.stateEnd(start)
	switch alone := strings.Trim(s.text[end:lineEnd(s.text, end)], " ,.") == ""; {
	case s.configurationAt(start) != nil: // it names a judgement
		s.pos = start
	case end > start && (strings.ContainsAny(s.text[start:end], "[{∅") || alone && !the().code.MatchString(code)):
		s.pos = s.equations(s.pos, s.pos+len(m[1]))
	case the().code.MatchString(code) && !strings.ContainsAny(code, "⟨⟦") && !the().value.MatchString(code) || strings.HasPrefix(code, "CS"):
		s.abbreviations[m[1]], s.pos = strings.TrimRight(code, " ,."), start+len(code)
	default:
		return false
	}
	return true
}

// definitionEnd returns the end of code that runs to the end of its line, or of the next while it is plainly unfinished.
func (s *scanner) definitionEnd(start int) int {
	end := lineEnd(s.text, start)
	if comma := strings.IndexByte(s.text[start:end], ','); comma >= 0 && !strings.Contains(s.text[start:start+comma], "(") {
		return start + comma // another definition follows
	}
	for end < len(s.text) && end-start < longest {
		code := strings.TrimRight(s.text[start:end], " ")
		if strings.Count(code, "(") <= strings.Count(code, ")") &&
			!slices.ContainsFunc([]string{";", ":", " do", " then", " else"}, func(last string) bool { return strings.HasSuffix(code, last) }) {
			break
		}
		end = lineEnd(s.text, end+1)
	}
	return end
}

// equations notes each "= state" after the state between two positions, and returns the end of the last.
func (s *scanner) equations(start, end int) int {
	for {
		sign := len(s.text) - len(strings.TrimLeft(s.text[end:], " "))
		length := len(the().definition.FindString("s"+s.text[sign:min(sign+8, len(s.text))])) - 1
		if length <= 0 {
			return end
		}
		next := s.skip(sign + length)
		if s.stateEnd(next) == next {
			return end
		}
		s.equate(written{s.text[start:end], source.Pos(start)}, written{s.text[next:s.stateEnd(next)], source.Pos(next)})
		start, end = next, s.stateEnd(next)
	}
}

// result reads the state after an arrow, or after the name of a vertex.
func (s *scanner) result() bool {
	start, end := s.pos, s.stateEnd(s.pos)
	isVertex := s.after(vertex) && strings.HasPrefix(s.rest(), "[")
	if end == start || !s.after(arrow) && !isVertex {
		return false
	}
	s.add(item{kind: configuration, config: &Config{rawState: s.text[start:end]}}, end-start)
	s.pos = s.equations(start, end)
	return true
}
