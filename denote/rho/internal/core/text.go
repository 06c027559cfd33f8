package core

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	syntax "denote/syntax/rho"
)

// walk spells out v: it gives the brackets and commas of lists to put, and all
// other values to atom. Lists may nest deeper than Go's stack, so it keeps its own.
func walk(v Value, put func(string) error, atom func(Value) error) error {
	type place struct {
		list *List
		next int64
	}
	var open []place
	for {
		var err error
		if list, ok := v.(*List); ok {
			open, err = append(open, place{list: list}), put("[")
		} else {
			err = atom(v)
		}
		for err == nil && len(open) > 0 && open[len(open)-1].next == open[len(open)-1].list.length {
			open, err = open[:len(open)-1], put("]")
		}
		if err != nil || len(open) == 0 {
			return err
		}
		top := &open[len(open)-1]
		if top.next > 0 {
			if err := put(", "); err != nil {
				return err
			}
		}
		v = top.list.at(top.next)
		top.next++
	}
}

// short spells a value whose text has a bound: any but an Int, a String or a List.
func short(v Value) string {
	switch v := v.(type) {
	case Real:
		return v.String()
	case Bool:
		return strconv.FormatBool(bool(v))
	case *Fault:
		return v.Error()
	case *Location:
		return "<ref>"
	case *iterator:
		return "<iterator>"
	case function:
		if v.Name() == "fn" {
			return "<fn>"
		}
		return "<fn " + v.Name() + ">"
	}
	return "unit"
}

// spell gives put the text of v, as print shows it. Only inside a list is a String quoted.
func (rt *Runtime) spell(v Value, put func(string) error) error {
	if s, ok := v.(String); ok {
		return rt.inChunks(s.text, put)
	}
	return walk(v, put, func(v Value) error {
		if err := rt.work(itemBytes); err != nil {
			return err
		}
		switch v := v.(type) {
		case Int:
			text, err := rt.formatInt(v)
			if err != nil {
				return err
			}
			return put(text)
		case String:
			return rt.spellQuoted(v, put)
		}
		return put(short(v))
	})
}

func (rt *Runtime) spellQuoted(s String, put func(string) error) error {
	if err := put(`"`); err != nil {
		return err
	}
	err := rt.inChunks(s.text, func(piece string) error {
		quoted := syntax.Quote(piece)
		return put(quoted[1 : len(quoted)-1])
	})
	if err != nil {
		return err
	}
	return put(`"`)
}

// Brief returns v as it is shown inside a list, cut short with "…" after about width bytes.
func Brief(v Value, width int) string { return brief(v, width, short) }

// Inspect is Brief, but shows the locations in references and iterators. Their
// numbers are no part of a program's meaning.
func Inspect(v Value, width int) string {
	return brief(v, width, func(v Value) string {
		switch v := v.(type) {
		case *Location:
			return "&" + v.String()
		case *iterator:
			return "<iterator " + v.place.String() + ">"
		case *Fault:
			return "<" + v.kind.String() + ">"
		}
		return short(v)
	})
}

// String names the location: ℓ1, ℓ2, ..., or by its built-in.
func (l *Location) String() string {
	if l.ID == 0 {
		return l.Value.(function).Name()
	}
	return "ℓ" + strconv.FormatInt(l.ID, 10)
}

// brief closes every quote and bracket that it opens, so that the text can stand in a table.
func brief(v Value, width int, other func(Value) string) string {
	var b strings.Builder
	depth := 0
	put := func(text string) error {
		switch b.WriteString(text); text {
		case "[":
			depth++
		case "]":
			depth--
		}
		if b.Len() > width && (text == "[" || text == ", ") {
			return io.ErrShortBuffer
		}
		return nil
	}
	clip := func(text string) string {
		if len(text) > width {
			return prefix(text, width) + "…"
		}
		return text
	}
	err := walk(v, put, func(v Value) error {
		switch v := v.(type) {
		case Int:
			if v.Size() > int64(width) {
				return put(fmt.Sprintf("<%d bits>", v.Big().BitLen()))
			}
			return put(clip(v.String()))
		case String:
			return put(syntax.Quote(clip(v.text)))
		}
		return put(other(v))
	})
	if err != nil {
		b.WriteString("…" + strings.Repeat("]", depth))
	}
	return b.String()
}
