package source

import (
	"bytes"
	"encoding/binary"
	"io"
	"unicode/utf16"
	"unicode/utf8"
)

// MaxSize is the size of the largest source file, in bytes.
const MaxSize = 64 << 20

// Read decodes all of r as Decode does. A fault in the content is an *Error;
// any other error is r's.
func Read(name string, r io.Reader) (*File, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxSize+1))
	if err != nil {
		return nil, err
	}
	return Decode(name, data)
}

// Decode returns the file that data holds. It drops a UTF-8 byte-order mark
// and converts UTF-16 that has one; all other bytes pass through untouched.
func Decode(name string, data []byte) (*File, error) {
	refuse := func(why string) (*File, error) { return nil, New(name, "").Errorf(0, "%s", why) }
	switch {
	case len(data) > MaxSize:
		return refuse("the source is larger than the limit of 64 MiB")
	case bytes.HasPrefix(data, []byte("\xef\xbb\xbf")):
		return New(name, string(data[3:])), nil
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return refuse("the file is UTF-32; save it as UTF-8")
	case bytes.HasPrefix(data, []byte("\xff\xfe")):
		return decodeUTF16(name, data[2:], binary.LittleEndian)
	case bytes.HasPrefix(data, []byte("\xfe\xff")):
		return decodeUTF16(name, data[2:], binary.BigEndian)
	case looksLikeUTF16(data):
		return refuse("the file looks like UTF-16 with no byte-order mark; save it as UTF-8")
	}
	return New(name, string(data)), nil
}

// looksLikeUTF16 reports whether data opens with two ASCII characters that
// are each padded with a zero byte. No program in any of our languages does.
func looksLikeUTF16(data []byte) bool {
	if len(data) < 4 {
		return false
	}
	return data[0] == 0 && data[1] != 0 && data[2] == 0 || data[0] != 0 && data[1] == 0 && data[3] == 0
}

func decodeUTF16(name string, data []byte, order binary.ByteOrder) (*File, error) {
	text := make([]byte, 0, len(data)/2)
	for len(data) >= 2 {
		r := rune(order.Uint16(data))
		if utf16.IsSurrogate(r) {
			if len(data) < 4 {
				break
			}
			if r = utf16.DecodeRune(r, rune(order.Uint16(data[2:]))); r == utf8.RuneError {
				break
			}
			data = data[2:]
		}
		text, data = utf8.AppendRune(text, r), data[2:]
	}
	f := New(name, string(text))
	if len(data) > 0 {
		return nil, f.Errorf(Pos(len(text)), "the file is UTF-16, but this character is damaged or cut short")
	}
	return f, nil
}
