package values

import (
	"math"
	"strings"
	"testing"
)

// The expected values in this file are lua5.1's.

func TestNumbersPrintAsC(t *testing.T) {
	for want, f := range map[string]float64{
		"0": 0, "-0": math.Copysign(0, -1), "-7": -7, "0.1": 0.1, "0.33333333333333": 1.0 / 3,
		"99999999999999": 1e14 - 1, "1e+14": 1e14, "9.007199254741e+15": 1 << 53, "1e+100": 1e100,
		"0.0001": 1e-4, "1e-05": 1e-5, "4.9406564584125e-324": 5e-324, "1234567890123.5": 1234567890123.46,
		"inf": math.Inf(1), "-inf": math.Inf(-1), "nan": math.NaN(), "-nan": math.Copysign(math.NaN(), -1),
	} {
		if got := Number(f).String(); got != want {
			t.Errorf("%v prints as %q; want %q", f, got, want)
		}
	}
}

func TestStringsConvertAsStrtod(t *testing.T) {
	for text, want := range map[string]float64{
		"010": 10, " \t-1.5e1\n": -15, "+.5": 0.5, "5.": 5, "0x1F": 31, "-0Xa": -10, "0x1p4": 16, "0x.8": 0.5,
		"1e999": math.Inf(1), "-Infinity": math.Inf(-1), "12345678901234567890": 12345678901234567890, "1\x00x": 1,
	} {
		if got, ok := String(text).ToNumber(); !ok || got != want {
			t.Errorf("%q converts to %v, %v; want %v", text, got, ok, want)
		}
	}
	for _, text := range []string{"", " ", "-", ".", "1e", "0x", "1 2", "1_0", "--1", "+-1", "1f", "0b1", "\x001"} {
		if got, ok := String(text).ToNumber(); ok {
			t.Errorf("%q converts to %v", text, got)
		}
	}
}

func TestEqualAndType(t *testing.T) {
	var heap Heap
	long := strings.Repeat("x", 100)
	word := math.Float64frombits(uint64(String("a").n))
	makers := []struct {
		kind Type
		make func() Value
	}{
		{TypeNil, func() Value { return Value{} }},
		{TypeBoolean, func() Value { return Bool(false) }},
		{TypeBoolean, func() Value { return Bool(true) }},
		{TypeNumber, func() Value { return Number(0) }},
		{TypeNumber, func() Value { return Number(word) }},
		{TypeString, func() Value { return String("") }},
		{TypeString, func() Value { return Substring("cab", 1, 2) }},
		{TypeString, func() Value { return String(long + "a") }},
		{TypeString, func() Value { return String(long + "b") }},
		{TypeTable, heap.NewTable(0, 0).Value},
		{TypeTable, heap.NewTable(0, 0).Value},
		{TypeFunction, NewNative(nil, Native{}).Value},
		{TypeUserdata, new(Userdata).Value},
		{TypeThread, new(Coroutine).Value},
	}
	for i, a := range makers {
		if got := a.make().Type(); got != a.kind {
			t.Errorf("%v has type %v; want %v", a.make(), got, a.kind)
		}
		for j, b := range makers {
			if got := Equal(a.make(), b.make()); got != (i == j) {
				t.Errorf("Equal(%v, %v) = %v", a.make(), b.make(), got)
			}
		}
	}
}

func TestTraversalMayClear(t *testing.T) {
	table := new(Heap).NewTable(0, 0)
	for i := range 100 {
		table.SetInt(i, Int(i))
		table.SetString(Int(i).String(), Int(i))
	}
	seen := 0
	for k := (Value{}); ; seen++ {
		cursor, ok := table.After(k)
		if !ok {
			t.Fatalf("key %v was lost", k)
		}
		if k, _, _ = table.Next(cursor); k.IsNil() {
			break
		}
		table.Set(k, Value{})
	}
	if seen != 200 || table.Len() != 0 {
		t.Errorf("saw %d keys, and the length is %d", seen, table.Len())
	}
}

func TestQueueStaysSmall(t *testing.T) {
	queue := new(Heap).NewTable(0, 0)
	for tail := 1; tail <= 100_000; tail++ {
		queue.SetInt(tail, Bool(true))
		queue.SetInt(tail-10, Value{})
	}
	if room := int(queue.capacity) + cap(queue.shape.keys); room > 100 {
		t.Errorf("a queue of 10 has room for %d", room)
	}
}

func TestIntegersAreNoOtherType(t *testing.T) {
	samples := []int64{0, 1, -1, -3, -8, math.MaxInt64, math.MinInt64, 1<<62 | 5}
	for i := range int64(20) {
		samples = append(samples, new(Table).Value().Word()-10+i, 10-new(Table).Value().Word()-i)
	}
	heap := &Heap{Integers: true}
	table := heap.NewTable(0, 0)
	for _, i := range samples {
		v := Integer(i)
		_, isCell := v.Cell()
		if v.Type() != TypeNumber || v.Integer() != i || v.IsFloat() || v.IsString() || v.IsTable() || v.IsFunction() || v.IsMiss() || isCell {
			t.Errorf("%d is taken for something else", i)
		}
		table.Set(v, v)
	}
	count := 0
	for k, v := range table.All {
		if count++; !k.IsInteger() || k.Integer() != v.Integer() {
			t.Errorf("the key of %v is %v", v, k)
		}
	}
	if count != len(samples) {
		t.Errorf("%d keys; want %d", count, len(samples))
	}
	if !Equal(table.Get(Number(-8)), Number(-8)) || !table.Get(Number(1<<63)).IsNil() || Equal(Integer(1<<53+1), Number(1<<53)) {
		t.Error("floats and integers are not compared exactly")
	}
}
