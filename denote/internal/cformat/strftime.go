package cformat

import (
	"strconv"
	"strings"
	"time"
)

// AppendTime does strftime as os.date uses it: a conversion is % and one byte,
// and one that is unknown stands for itself.
func AppendTime(b []byte, format string, t time.Time) []byte {
	for i := 0; i < len(format); i++ {
		if format[i] != '%' || i+1 == len(format) {
			b = append(b, format[i])
			continue
		}
		i++
		b = appendTimeText(b, format[i], t)
	}
	return b
}

// StandardTimeFormat returns a format without the modifiers E and O, which do
// nothing in the C locale. If C99 lacks one of its conversions, invalid is the
// format from there on.
func StandardTimeFormat(format string) (plain, invalid string) {
	b := make([]byte, 0, len(format))
	for i := 0; i < len(format); i++ {
		if b = append(b, format[i]); format[i] != '%' {
			continue
		}
		rest, verbs := format[i:], "aAbBcCdDeFgGhHIjmMnprRStTuUVwWxXyYzZ%"
		if i++; strings.HasPrefix(rest, "%E") {
			i, verbs = i+1, "cCxXyY"
		} else if strings.HasPrefix(rest, "%O") {
			i, verbs = i+1, "deHImMSuUVwWy"
		}
		if i >= len(format) || strings.IndexByte(verbs, format[i]) < 0 {
			return "", rest
		}
		b = append(b, format[i])
	}
	return string(b), ""
}

func appendTimeText(b []byte, verb byte, t time.Time) []byte {
	switch verb {
	case 'a':
		return append(b, t.Weekday().String()[:3]...)
	case 'A':
		return append(b, t.Weekday().String()...)
	case 'b', 'h':
		return append(b, t.Month().String()[:3]...)
	case 'B':
		return append(b, t.Month().String()...)
	case 'c':
		return AppendTime(b, "%a %b %e %T %Y", t)
	case 'D', 'x':
		return AppendTime(b, "%m/%d/%y", t)
	case 'F':
		return AppendTime(b, "%Y-%m-%d", t)
	case 'r':
		return AppendTime(b, "%I:%M:%S %p", t)
	case 'R':
		return AppendTime(b, "%H:%M", t)
	case 'T', 'X':
		return AppendTime(b, "%H:%M:%S", t)
	case 'p':
		return t.AppendFormat(b, "PM")
	case 'P':
		return t.AppendFormat(b, "pm")
	case 'z':
		return t.AppendFormat(b, "-0700")
	case 'Z':
		name, _ := t.Zone()
		return append(b, name...)
	case 's':
		return strconv.AppendInt(b, t.Unix(), 10)
	case 'n':
		return append(b, '\n')
	case 't':
		return append(b, '\t')
	case '%':
		return append(b, '%')
	}
	n, width, ok := timeNumber(verb, t)
	if !ok {
		return append(b, '%', verb)
	}
	spec := Spec{Verb: 'd', Precision: -1, width: width, zero: verb != 'e' && verb != 'k' && verb != 'l'}
	return spec.AppendInt(b, int64(n))
}

// timeNumber returns the value and the width of a numeric conversion.
func timeNumber(verb byte, t time.Time) (n, width int, ok bool) {
	isoYear, isoWeek := t.ISOWeek()
	sinceSunday := int(t.Weekday())
	sinceMonday := (sinceSunday + 6) % 7
	ofCentury := func(year int) int { return (year%100 + 100) % 100 }
	switch verb {
	case 'C':
		return (t.Year() - ofCentury(t.Year())) / 100, 1, true
	case 'd', 'e':
		return t.Day(), 2, true
	case 'g':
		return ofCentury(isoYear), 2, true
	case 'G':
		return isoYear, 1, true
	case 'H', 'k':
		return t.Hour(), 2, true
	case 'I', 'l':
		return (t.Hour()+11)%12 + 1, 2, true
	case 'j':
		return t.YearDay(), 3, true
	case 'm':
		return int(t.Month()), 2, true
	case 'M':
		return t.Minute(), 2, true
	case 'S':
		return t.Second(), 2, true
	case 'u':
		return sinceMonday + 1, 1, true
	case 'U':
		return (t.YearDay() + 6 - sinceSunday) / 7, 2, true
	case 'V':
		return isoWeek, 2, true
	case 'w':
		return sinceSunday, 1, true
	case 'W':
		return (t.YearDay() + 6 - sinceMonday) / 7, 2, true
	case 'y':
		return ofCentury(t.Year()), 2, true
	case 'Y':
		return t.Year(), 1, true
	}
	return 0, 0, false
}
