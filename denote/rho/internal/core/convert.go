package core

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	syntax "denote/syntax/rho"
)

// The built-ins that convert between numbers, strings and lists.

func toString(rt *Runtime, args []Value) (Value, error) {
	switch v := args[0].(type) {
	case String:
		return v, nil
	case *List:
		if v.length > maxBytes/int64(len("0, ")) {
			return nil, tooLarge(syntax.StringType)
		}
	}
	b := builder{rt: rt}
	err := rt.spell(args[0], b.write)
	return b.result(), err
}

func toInt(rt *Runtime, args []Value) (Value, error) {
	switch v := args[0].(type) {
	case Int:
		return v, nil
	case Real:
		return truncate(v), nil
	case String:
		if err := rt.work(int64(len(v.text))); err != nil {
			return nil, err
		}
		text := strings.TrimSpace(v.text)
		digits := strings.TrimLeft(text, "+-")
		if digits == "" || len(text)-len(digits) > 1 || strings.Trim(digits, "0123456789") != "" {
			return nil, faultf(syntax.ValueError, "%s is not a whole number", Brief(v, 40))
		}
		return rt.parseInt(text)
	}
	return nil, wrongArgument("int", "a number or a String", args[0])
}

func toReal(rt *Runtime, args []Value) (Value, error) {
	if isNumber(args[0]) {
		return newReal(float(args[0]))
	}
	s, err := argument[String]("real", "a number or a String", args[0])
	if err == nil {
		err = rt.work(int64(len(s.text)))
	}
	if err != nil {
		return nil, err
	}
	text := strings.TrimSpace(s.text)
	x, err := strconv.ParseFloat(text, 64)
	if errors.Is(err, strconv.ErrSyntax) || strings.Trim(text, "0123456789+-.eE") != "" {
		return nil, faultf(syntax.ValueError, "%s is not a number", Brief(s, 40))
	}
	return newReal(x)
}

func ord(_ *Runtime, args []Value) (Value, error) {
	s, err := argument[String]("ord", "a String", args[0])
	if err != nil {
		return nil, err
	}
	if s.length != 1 {
		return nil, faultf(syntax.ValueError, "ord needs one character, not %s", Brief(s, 40))
	}
	r, _ := utf8.DecodeRuneInString(s.text)
	return newInt(int64(r)), nil
}

func chr(_ *Runtime, args []Value) (Value, error) {
	n, err := argument[Int]("chr", "an Int", args[0])
	if err != nil {
		return nil, err
	}
	code := n.clamp()
	if code < 0 || code > utf8.MaxRune || !utf8.ValidRune(rune(code)) {
		return nil, faultf(syntax.ValueError, "no character has the code %s", Brief(n, 40))
	}
	return String{string(rune(code)), 1}, nil
}

func split(rt *Runtime, args []Value) (Value, error) {
	s, separator, err := both[String]("split", "two Strings", args)
	if err != nil {
		return nil, err
	}
	var parts []Value
	for part := range strings.SplitSeq(s.text, separator.text) {
		if err := rt.work(itemBytes + int64(len(part)+len(separator.text))); err != nil {
			return nil, err
		}
		parts = append(parts, newString(part))
	}
	return NewList(parts), nil
}

func joinTexts(rt *Runtime, args []Value) (Value, error) {
	list, err := argument[*List]("join", "a List first", args[0])
	if err != nil {
		return nil, err
	}
	separator, err := argument[String]("join", "a String second", args[1])
	if err != nil {
		return nil, err
	}
	b := builder{rt: rt}
	for i := int64(0); err == nil && i < list.length; i++ {
		if err = rt.work(itemBytes); err == nil && i > 0 {
			err = b.add(separator)
		}
		if err == nil {
			err = rt.spell(list.at(i), b.write)
		}
	}
	return b.result(), err
}

func abs(rt *Runtime, args []Value) (Value, error) {
	switch v := args[0]; {
	case !isNumber(v):
		return nil, wrongArgument("abs", "a number", v)
	case float(v) < 0:
		return rt.Unary(syntax.Sub, v)
	default:
		return v, nil
	}
}

func sqrt(_ *Runtime, args []Value) (Value, error) {
	switch v := args[0]; {
	case !isNumber(v):
		return nil, wrongArgument("sqrt", "a number", v)
	case float(v) < 0:
		return nil, faultf(syntax.ValueError, "%s has no square root", Brief(v, 40))
	default:
		return newReal(math.Sqrt(float(v)))
	}
}
