package main

import (
	"encoding"
	"testing"
	"time"
)

func checkFlag[T comparable, P interface {
	*T
	encoding.TextUnmarshaler
}](t *testing.T, good map[string]T, bad ...string) {
	t.Helper()
	for text, want := range good {
		var got T
		if err := P(&got).UnmarshalText([]byte(text)); err != nil || got != want {
			t.Errorf("%q gives %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range bad {
		var got T
		if P(&got).UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q is accepted as %v", text, got)
		}
	}
}

func TestFlagValues(t *testing.T) {
	checkFlag(t, map[string]count{"0": {0, true}, "10_000": {1e4, true}, "1e6": {1e6, true}}, "", "-1", "1.5", "1e30", "NaN", "-Inf")
	checkFlag(t, map[string]duration{"2": duration(2 * time.Second), "0.5": duration(time.Second / 2), "1m": duration(time.Minute)}, "", "-1s", "1x")
	checkFlag(t, map[string]byteSize{"100": 100, "64MB": 64 << 20, "64m": 64 << 20, "1.5 GiB": 3 << 29, "1kb": 1024}, "", "MB", "-1MB", "5XB", "1KM", "9e9TB")
	checkFlag(t, map[string]lineRange{"5": {5, 5}, "3-10": {3, 10}, "3:10": {3, 10}, "20-": {20, 0}, "..4": {1, 4}}, "", "-", "0", "9-3", "a")
}
