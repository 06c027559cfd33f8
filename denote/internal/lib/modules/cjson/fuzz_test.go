package cjson

import (
	"encoding/json"
	"errors"
	"regexp"
	"testing"
	"unicode/utf8"

	"denote/denote/internal/lib"
	"denote/values"
)

// unlimited stands in for the collector, which package std has.
type unlimited struct{ lib.Collector }

func (unlimited) Hold(int64) error { return nil }

// equal compares a Lua value with what encoding/json makes.
func (m *module) equal(v values.Value, want any) bool {
	members := map[any]any{}
	switch want := want.(type) {
	case nil:
		return values.Equal(v, m.null)
	case bool:
		return values.Equal(v, values.Bool(want))
	case float64:
		return values.Equal(v, values.Number(want))
	case string:
		return values.Equal(v, values.String(want))
	case []any:
		for i, item := range want {
			members[float64(i+1)] = item
		}
	case map[string]any:
		for name, item := range want {
			members[name] = item
		}
	}
	if !v.IsTable() {
		return false
	}
	for k, item := range v.Table().All {
		var key any = k.Str()
		if k.IsNumber() {
			key = k.Float()
		}
		if want, there := members[key]; !there || !m.equal(item, want) {
			return false
		}
		delete(members, key)
	}
	return len(members) == 0
}

// FuzzDecode holds the reader to encoding/json on valid JSON, and to a message on the rest.
func FuzzDecode(f *testing.F) {
	for _, seed := range []string{
		`{"a":[1,-2.5e3,true,null],"b":{"":"\u00e9\ud83d\ude00\n"}}`, `[0.1, 123456789012345.6, 1234567890123456789]`,
		`[0x1.8p3,-Infinity,nan(1),+1.]`, `"\ud800\u`, `{"a" 1}`, "[1,\x00", ` "\`,
	} {
		f.Add(seed, true)
		f.Add(seed, false)
	}
	surrogate := regexp.MustCompile(`\\u[dD]`) // Go accepts one alone
	f.Fuzz(func(t *testing.T, text string, lenient bool) {
		rt := lib.New(lib.Options{})
		rt.Collector = unlimited{}
		m := newModule(rt, false)
		if m.decodeDepth, m.encodeDepth, m.encodeInvalid = maxDepth, maxDepth, asNull; !lenient {
			m.decodeInvalid = off
		}
		v, err := m.decode(text)
		var want any
		valid := utf8.ValidString(text) && json.Unmarshal([]byte(text), &want) == nil
		if _, described := errors.AsType[fault](err); err != nil && (!described || valid && !surrogate.MatchString(text)) {
			t.Fatalf("refused: %v", err)
		} else if err != nil {
			return
		} else if valid && !m.equal(v, want) {
			t.Fatalf("differs from %#v", want)
		}
		written, err := m.encode(v)
		if err == nil {
			_, err = m.decode(written.Str())
		}
		if err != nil {
			t.Fatalf("%q does not read back: %v", written.Str(), err)
		}
	})
}
