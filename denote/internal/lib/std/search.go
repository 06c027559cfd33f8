package std

import (
	"errors"
	"strings"

	"denote/denote/internal/lib"
	"denote/denote/internal/pattern"
	"denote/values"
)

// searchStart returns the offset at which a search from position init begins.
func searchStart(length int, init int64) int {
	if init < 0 {
		init += int64(length) + 1
	}
	return int(min(max(init, 1)-1, int64(length)))
}

// search runs a pattern. The matcher then holds the match, until Lua code runs.
func (rt *state) search(p *pattern.Pattern, s string, from int) (bool, error) {
	found, err := rt.matcher.Find(p, s, from)
	if err != nil {
		if fault, ok := errors.AsType[pattern.Fault](err); ok {
			err = lib.Throw(rt.Where(1) + string(fault))
		}
	}
	return found, err
}

// capture returns capture i of the last match, which is all of it if p has none.
func (rt *state) capture(p *pattern.Pattern, s string, i int) values.Value {
	span := rt.matcher.Captures[i]
	if p.Captures() == 0 {
		span = rt.matcher.Whole
	} else if p.IsPosition(i) {
		return values.Int(span.Start + 1)
	}
	return values.Substring(s, span.Start, span.End)
}

// captures appends the first n captures of the last match.
func (rt *state) captures(list []values.Value, p *pattern.Pattern, s string, n int) ([]values.Value, error) {
	for i := range n {
		if p.IsUnfinished(i) {
			return nil, rt.Errorf("unfinished capture")
		}
		list = append(list, rt.capture(p, s, i))
	}
	return list, nil
}

func (rt *state) find(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s, source := a.String(1), a.String(2)
	from := searchStart(len(s), a.OptionalLong(3, 1))
	if a.Err != nil {
		return nil, a.Err
	}
	if a.At(4).Truth() || pattern.IsPlain(source) {
		i := strings.Index(s[from:], source)
		if i < 0 {
			return append(args[:0], values.Value{}), rt.Spend((len(s) - from) / lib.LargeSize)
		}
		return append(args[:0], values.Int(from+i+1), values.Int(from+i+len(source))), rt.Spend(i / lib.LargeSize)
	}
	p := rt.patterns.Get(source)
	if found, err := rt.search(p, s, from); !found {
		return append(args[:0], values.Value{}), err
	}
	whole := rt.matcher.Whole
	return rt.captures(append(args[:0], values.Int(whole.Start+1), values.Int(whole.End)), p, s, p.Captures())
}

func (rt *state) match(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s, source := a.String(1), a.String(2)
	from := searchStart(len(s), a.OptionalLong(3, 1))
	if a.Err != nil {
		return nil, a.Err
	}
	p := rt.patterns.Get(source)
	if found, err := rt.search(p, s, from); !found {
		return append(args[:0], values.Value{}), err
	}
	return rt.captures(args[:0], p, s, max(p.Captures(), 1))
}

// A matchIterator is the function that gmatch returns.
type matchIterator struct {
	function values.Function
	code     values.Native
	rt       *state
	pattern  *pattern.Pattern
	subject  [1]values.Value
	from     int
}

func (rt *state) gmatch(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s, source := a.String(1), a.String(2)
	if strings.HasPrefix(source, "^") { // which is no anchor here
		source = "%" + source
	}
	it := &matchIterator{rt: rt, pattern: rt.patterns.Get(source), subject: [1]values.Value{values.String(s)}}
	it.code = values.Native{Call: it.call, Holds: it.subject[:]}
	if it.pattern.IsFinished() {
		it.code.Quick = it.quick
	}
	it.function = values.Function{Env: rt.Globals, Code: &it.code}
	return a.Returning(it.function.Value())
}

// advance moves past the last match, and one byte further if that was empty.
func (it *matchIterator) advance() {
	whole := it.rt.matcher.Whole
	it.from = max(whole.End, whole.Start+1)
}

func (it *matchIterator) call(args []values.Value) ([]values.Value, error) {
	s := it.subject[0].Str()
	if found, err := it.rt.search(it.pattern, s, it.from); !found {
		return nil, err
	}
	it.advance()
	return it.rt.captures(args[:0], it.pattern, s, max(it.pattern.Captures(), 1))
}

func (it *matchIterator) quick([]values.Value) values.Value {
	s := it.subject[0].Str()
	found, err := it.rt.matcher.Find(it.pattern, s, it.from)
	if err != nil {
		return values.Miss()
	} else if !found {
		return values.Value{}
	}
	it.advance()
	return it.rt.capture(it.pattern, s, 0)
}

func (rt *state) gsub(args []values.Value) ([]values.Value, error) {
	a := rt.arguments(args)
	s, source, with := a.String(1), a.String(2), a.At(3)
	most := a.OptionalLong(4, int64(len(s))+1)
	if with.IsNumber() {
		with = plainString(with)
	}
	if a.Check(with.IsString() || with.IsTable() || with.IsFunction(), 3, "string/function/table expected"); a.Err != nil {
		return nil, a.Err
	}
	p, b := rt.patterns.Get(source), rt.TakeBuffer()
	count, copied := 0, 0
	for from := 0; int64(count) < most && (count == 0 || !p.Anchored()); count++ {
		found, err := rt.search(p, s, from)
		if err != nil {
			return nil, err
		} else if !found {
			break
		}
		whole := rt.matcher.Whole
		if b, err = rt.Extend(b, s[copied:whole.Start]); err != nil {
			return nil, err
		}
		if with.IsString() {
			b, err = rt.expand(b, with.Str(), p, s)
		} else {
			b, err = rt.replace(b, with, p, s)
		}
		if err != nil {
			return nil, err
		}
		copied, from = whole.End, max(whole.End, whole.Start+1)
	}
	if count == 0 {
		rt.ReturnBuffer(b)
		return a.Returning(values.String(s), values.Int(0))
	}
	b, a.Err = rt.Extend(b, s[copied:])
	return a.Returning(rt.Finish(b), values.Int(count))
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
		} else if template == "%" {
			return rt.Extend(b, "\x00") // lua5.1 reads the byte that ends a C string
		}
		switch c, n := template[1], int(template[1])-'1'; {
		case c < '0' || c > '9':
			b, err = rt.Extend(b, template[1:2])
		case c == '0' || c == '1' && p.Captures() == 0:
			b, err = rt.Extend(b, s[rt.matcher.Whole.Start:rt.matcher.Whole.End])
		case n >= p.Captures():
			err = rt.Errorf("invalid capture index")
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

// replace appends what a table or a function gives for the last match.
func (rt *state) replace(b []byte, with values.Value, p *pattern.Pattern, s string) ([]byte, error) {
	whole, n := rt.matcher.Whole, 1
	if with.IsFunction() {
		n = max(p.Captures(), 1)
	}
	captures, err := rt.captures(rt.operands[:0], p, s, n)
	if err != nil {
		return nil, err
	}
	var v values.Value
	if with.IsFunction() {
		v, err = rt.CallOne(with, captures...)
	} else if v = with.Table().Index(captures[0]); v.IsMiss() {
		v, err = rt.Evaluator.Index(with, captures[0])
	}
	switch {
	case err != nil:
		return nil, err
	case !v.Truth():
		return rt.Extend(b, s[whole.Start:whole.End])
	case !lib.IsText(v):
		return nil, rt.Errorf("invalid replacement value (a %s)", v.Type())
	}
	return rt.ExtendValue(b, v)
}
