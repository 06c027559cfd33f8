package source

import (
	"strings"
	"testing"
)

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"x = 1":                            "x = 1",
		"\xef\xbb\xbfx":                    "x",
		"\xff\xfex\x00\xe9\x00":            "xé",
		"\xfe\xff\x00x\xd8\x3d\xde\x00":    "x😀",
		"s = '\xe9\xff' -- Latin-1 passes": "s = '\xe9\xff' -- Latin-1 passes",
	} {
		if f, err := Decode("f", []byte(data)); err != nil || f.Text != want {
			t.Errorf("Decode(%q) = %v, %v; want %q", data, f, err, want)
		}
	}
}

func TestDecodeNamesTheCause(t *testing.T) {
	for data, want := range map[string]string{
		"x\x00=\x00":                    "f:1:1: the file looks like UTF-16 with no byte-order mark",
		"\x00x\x00=":                    "f:1:1: the file looks like UTF-16 with no byte-order mark",
		"\xff\xfe\x00\x00x\x00\x00\x00": "f:1:1: the file is UTF-32",
		"\xff\xfex\x00\n\x00y":          "f:2:1: the file is UTF-16, but this character is damaged",
		"\xff\xfex\x00\x3d\xd8y\x00":    "f:1:2: the file is UTF-16, but this character is damaged",
	} {
		if _, err := Decode("f", []byte(data)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("Decode(%q) gave %v; want %q", data, err, want)
		}
	}
}

func TestEveryLineEndCountsOnce(t *testing.T) {
	for _, end := range []string{"\n", "\r", "\r\n", "\n\r"} {
		f := New("f", "a"+end+end+"é b"+end)
		at := f.Position(Pos(strings.Index(f.Text, "b")))
		if at != (Position{3, 3}) || f.LineText(3) != "é b" {
			t.Errorf("with %q: b is at %v in %q", end, at, f.LineText(3))
		}
	}
}

func TestExcerpt(t *testing.T) {
	if got := New("f", "a\n\té = ?\n").Errorf(8, "x").Excerpt(); got != "\té = ?\n\t    ^\n" {
		t.Errorf("got %q", got)
	}
	long := strings.Repeat("a", 500) + "?" + strings.Repeat("b", 500)
	line, caret, _ := strings.Cut(New("f", long).Errorf(500, "x").Excerpt(), "\n")
	if len(line) > 130 || strings.Index(line, "?") != strings.Index(caret, "^") {
		t.Errorf("got\n%s\n%s", line, caret)
	}
}

func TestStray(t *testing.T) {
	for text, want := range map[string]string{
		"“a”":     `a curly quote (U+201C); type " instead`,
		"\u00a0":  "a no-break space (U+00A0); type a plain space instead",
		"\x92":    "a curly quote (byte 0x92 in Windows-1252); type ' instead",
		"\x1b[0m": "a terminal's colour code (U+001B); save the program as plain text",
		"é":       "",
		"":        "",
	} {
		if got := Stray(text); got != want {
			t.Errorf("Stray(%q) = %q; want %q", text, got, want)
		}
	}
}
