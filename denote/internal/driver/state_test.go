package driver

import (
	"errors"
	"strings"
	"testing"
)

func TestInitialState(t *testing.T) {
	const want = "x = 5\ny = -7\n"
	for _, args := range [][]string{{"y=-7", "x=5"}, {"x=5,y=-7"}, {"x", "=", "+5,", "y", "=-7"}, {"x=0b101", "y=-007"}} {
		if state, err := InitialState(args); err != nil || FormatState(state) != want {
			t.Errorf("%q gives %q, %v", args, FormatState(state), err)
		}
	}
	for arg, message := range map[string]string{
		"x": "does not set", "5=x": "does not set", "x=1.5": "not an integer", "x=": "not an integer",
		"x=1 x=2": "twice", "--style=cps": "before the file",
	} {
		if _, err := InitialState([]string{arg}); !errors.As(err, new(*UsageError)) || !strings.Contains(err.Error(), message) {
			t.Errorf("%q gives %v, want %q", arg, err, message)
		}
	}
}
