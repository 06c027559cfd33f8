package std

import (
	"strings"

	"denote/denote/internal/lib"
	"denote/denote/internal/pattern"
	"denote/values"
)

// This file holds string.gmatch and string.gsub.

// A scan finds the matches of a pattern one after another.
type scan struct {
	from  int
	ended int // 1 + the end of the last match, where from 5.4 on no other may end; otherwise 0
}

// next runs p from where the last match leaves off, and moves past the match.
func (c *scan) next(rt *state, p *pattern.Pattern, s string) (bool, error) {
	found, err := rt.matcher.Find(p, s, c.from)
	if found && rt.matcher.Whole.End+1 == c.ended {
		found, err = rt.matcher.Find(p, s, c.ended)
	}
	if whole := rt.matcher.Whole; found {
		if c.from = max(whole.End, whole.Start+1); rt.Revised {
			c.ended = whole.End + 1
		}
	}
	return found, err
}

// A matchIterator is the function that gmatch returns.
type matchIterator struct {
	function values.Function
	code     values.Native
	rt       *state
	pattern  *pattern.Pattern
	subject  [1]values.Value
	scan
}

func (rt *state) gmatch(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s, source := a.String(1), a.String(2)
	if strings.HasPrefix(source, "^") { // which is no anchor here
		source = "%" + source
	}
	it := &matchIterator{rt: rt, pattern: rt.pattern(values.String(source)), subject: [1]values.Value{values.String(s)}}
	if rt.Revised {
		var within bool
		if it.from, within = a.start(3, s); !within {
			it.from++
		}
	}
	it.code = values.Native{Call: it.call, Holds: it.subject[:]}
	if it.pattern.IsFinished() {
		it.code.Quick = it.quick
	}
	it.function = values.Function{Env: rt.Globals, Code: &it.code}
	return a.Returning(it.function.Value())
}

func (it *matchIterator) call(args []values.Value) ([]values.Value, error) {
	s := it.subject[0].Str()
	if found, err := it.next(it.rt, it.pattern, s); !found {
		return nil, it.rt.searchError(err)
	}
	return it.rt.captures(args[:0], it.pattern, s, max(it.pattern.Captures(), 1))
}

func (it *matchIterator) quick([]values.Value) values.Value {
	s := it.subject[0].Str()
	found, err := it.next(it.rt, it.pattern, s)
	if err != nil {
		return values.Miss()
	} else if !found {
		return values.Value{}
	}
	return it.rt.capture(it.pattern, s, 0)
}

func (rt *state) gsub(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s, source, with := a.String(1), a.String(2), a.At(3)
	most := a.OptionalLong(4, int64(len(s))+1)
	if with.IsNumber() {
		with = rt.plainString(with)
	}
	if valid := with.IsString() || with.IsTable() || with.IsFunction(); !valid && rt.Revised {
		a.Mismatch(3, "string/function/table")
	} else {
		a.Check(valid, 3, "string/function/table expected")
	}
	if a.Err != nil {
		return nil, a.Err
	}
	p, b := rt.pattern(values.String(source)), rt.TakeBuffer()
	count, copied, changed := 0, 0, false
	for matches := (scan{}); int64(count) < most && (count == 0 || !p.Anchored()); count++ {
		found, err := matches.next(rt, p, s)
		if err != nil {
			return nil, rt.searchError(err)
		} else if !found {
			break
		}
		whole, v := rt.matcher.Whole, with
		if !with.IsString() {
			if v, err = rt.replacement(with, p, s); err != nil {
				return nil, err
			} else if !v.Truth() {
				continue
			}
		}
		if b, err = rt.Extend(b, s[copied:whole.Start]); err == nil && with.IsString() {
			b, err = rt.expand(b, with.Str(), p, s)
		} else if err == nil {
			b, err = rt.ExtendValue(b, v)
		}
		if err != nil {
			return nil, err
		}
		copied, changed = whole.End, true
	}
	if !changed {
		rt.ReturnBuffer(b)
		return a.Returning(values.String(s), rt.Heap.Whole(count))
	}
	b = a.extend(b, s[copied:])
	return a.Returning(rt.Finish(b), rt.Heap.Whole(count))
}

// expand appends template, with the captures of the last match for %0 to %9.
func (rt *state) expand(b []byte, template string, p *pattern.Pattern, s string) (_ []byte, err error) {
	for template != "" && err == nil {
		i := 0
		for i < len(template) && template[i] != '%' {
			i++
		}
		if i > 0 {
			b, err = rt.Extend(b, template[:i])
			template = template[i:]
			continue
		} else if rt.Revised && (template == "%" || template[1] != '%' && template[1]-'0' > 9) {
			return nil, rt.Errorf("invalid use of '%%' in replacement string")
		} else if template == "%" {
			return rt.Extend(b, "\x00") // lua5.1 reads the byte that ends a C string
		}
		switch c, n := template[1], int(template[1])-'1'; {
		case c < '0' || c > '9':
			b, err = rt.Extend(b, template[1:2])
		case c == '0' || c == '1' && p.Captures() == 0:
			b, err = rt.Extend(b, s[rt.matcher.Whole.Start:rt.matcher.Whole.End])
		case n >= p.Captures():
			err = rt.searchError(p.InvalidCapture(c))
		case p.IsUnfinished(n):
			err = rt.Errorf("unfinished capture")
		case p.IsPosition(n):
			b, err = rt.ExtendValue(b, rt.capture(p, s, n))
		default:
			b, err = rt.Extend(b, s[rt.matcher.Captures[n].Start:rt.matcher.Captures[n].End])
		}
		template = template[2:]
	}
	return b, err
}

// replacement returns what a table or a function gives for the last match: a text, false or nil.
func (rt *state) replacement(with values.Value, p *pattern.Pattern, s string) (v values.Value, err error) {
	n := 1
	if with.IsFunction() {
		n = max(p.Captures(), 1)
	}
	captures, err := rt.captures(rt.operands[:0], p, s, n)
	if err != nil {
		return v, err
	}
	if with.IsFunction() {
		v, err = rt.CallOne(with, captures...)
	} else if v = with.Table().Index(captures[0]); v.IsMiss() {
		v, err = rt.Evaluator.Index(with, captures[0])
	}
	if err == nil && v.Truth() && !lib.IsText(v) {
		err = rt.Errorf("invalid replacement value (a %s)", v.Type())
	}
	return v, err
}
