package system

import (
	"errors"
	"fmt"
	"strings"

	"golang.org/x/term"

	"denote/denote/internal/lib"
	"denote/denote/internal/lib/modules/internal/outside"
	"denote/values"
)

// A terminal is the functions for the standard streams.
type terminal struct {
	flags  *bitflags
	stdin  *lib.Handle
	stdout *lib.Handle
}

// The modes of a terminal are POSIX's termios.
type modes struct {
	Flags   [len(flagFields)]bits
	Speeds  [2]int64
	Control [32]uint8
	Count   int64 // of Control
}

var flagFields = [...]string{"iflag", "oflag", "lflag", "cflag"}

// flagNames lists the constants for each prefix. One that the platform lacks is 0.
var flagNames = [...][2]string{
	{"I_", "IGNBRK BRKINT IGNPAR PARMRK INPCK ISTRIP INLCR IGNCR ICRNL IUCLC IXON IXANY IXOFF IMAXBEL"},
	{"O_", "OPOST OLCUC ONLCR OCRNL ONOCR ONLRET OFILL OFDEL NLDLY CRDLY TABDLY BSDLY VTDLY FFDLY"},
	{"L_", "ISIG ICANON XCASE ECHO ECHOE ECHOK ECHONL NOFLSH TOSTOP ECHOCTL ECHOPRT ECHOKE FLUSHO PENDIN IEXTEN"},
	{"CIF_", "ECHO_INPUT INSERT_MODE LINE_INPUT MOUSE_INPUT PROCESSED_INPUT QUICK_EDIT_MODE WINDOW_INPUT VIRTUAL_TERMINAL_INPUT EXTENDED_FLAGS AUTO_POSITION"},
	{"COF_", "PROCESSED_OUTPUT WRAP_AT_EOL_OUTPUT VIRTUAL_TERMINAL_PROCESSING DISABLE_NEWLINE_AUTO_RETURN ENABLE_LVB_GRID_WORLDWIDE"},
}

// When new modes take effect.
var actions = [...]string{"TCSANOW", "TCSADRAIN", "TCSAFLUSH"}

func openTerminal(rt *lib.Runtime, module *values.Table, flags *bitflags) {
	t := &terminal{flags: flags}
	if io := rt.Loaded.GetString("io").Table(); io != nil {
		t.stdin, t.stdout = lib.AsHandle(io.GetString("stdin")), lib.AsHandle(io.GetString("stdout"))
	}
	// The console of Windows is left alone: Go writes UTF-8 to it whatever its settings.
	const utf8CodePage = 65001
	codePage := func(c *call) ([]values.Value, error) { return c.Returning(rt.Whole(utf8CodePage)) }
	setCodePage := func(c *call) ([]values.Value, error) { c.Long(1); return c.Outcome("", nil) }
	rt.Define(module, []lib.Builtin{
		outside.Function(rt, "isatty", outside.IsTerminal),
		outside.Function(rt, "termsize", t.size),
		outside.Function(rt, "tcgetattr", t.getModes),
		outside.Function(rt, "tcsetattr", t.setModes),
		outside.Function(rt, "getnonblock", getNonBlocking),
		outside.Function(rt, "setnonblock", setNonBlocking),
		outside.Function(rt, "detachfds", detach),
		outside.Function(rt, "_readkey", t.readKey),
		outside.Function(rt, "getconsoleflags", func(c *call) ([]values.Value, error) { c.File(1); return c.Returning(flags.New(rt, 0)) }),
		outside.Function(rt, "setconsoleflags", func(c *call) ([]values.Value, error) { c.File(1); flags.Read(c, 2); return c.Outcome("", nil) }),
		outside.Function(rt, "getconsolecp", codePage),
		outside.Function(rt, "getconsoleoutputcp", codePage),
		outside.Function(rt, "setconsolecp", setCodePage),
		outside.Function(rt, "setconsoleoutputcp", setCodePage),
	})
	known := flagValues()
	for _, group := range flagNames {
		for name := range strings.FieldsSeq(group[1]) {
			module.SetString(group[0]+name, flags.New(rt, known[name]))
		}
	}
	for i, name := range actions {
		module.SetString(name, rt.Whole(int64(i)))
	}
}

// askOf is outside.AskFor, about a file.
func askOf[T any](c *call, request string, f *lib.Handle, do func(fd int) (T, error)) (T, error) {
	return outside.AskFor(c, request, func() (answer T, err error) {
		err = outside.Control(f, func(fd uintptr) (err error) { answer, err = do(int(fd)); return err })
		return answer, err
	})
}

// change is Call.Change, of a file, to which all that was written has gone first.
func change(c *call, request string, f *lib.Handle, do func(fd int) error) ([]values.Value, error) {
	_ = c.Runtime.Flush() // a fault here is not this function's
	return c.Outcome("", c.Change(request, func() error {
		return outside.Control(f, func(fd uintptr) error { return do(int(fd)) })
	}))
}

func (t *terminal) size(c *call) ([]values.Value, error) {
	size, err := askOf(c, "the terminal's size", t.stdout, func(fd int) ([2]int64, error) {
		columns, rows, err := term.GetSize(fd)
		return [2]int64{int64(rows), int64(columns)}, err
	})
	if err != nil {
		return c.Outcome("Failed to get terminal size: ", err)
	}
	return c.Returning(c.Runtime.Whole(size[0]), c.Runtime.Whole(size[1]))
}

func (t *terminal) getModes(c *call) ([]values.Value, error) {
	m, err := askOf(c, "the terminal's modes", c.File(1), readModes)
	if err != nil {
		return c.Outcome("", err)
	}
	rt := c.Runtime
	result, control := rt.Heap.NewTable(0, 8), rt.Heap.NewTable(0, 0)
	for i, field := range flagFields {
		result.SetString(field, t.flags.New(rt, m.Flags[i]))
	}
	for i, character := range m.Control[:m.Count] {
		control.SetInt(i, rt.Whole(int64(character)))
	}
	result.SetString("ispeed", rt.Whole(m.Speeds[0]))
	result.SetString("ospeed", rt.Whole(m.Speeds[1]))
	result.SetString("cc", control.Value())
	return c.Returning(result.Value())
}

// setModes changes the input, output and local flags, where they are given.
func (t *terminal) setModes(c *call) ([]values.Value, error) {
	f, action, given := c.File(1), c.Int(2), c.Table(3)
	if c.Check(0 <= action && action < len(actions), 2, "invalid action"); c.Err != nil {
		return nil, c.Err
	}
	var flags [3]*bits
	request := "set the terminal's modes"
	for i, field := range flagFields[:len(flags)] {
		v := given.GetString(field)
		if flags[i] = t.flags.Data(v); flags[i] != nil {
			request += fmt.Sprint(" ", field, "=", *flags[i])
		} else if !v.IsNil() {
			c.Fail("bad argument #3, field '" + field + "' must be a bitflag object")
		}
	}
	return change(c, request, f, func(fd int) error { return writeModes(fd, action, flags) })
}

func getNonBlocking(c *call) ([]values.Value, error) {
	yes, err := askOf(c, "does it block", c.File(1), isNonBlocking)
	if err != nil {
		return c.Outcome("", err)
	}
	return c.Returning(values.Bool(yes))
}

func setNonBlocking(c *call) ([]values.Value, error) {
	f, on := c.File(1), c.At(2).Truth()
	return change(c, fmt.Sprint("set non-blocking to ", on), f, func(fd int) error { return makeNonBlocking(fd, on) })
}

func detach(c *call) ([]values.Value, error) {
	if err := c.Change("reopen the standard outputs", reopenOutputs); err != nil {
		c.Fail("cannot detach the standard outputs: " + outside.Reason(err))
	}
	return c.Outcome("", nil)
}

// errNoKey says that no byte is waiting.
var errNoKey = errors.New("no key")

// readKey returns a byte of standard input, or nothing if none is waiting and the file does not block.
func (t *terminal) readKey(c *call) ([]values.Value, error) {
	_ = c.Runtime.Flush() // so that a prompt is seen
	key, err := askOf(c, "a key", t.stdin, func(fd int) (uint8, error) { return readByte(c.Runtime.Meter.Context(), fd) })
	if c.Err = c.Runtime.CheckLimits(); errors.Is(err, errNoKey) {
		return c.Returning()
	} else if err != nil {
		return c.Outcome("", err)
	}
	return c.Returning(c.Runtime.Whole(int64(key)))
}
