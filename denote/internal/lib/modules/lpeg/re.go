package lpeg

import (
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

// An re is the module that writes patterns as text.
type re struct {
	*module
	recent map[recipe]*object
}

// A recipe is all that a pattern was made from, so that a loop need not make it again.
type recipe struct {
	function, text string
	replacement    string // of gsub
}

// OpenRe makes the module re.
func OpenRe(rt *lib.Runtime) (values.Value, error) {
	r := &re{load(rt), map[recipe]*object{}}
	t := rt.Functions([]lib.Builtin{
		r.maker("compile", func(a *arguments) *pattern { return a.expression(1, a.At(2)) }),
		{Name: "match", Call: r.matchText},
		{Name: "find", Call: r.find},
		{Name: "gsub", Call: r.gsub},
		{Name: "updatelocale", Call: func([]values.Value) ([]values.Value, error) { return nil, nil }}, // there is only one
	})
	if !rt.Revised {
		rt.Register("re", t)
	}
	return t.Value(), nil
}

// expression reads a pattern, or its text.
func (a *arguments) expression(n int, definitions values.Value) *pattern {
	if o := asObject(a.At(n)); o != nil {
		return o.pattern
	}
	return parse(a, a.String(n), definitions)
}

// apply matches the subject in argument 1, from a position, against what build makes of argument 2.
func (r *re) apply(a *arguments, how recipe, position int64, build func(*pattern) *pattern) ([]values.Value, error) {
	const maxRecent, maxRecentSize = 64, 1 << 10
	subject := a.String(1)
	how.text = a.At(2).Str()
	o := r.recent[how]
	if o == nil {
		o = &object{pattern: build(a.expression(2, values.Value{}))}
		if excess := o.excess(); excess != "" {
			a.Fail(excess)
		}
		if len(r.recent) == maxRecent {
			clear(r.recent)
		}
		if a.Err == nil && how.function != "" && how.text != "" && int(o.size)+len(how.text)+len(how.replacement) < maxRecentSize {
			r.recent[how] = o
		}
	}
	if a.Err != nil {
		return nil, a.Err
	}
	return r.match(o, subject, offset(position, subject), nil)
}

func (r *re) matchText(args []values.Value) ([]values.Value, error) {
	a := r.arguments(args)
	return r.apply(a, recipe{function: "match"}, a.OptionalLong(3, 1), func(p *pattern) *pattern { return p })
}

// find is (!p .)* {} p {}, but tries p only once at each place.
func (r *re) find(args []values.Value) ([]values.Value, error) {
	a := r.arguments(args)
	results, err := r.apply(a, recipe{function: "find"}, a.OptionalLong(3, 1), func(p *pattern) *pattern {
		name, here, g := r.rt.Whole(1), captured(capturePosition, empty()), r.newGrammar()
		found := sequence(sequence(here, indexed(captureNumber, p, 0)), here)
		g.add(name, choice(found, sequence(anyBytes(1), variable(name))))
		return a.closed(g)
	})
	if err == nil && len(results) == 2 {
		results[1] = r.rt.Whole(int64(results[1].Float()) - 1)
	}
	return results, err
}

// gsub is {~ (p -> replacement / .)* ~}.
func (r *re) gsub(args []values.Value) ([]values.Value, error) {
	a, how := r.arguments(args), recipe{}
	if a.At(3).IsString() {
		how = recipe{function: "gsub", replacement: a.At(3).Str()}
	}
	return r.apply(a, how, 1, func(p *pattern) *pattern {
		return captured(captureSubstitution, a.repeated(choice(a.divided(p, a.At(3)), anyBytes(1)), 0))
	})
}

// matchAgain is the match-time function of =name: it matches the text that it is given.
func (m *module) matchAgain(args []values.Value) ([]values.Value, error) {
	a := m.arguments(args)
	subject, seen := a.String(1), a.At(3)
	at := offset(a.Long(2), subject)
	if m.burnt += len(seen.Str()) / lib.BytesPerStep; !seen.IsString() || !strings.HasPrefix(subject[at:], seen.Str()) {
		return a.Returning()
	}
	return a.Returning(m.rt.Whole(int64(at+len(seen.Str())) + 1))
}
