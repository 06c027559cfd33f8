package rho

import (
	"iter"
	"reflect"

	syntax "denote/syntax/rho"
	"denote/syntax/source"
)

func parse(text string) (*syntax.Program, error) { return syntax.Parse(source.New("random.rho", text)) }

// tidy returns a program as the printer lays it out, or as it is if that fails.
func tidy(text string) string {
	if p, err := parse(text); err == nil {
		return p.String()
	}
	return text
}

// visit calls see on v and on everything that can be reached from it, parents first.
func visit(v reflect.Value, see func(reflect.Value)) {
	switch see(v); v.Kind() {
	case reflect.Pointer, reflect.Interface:
		if !v.IsNil() {
			visit(v.Elem(), see)
		}
	case reflect.Struct:
		for i := range v.NumField() {
			visit(v.Field(i), see)
		}
	case reflect.Slice:
		for i := range v.Len() {
			visit(v.Index(i), see)
		}
	}
}

// erasePositions leaves only the shape of a tree.
func erasePositions(b *syntax.Block) *syntax.Block {
	visit(reflect.ValueOf(b), func(v reflect.Value) {
		if v.Type() == reflect.TypeFor[source.Pos]() {
			v.SetInt(0)
		}
	})
	return b
}

// phrases returns the span of every phrase of p, parents first.
func phrases(p *syntax.Program) (spans []source.Span) {
	visit(reflect.ValueOf(p.Body), func(v reflect.Value) {
		if s, ok := v.Interface().(syntax.Stmt); ok && v.Kind() == reflect.Pointer && !v.IsNil() {
			spans = append(spans, s.Span())
		}
	})
	return spans
}

// smaller yields the shorter programs that drop a phrase, or put 0 or one of its parts in its place.
func smaller(text string) iter.Seq[string] {
	return func(yield func(string) bool) {
		p, err := parse(text)
		if err != nil {
			return
		}
		spans := phrases(p)
		for i, span := range spans {
			replacements := []string{"", "0"}
			for _, part := range spans[i+1 : min(i+12, len(spans))] {
				if span.Start <= part.Start && part.End <= span.End {
					replacements = append(replacements, text[part.Start:part.End])
				}
			}
			for _, replacement := range replacements {
				variant, err := parse(text[:span.Start] + replacement + text[span.End:])
				if err == nil && len(variant.String()) < len(text) && !yield(variant.String()) {
					return
				}
			}
		}
	}
}
