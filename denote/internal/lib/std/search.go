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

// start reads where a search of s begins. From 5.4 on, one beyond the end finds nothing.
func (a *arguments) start(n int, s string) (from int, within bool) {
	init := a.OptionalLong(n, 1)
	return searchStart(len(s), init), !a.rt.Revised || init <= int64(len(s))+1
}

// pattern returns the pattern that a string spells.
func (rt *state) pattern(source values.Value) *pattern.Pattern {
	word, text := source.Word(), source.Str() // a short string carries its hash
	hash := uint8(word>>32) + uint8(word)
	if len(text) > 32 {
		hash += text[len(text)/2]*7 + text[len(text)/4]*3
	}
	return rt.patterns.Get(text, hash)
}

// A search is the arguments of find or match.
type search struct {
	subject string
	source  values.Value
	from    int
}

// usualSearch reads arguments that need no conversion, and start within the subject.
func usualSearch(args []values.Value) (s search, ok bool) {
	if len(args) < 2 || !args[0].IsString() || !args[1].IsString() {
		return s, false
	}
	s = search{subject: args[0].Str(), source: args[1]}
	if len(args) == 2 || args[2].IsNil() {
		return s, true
	}
	init, ok := smallInt(args[2])
	s.from = searchStart(len(s.subject), int64(init))
	return s, ok && init-1 <= len(s.subject)
}

// unusualSearch reads any arguments. It reports false if nothing can be found.
func (rt *state) unusualSearch(args []values.Value) (s search, within bool, err error) {
	a := rt.arguments(args)
	s.subject, s.source = a.String(1), values.String(a.String(2))
	s.from, within = a.start(3, s.subject)
	return s, within && a.Err == nil, a.Err
}

// searchError turns the fault of a pattern into a Lua error.
func (rt *state) searchError(err error) error {
	if err != nil {
		if fault, ok := errors.AsType[pattern.Fault](err); ok {
			return lib.Throw(rt.Where(1) + string(fault))
		}
	}
	return err
}

// capture returns capture i of the matcher's match, which lasts until Lua code runs,
// which is all of it if p has none.
func (rt *state) capture(p *pattern.Pattern, s string, i int) values.Value {
	span := rt.matcher.Captures[i]
	if p.Captures() == 0 {
		span = rt.matcher.Whole
	} else if p.IsPosition(i) {
		return rt.Heap.Whole(span.Start + 1)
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

func (rt *state) find(args []values.Value) (_ []values.Value, err error) {
	s, ok := usualSearch(args)
	if !ok {
		if s, ok, err = rt.unusualSearch(args); !ok {
			return append(args[:0], values.Value{}), err
		}
	}
	if text := s.source.Str(); len(args) > 3 && args[3].Truth() || rt.patterns.IsPlain(text) {
		i := strings.Index(s.subject[s.from:], text)
		if i < 0 {
			return append(args[:0], values.Value{}), rt.Spend((len(s.subject) - s.from) / lib.LargeSize)
		}
		return append(args[:0], rt.Heap.Whole(s.from+i+1), rt.Heap.Whole(s.from+i+len(text))), rt.Spend(i / lib.LargeSize)
	}
	p := rt.pattern(s.source)
	if found, err := rt.matcher.Find(p, s.subject, s.from); err != nil {
		return nil, rt.searchError(err)
	} else if !found {
		return append(args[:0], values.Value{}), nil
	}
	whole := rt.matcher.Whole
	return rt.captures(append(args[:0], rt.Heap.Whole(whole.Start+1), rt.Heap.Whole(whole.End)), p, s.subject, p.Captures())
}

func (rt *state) match(args []values.Value) (_ []values.Value, err error) {
	s, ok := usualSearch(args)
	if !ok {
		if s, ok, err = rt.unusualSearch(args); !ok {
			return append(args[:0], values.Value{}), err
		}
	}
	p := rt.pattern(s.source)
	if found, err := rt.matcher.Find(p, s.subject, s.from); err != nil {
		return nil, rt.searchError(err)
	} else if !found {
		return append(args[:0], values.Value{}), nil
	}
	return rt.captures(args[:0], p, s.subject, max(p.Captures(), 1))
}

func (rt *state) quickFind(args []values.Value) values.Value {
	s, ok := usualSearch(args)
	if !ok {
		return values.Miss()
	}
	if text := s.source.Str(); len(args) > 3 && args[3].Truth() || rt.patterns.IsPlain(text) {
		near := s.subject[s.from:][:min(len(s.subject)-s.from, lib.LargeSize)]
		if i := strings.Index(near, text); i >= 0 {
			return rt.Heap.Whole(s.from + i + 1)
		} else if len(near) == lib.LargeSize {
			return values.Miss()
		}
		return values.Value{}
	}
	p := rt.pattern(s.source)
	switch found, err := rt.matcher.Find(p, s.subject, s.from); {
	case err != nil || !p.IsFinished():
		return values.Miss()
	case found:
		return rt.Heap.Whole(rt.matcher.Whole.Start + 1)
	}
	return values.Value{}
}

func (rt *state) quickMatch(args []values.Value) values.Value {
	s, ok := usualSearch(args)
	if !ok {
		return values.Miss()
	}
	p := rt.pattern(s.source)
	switch found, err := rt.matcher.Find(p, s.subject, s.from); {
	case err != nil || !p.IsFinished():
		return values.Miss()
	case found:
		return rt.capture(p, s.subject, 0)
	}
	return values.Value{}
}
