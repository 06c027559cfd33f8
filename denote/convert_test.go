package denote_test

import (
	"math"
	"math/big"
	"reflect"
	"strings"
	"testing"
	"time"

	"denote/denote"
)

type audit struct{ Author string }

type document struct {
	audit
	Title  string `lua:"name"`
	Secret string `lua:"-"`
	Tags   []string
	Counts map[string]int
	Pair   [2]float64
	Body   []byte
	When   time.Time
	Size   *big.Int
	Next   *document
	Extra  any
}

func TestConversionsRoundTrip(t *testing.T) {
	state := denote.NewState(denote.Options{})
	want := document{
		audit: audit{"a"}, Title: "t", Tags: []string{"x", "y"}, Counts: map[string]int{"b": 2, "a": 1, "c": 3},
		Pair: [2]float64{0.5, math.Inf(1)}, Body: []byte{0, 255}, When: time.Unix(1e9, 0).UTC(),
		Size: new(big.Int).Lsh(big.NewInt(1), 100), Next: &document{Title: "n"},
		Extra: []any{true, 1.0, "s", map[string]any{"k": map[any]any{2.0: "v"}}},
	}
	v, err := state.Encode(want)
	if err != nil {
		t.Fatal(err)
	}
	var got document
	if err := state.Decode(v, &got); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v\nwant %+v", got, err, want)
	}
	want.Secret = "s"
	expect(t, state, `local d, keys = ..., "" for k in pairs(d.Counts) do keys = keys .. k end
		return d.Author, d.name, d.Secret, d.When, keys`, "a t nil 2001-09-09T01:46:40Z abc", want)
}

func TestConversionsKeepCycles(t *testing.T) {
	state := denote.NewState(denote.Options{})
	ring := &document{}
	ring.Next = &document{Next: ring}
	loop, list := map[string]any{}, []any{nil}
	loop["self"], list[0] = loop, list
	expect(t, state, `local ring, loop, list = ... return ring.Next.Next == ring, loop.self == loop, list[1] == list`,
		"true true true", ring, loop, list)

	expect(t, state, `t = {} t.Next = {Next = t} l = {} l[1] = l`, "")
	var d document
	if err := state.Decode(state.Global("t"), &d); err != nil || d.Next.Next != &d {
		t.Errorf("the ring is broken: %v", err)
	}
	var x any
	err := state.Decode(state.Global("l"), &x)
	outer, _ := x.([]any)
	if inner, _ := outer[0].([]any); err != nil || &inner[0] != &outer[0] {
		t.Errorf("the list is not its own item: %v", err)
	}
}

func TestEncodeRefusals(t *testing.T) {
	var self any
	self = &self
	for message, x := range map[string]any{
		"a Lua number cannot hold 9007199254740993 exactly":     int64(1<<53 + 1),
		"a Lua number cannot hold 18446744073709551615 exactly": uint64(math.MaxUint64),
		"Extra[2]: no Lua value stands for a chan int":          document{Extra: []any{1, make(chan int)}},
		"nan cannot be a key":                                   map[float64]int{math.NaN(): 1},
		"data is nested more than 10000 deep":                   self,
	} {
		if _, err := denote.NewState(denote.Options{}).Encode(x); err == nil || err.Error() != message {
			t.Errorf("got %v, want %s", err, message)
		}
	}
}

func TestDecodeRefusals(t *testing.T) {
	state := denote.NewState(denote.Options{})
	for _, c := range []struct {
		value   string
		target  any
		message string
	}{
		{`300`, new(uint8), "300 is out of range for uint8"},
		{`2^63`, new(int64), "out of range"},
		{`0/0`, new(int), "integer expected"},
		{`nil`, new(string), "string expected, got nil"},
		{`{1, nil, 3}`, new([]int), "sequence expected"},
		{`{1}`, new([2]int), "2 items expected, got 1"},
		{`{next = {tags = {"a", {}}}}`, new(document), "next.tags[2]: string expected, got table"},
		{`{[{}] = 1}`, new(any), "a table cannot be a key"},
		{`print`, new(func()), "must end with an error result"},
		{`(function() local t for i = 1, 1e5 do t = {t} end return t end)()`, new(any), "nested more than"},
		{`1`, 5, "must be a pointer"},
	} {
		expect(t, state, "v = "+c.value, "")
		if err := state.Decode(state.Global("v"), c.target); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("%s gives %v, want %s", c.value, err, c.message)
		}
	}
}

func TestObjects(t *testing.T) {
	state := denote.NewState(denote.Options{})
	b := new(strings.Builder)
	same := func(got *strings.Builder) bool { return got == b }
	expect(t, state, `local a, b, same = ... a:WriteString("x") return type(a), a == b, b:Len(), same(a)`,
		"userdata true 1 true", denote.Object{Data: b}, denote.Object{Data: b}, same)
	expect(t, state, `local b = ... b.Len({})`,
		"error: main.lua:1: bad argument #1 to 'Len' (*strings.Builder expected, got table)", denote.Object{Data: b})
}
