// Package system is the module system.core: the part of LuaSystem 0.7 that is not in Lua.
package system

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"time"

	"denote/denote/internal/lib"
	"denote/denote/internal/lib/modules/internal/outside"
	"denote/values"
)

type call = outside.Call

// Open makes the module system.core.
func Open(rt *lib.Runtime) (values.Value, error) {
	t := rt.Functions([]lib.Builtin{
		outside.Function(rt, "gettime", clock("the time", func() time.Duration { return time.Duration(rt.Options.System.Now().UnixNano()) })),
		outside.Function(rt, "monotime", clock("the monotonic time", monotonic)),
		outside.Function(rt, "sleep", sleep),
		outside.Function(rt, "getenv", getenv),
		outside.Function(rt, "getenvs", getenvs),
		outside.Function(rt, "setenv", setenv),
		outside.Function(rt, "random", random),
		outside.Function(rt, "utf8cwidth", characterWidth),
		outside.Function(rt, "utf8swidth", stringWidth),
	})
	openTerminal(rt, t, openBitflags(rt, t))
	t.SetString("_VERSION", values.String("LuaSystem 0.7.1"))
	t.SetString("windows", values.Bool(runtime.GOOS == "windows"))
	return t.Value(), nil
}

func clock(request string, read func() time.Duration) func(*call) ([]values.Value, error) {
	return func(c *call) ([]values.Value, error) {
		seconds, err := outside.AskFor(c, request, func() (float64, error) { return read().Seconds(), nil })
		if err != nil { // a replay has asked more often than the recorded run
			seconds = read().Seconds()
		}
		return c.Returning(values.Number(seconds))
	}
}

// sleep ends early if the run does. A replay does not wait.
func sleep(c *call) ([]values.Value, error) {
	const longest = 1 << 31
	if seconds := min(c.Number(1), longest); seconds > 0 {
		_, _ = c.Ask("sleep", func() (string, error) {
			select {
			case <-time.After(time.Duration(seconds * float64(time.Second))):
			case <-c.Runtime.Meter.Context().Done():
			}
			return "", nil
		})
		c.Err = c.Runtime.CheckLimits()
	}
	return c.Returning(values.Bool(true))
}

func getenv(c *call) ([]values.Value, error) {
	if value, ok := c.Runtime.Options.System.Getenv(c.Name(1)); ok {
		return c.Returning(values.String(value))
	}
	return c.Returning(values.Value{})
}

func getenvs(c *call) ([]values.Value, error) {
	all, _ := c.Ask("the environment", func() (string, error) { return strings.Join(os.Environ(), "\x00"), nil })
	t := c.Runtime.Heap.NewTable(0, strings.Count(all, "\x00")+1)
	for entry := range strings.SplitSeq(all, "\x00") {
		if name, value, ok := strings.Cut(entry, "="); ok {
			t.SetString(name, values.String(value))
		}
	}
	return c.Returning(t.Value())
}

func setenv(c *call) ([]values.Value, error) {
	name, value := c.Name(1), c.OptionalName(2, "")
	if c.At(2).IsNil() {
		return c.Returning(values.Bool(c.Change(fmt.Sprintf("unset $%s", name), func() error { return os.Unsetenv(name) }) == nil))
	}
	return c.Returning(values.Bool(c.Change(fmt.Sprintf("set $%s to %q", name, value), func() error { return os.Setenv(name, value) }) == nil))
}

func random(c *call) ([]values.Value, error) {
	n := c.OptionalLong(1, 1)
	if n < 0 {
		return c.Refusal("invalid number of bytes, must not be less than 0")
	} else if c.Err == nil {
		c.Err = c.Runtime.ReserveMany(n, 1)
	}
	bytes, err := c.Ask(fmt.Sprint(n, " random bytes"), func() (string, error) {
		bytes := make([]byte, n)
		err := fillRandomly(bytes)
		return string(bytes), err
	})
	if err != nil {
		return c.Refusal(outside.Reason(err))
	}
	return c.Returning(values.String(bytes))
}
