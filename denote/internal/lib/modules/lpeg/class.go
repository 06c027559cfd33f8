package lpeg

import "strings"

// class <- '^'? item (!']' item)* ']', where item <- defined / . '-' [^]] / .
func (p *parser) class() *pattern {
	complement, e := p.take("^"), oneOf(charset{})
	for first := true; first || !p.take("]"); first = false {
		item := p.defined()
		if p.rest == "" {
			return nil
		} else if item == nil && len(p.rest) > 2 && p.rest[1] == '-' && p.rest[2] != ']' {
			item, p.rest = oneOf(between(p.rest[0], p.rest[2])), p.rest[3:]
		} else if item == nil {
			item, p.rest = literal(p.rest[:1]), p.rest[1:]
		}
		e = choice(e, item)
	}
	if complement {
		return difference(anyBytes(1), e)
	}
	return e
}

// defined <- '%' name
func (p *parser) defined() *pattern {
	ahead := *p
	if !ahead.take("%") {
		return nil
	}
	name := ahead.name()
	if name == "" {
		return nil
	}
	p.rest = ahead.rest
	e := predefined(name)
	if v := p.lookUp(name); v.Truth() {
		e = p.convert(v)
	}
	if e == nil {
		p.Fail("name '" + name + "' undefined")
		return empty()
	}
	return e
}

// predefined returns a class of the locale, by its name or letter, or its complement by the capital.
func predefined(name string) *pattern {
	for _, class := range classes {
		switch name {
		case class.name, class.letter:
			return oneOf(inRanges(class.ranges))
		case strings.ToUpper(class.letter):
			return oneOf(allBytes().without(inRanges(class.ranges)))
		}
	}
	if name == "nl" {
		return literal("\n")
	}
	return nil
}
