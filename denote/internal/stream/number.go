package stream

import (
	"errors"
	"io"
	"math"
	"strconv"
	"strings"
)

// A scanner reads a numeral with one byte of look-ahead.
type scanner struct {
	*Stream
	text  []byte
	err   error
	limit int // on the length of text, or 0
}

// accept takes the next byte, in lower case, if it is one of these.
func (s *scanner) accept(these string) bool {
	if s.err == nil && s.next == len(s.in) {
		s.err = s.fill()
	}
	if s.err != nil {
		return false
	}
	c := s.in[s.next]
	if 'A' <= c && c <= 'Z' {
		c += 'a' - 'A'
	}
	if strings.IndexByte(these, c) < 0 {
		return false
	} else if len(s.text) == s.limit && s.limit > 0 {
		s.text, s.err = nil, io.EOF
		return false
	}
	s.text = append(s.text, c)
	s.next++
	return true
}

func (s *scanner) acceptRun(these string) (count int) {
	const longest = 1 << 16 // an endless run of digits is no numeral
	for count < longest && s.accept(these) {
		count++
	}
	return count
}

// acceptWord takes word, or else as far as the first byte that differs, as glibc does.
func (s *scanner) acceptWord(word string) bool {
	for word != "" && s.accept(word[:1]) {
		word = word[1:]
	}
	if word != "" && s.err == nil {
		s.next++
	}
	return word == ""
}

// ReadNumber does fscanf's %lf. If no number comes next, the error is io.EOF.
func (s *Stream) ReadNumber() (float64, error) {
	if x, ok := s.plainNumber(); ok {
		return x, nil
	}
	var text [32]byte
	scan := scanner{Stream: s, text: text[:0]}
	scan.skipSpaces()
	sign := 1.0
	if scan.accept("+-") && scan.text[0] == '-' {
		sign = -1
	}
	scan.text = scan.text[:0]
	x, ok := scan.magnitude()
	if scan.err != nil && !errors.Is(scan.err, io.EOF) {
		return 0, scan.err
	} else if !ok {
		return 0, io.EOF
	}
	return math.Copysign(x, sign), nil
}

// plainNumber is the common case: digits, a sign and a point, between spaces that have been read ahead.
func (s *Stream) plainNumber() (float64, bool) {
	isSpace := func(i int) bool { return i < len(s.in) && (s.in[i] == ' ' || s.in[i]-'\t' < 5) }
	start := s.next
	for isSpace(start) {
		start++
	}
	end := start
	for end < len(s.in) && '-' <= s.in[end] && s.in[end] <= '9' {
		end++
	}
	if !isSpace(end) {
		return 0, false
	}
	x, err := strconv.ParseFloat(string(s.in[start:end]), 64)
	if err == nil {
		s.next = end
	}
	return x, err == nil
}

// ReadNumeral reads the longest start of a Lua numeral, as Lua 5.4 does. After
// 200 bytes it gives up, and returns "".
func (s *Stream) ReadNumeral() (string, error) {
	var text [32]byte
	scan := scanner{Stream: s, text: text[:0], limit: 200}
	scan.skipSpaces()
	scan.accept("+-")
	if exponent, ok := scan.mantissa(); ok && scan.accept(exponent) {
		scan.accept("+-")
		scan.acceptRun(decimal)
	}
	if errors.Is(scan.err, io.EOF) {
		scan.err = nil
	}
	return string(scan.text), scan.err
}

func (s *scanner) skipSpaces() {
	for s.accept(" \t\n\v\f\r") {
		s.text = s.text[:0]
	}
}

const decimal = "0123456789"

// mantissa takes digits and a point. It returns the letter that an exponent would
// start with, and whether there was a digit.
func (s *scanner) mantissa() (exponent string, ok bool) {
	digits, exponent, count := decimal, "e", 0
	if s.accept("0") {
		if count = 1; s.accept("x") {
			digits, exponent, count = decimal+"abcdef", "p", 0
		}
	}
	if count += s.acceptRun(digits); s.accept(".") {
		count += s.acceptRun(digits)
	}
	return exponent, count > 0
}

func (s *scanner) magnitude() (float64, bool) {
	if s.accept("n") {
		return math.NaN(), s.acceptWord("an")
	} else if s.accept("i") {
		return math.Inf(1), s.acceptWord("nf") && (!s.accept("i") || s.acceptWord("nity"))
	}
	exponent, ok := s.mantissa()
	if !ok {
		return 0, string(s.text) == "0x." // of which glibc takes the 0
	}
	mantissa := len(s.text)
	if s.accept(exponent) {
		if s.accept("+-"); s.acceptRun(decimal) == 0 {
			s.text = s.text[:mantissa]
		}
	}
	if exponent == "p" && len(s.text) == mantissa {
		s.text = append(s.text, "p0"...)
	}
	x, _ := strconv.ParseFloat(string(s.text), 64) // the syntax is right, and out of range is infinity
	return x, true
}
