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

// usualStart returns where a find or a match begins, if its arguments need no conversion and that is within the subject.
func usualStart(args []values.Value) (from int, ok bool) {
	if len(args) < 2 || !args[0].IsString() || !args[1].IsString() {
		return 0, false
	} else if len(args) == 2 || args[2].IsNil() {
		return 0, true
	}
	init, ok := smallInt(args[2])
	length := len(args[0].Str())
	if uint(init-1) <= uint(length) {
		return init - 1, ok
	}
	return searchStart(length, int64(init)), ok && init <= 0
}

// unusualStart takes any arguments, and makes the first two strings. It reports false if nothing can be found.
func (rt *state) unusualStart(args []values.Value) (from int, within bool, err error) {
	a := rt.arguments(args)
	subject, source := a.String(1), a.String(2)
	if from, within = a.start(3, subject); a.Err != nil {
		return 0, false, a.Err
	}
	args[0], args[1] = values.String(subject), values.String(source)
	return from, within, nil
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
	return rt.Substring(s, span.Start, span.End)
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

// isPlain reports whether find looks for plain text.
func (rt *state) isPlain(args []values.Value) bool {
	return len(args) > 3 && args[3].Truth() || rt.patterns.IsPlain(args[1].Str())
}

func (rt *state) find(args []values.Value) (_ []values.Value, err error) {
	from, ok := usualStart(args)
	if !ok {
		if from, ok, err = rt.unusualStart(args); !ok {
			return append(args[:0], values.Value{}), err
		}
	}
	subject := args[0].Str()
	if rt.isPlain(args) {
		text := args[1].Str()
		i := strings.Index(subject[from:], text)
		if i < 0 {
			return append(args[:0], values.Value{}), rt.Spend((len(subject) - from) / lib.LargeSize)
		}
		return append(args[:0], rt.Heap.Whole(from+i+1), rt.Heap.Whole(from+i+len(text))), rt.Spend(i / lib.LargeSize)
	}
	p := rt.pattern(args[1])
	if found, err := rt.matcher.Find(p, subject, from); err != nil {
		return nil, rt.searchError(err)
	} else if !found {
		return append(args[:0], values.Value{}), nil
	}
	whole := &rt.matcher.Whole
	return rt.captures(append(args[:0], rt.Heap.Whole(whole.Start+1), rt.Heap.Whole(whole.End)), p, subject, p.Captures())
}

func (rt *state) match(args []values.Value) (_ []values.Value, err error) {
	from, ok := usualStart(args)
	if !ok {
		if from, ok, err = rt.unusualStart(args); !ok {
			return append(args[:0], values.Value{}), err
		}
	}
	subject, p := args[0].Str(), rt.pattern(args[1])
	if found, err := rt.matcher.Find(p, subject, from); err != nil {
		return nil, rt.searchError(err)
	} else if !found {
		return append(args[:0], values.Value{}), nil
	}
	return rt.captures(args[:0], p, subject, max(p.Captures(), 1))
}

func (rt *state) quickFind(args []values.Value) values.Value {
	from, ok := usualStart(args)
	if !ok {
		return values.Miss()
	}
	subject := args[0].Str()
	if rt.isPlain(args) {
		near := subject[from:][:min(len(subject)-from, lib.LargeSize)]
		if i := strings.Index(near, args[1].Str()); i >= 0 {
			return rt.Heap.Whole(from + i + 1)
		} else if len(near) == lib.LargeSize {
			return values.Miss()
		}
		return values.Value{}
	}
	p := rt.pattern(args[1])
	switch found, err := rt.matcher.Find(p, subject, from); {
	case err != nil || !p.IsFinished():
		return values.Miss()
	case found:
		return rt.Heap.Whole(rt.matcher.Whole.Start + 1)
	}
	return values.Value{}
}

func (rt *state) quickMatch(args []values.Value) values.Value {
	from, ok := usualStart(args)
	if !ok {
		return values.Miss()
	}
	subject, p := args[0].Str(), rt.pattern(args[1])
	switch found, err := rt.matcher.Find(p, subject, from); {
	case err != nil || !p.IsFinished():
		return values.Miss()
	case found:
		return rt.capture(p, subject, 0)
	}
	return values.Value{}
}
