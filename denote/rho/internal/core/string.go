package core

import (
	"strings"
	"unicode/utf8"

	syntax "denote/syntax/rho"
)

// inChunks gives text to use in pieces of whole characters, charging for each.
func (rt *Runtime) inChunks(text string, use func(string) error) error {
	for text != "" {
		piece := prefix(text, chunk)
		if err := rt.work(int64(len(piece))); err != nil {
			return err
		}
		if err := use(piece); err != nil {
			return err
		}
		text = text[len(piece):]
	}
	return nil
}

// prefix returns the whole characters among the first n bytes of text.
func prefix(text string, n int) string {
	for n < len(text) && !utf8.RuneStart(text[n]) {
		n--
	}
	return text[:min(n, len(text))]
}

// A builder makes a String within the limits.
type builder struct {
	rt     *Runtime
	text   strings.Builder
	length int64
}

// grow makes room for so many more bytes.
func (b *builder) grow(bytes int64) error {
	if int64(b.text.Len())+bytes > maxBytes {
		return tooLarge(syntax.StringType)
	}
	if bytes <= int64(b.text.Cap()-b.text.Len()) {
		return nil
	}
	if err := b.rt.Reserve(2*int64(b.text.Cap()) + bytes); err != nil {
		return err
	}
	b.text.Grow(int(bytes))
	return nil
}

func (b *builder) add(s String) error {
	if err := b.grow(int64(len(s.text))); err != nil {
		return err
	}
	b.length += s.length
	return b.rt.inChunks(s.text, func(piece string) error {
		_, err := b.text.WriteString(piece)
		return err
	})
}

func (b *builder) write(text string) error { return b.add(newString(text)) }

func (b *builder) result() String { return String{b.text.String(), b.length} }

func (rt *Runtime) concatStrings(x, y String) (Value, error) {
	b := builder{rt: rt}
	err := b.grow(int64(len(x.text)) + int64(len(y.text)))
	if err == nil {
		err = b.add(x)
	}
	if err == nil {
		err = b.add(y)
	}
	return b.result(), err
}

func (rt *Runtime) repeatString(s String, times int64) (Value, error) {
	if s.text == "" {
		return s, nil
	}
	b := builder{rt: rt}
	times = min(times, maxBytes+1)
	err := b.grow(int64(len(s.text)) * times)
	if err == nil && times > 0 {
		err = b.add(s)
	}
	for done := int64(1); err == nil && done < times; done *= 2 {
		more := min(done, times-done)
		err = b.add(String{b.text.String()[:more*int64(len(s.text))], more * s.length})
	}
	return b.result(), err
}

// substring returns the characters of s from one index until another, both within it.
func (rt *Runtime) substring(s String, from, until int64) (Value, error) {
	if int64(len(s.text)) == s.length {
		return String{s.text[from:until], until - from}, nil
	}
	rest, err := rt.drop(s.text, from)
	if err != nil {
		return nil, err
	}
	after, err := rt.drop(rest, until-from)
	return String{rest[:len(rest)-len(after)], until - from}, err
}

// drop returns text without its first n characters.
func (rt *Runtime) drop(text string, n int64) (string, error) {
	for ; n > 0; n-- {
		_, size := utf8.DecodeRuneInString(text)
		text = text[size:]
		if err := rt.work(utf8.UTFMax); err != nil {
			return "", err
		}
	}
	return text, nil
}
