// Package outside is what the modules that deal with the machine have in
// common. Every dealing goes through Ask or Change, so that it can be recorded
// and replayed.
package outside

import (
	"encoding/binary"
	"syscall"

	"golang.org/x/term"

	"denote/denote/internal/lib"
	"denote/denote/internal/stream"
	"denote/values"
)

// A Call is a call of a module's function. Once its arguments are at fault, it touches nothing.
type Call struct {
	lib.Arguments
	Runtime *lib.Runtime
}

// Function defines a function of a module.
func Function(rt *lib.Runtime, name string, body func(*Call) ([]values.Value, error)) lib.Builtin {
	return lib.Builtin{Name: name, Call: func(args []values.Value) ([]values.Value, error) {
		c := &Call{Runtime: rt}
		c.Start(rt, args)
		return body(c)
	}}
}

// Ask returns what do finds out. Equal requests ask the same thing.
func (c *Call) Ask(request string, do func() (string, error)) (string, error) {
	if c.Err != nil {
		return "", c.Err
	}
	return c.Runtime.Options.System.Outside(request, false, do)
}

// AskFor is Ask for an answer of a fixed size, as package binary has it.
func AskFor[T any](c *Call, request string, do func() (T, error)) (answer T, err error) {
	data, err := c.Ask(request, func() (string, error) {
		answer, err := do()
		if err != nil {
			return "", err
		}
		data, err := binary.Append(nil, binary.LittleEndian, answer)
		return string(data), err
	})
	if err == nil {
		_, err = binary.Decode([]byte(data), binary.LittleEndian, &answer)
	}
	return answer, err
}

// Change has do change the machine.
func (c *Call) Change(request string, do func() error) error {
	if c.Err != nil {
		return c.Err
	}
	_, err := c.Runtime.Options.System.Outside(request, true, func() (string, error) { return "", do() })
	return err
}

// Reason is what C's strerror says of err.
func Reason(err error) string {
	message, _ := stream.Describe(err)
	return message
}

// Refusal returns nil and a message.
func (c *Call) Refusal(message string) ([]values.Value, error) {
	return c.Returning(values.Value{}, values.String(message))
}

// Outcome returns true, or else nil, the reason after a prefix, and an error number.
func (c *Call) Outcome(prefix string, err error) ([]values.Value, error) {
	if err == nil {
		return c.Returning(values.Bool(true))
	}
	message, number := stream.Describe(err)
	return c.Returning(values.Value{}, values.String(prefix+message), c.Runtime.Whole(int64(number)))
}

// Control runs do on the descriptor of a file.
func Control(f *lib.Handle, do func(fd uintptr) error) error {
	if f == nil {
		return syscall.EBADF
	}
	file, ok := f.Reader.(syscall.Conn)
	if !ok {
		if file, ok = f.Writer.(syscall.Conn); !ok {
			return syscall.EBADF
		}
	}
	conn, err := file.SyscallConn()
	if err != nil {
		return err
	} else if closed := conn.Control(func(fd uintptr) { err = do(fd) }); closed != nil {
		return closed
	}
	return err
}

// IsTerminal is the function isatty.
func IsTerminal(c *Call) ([]values.Value, error) {
	f := c.Handle(1)
	yes, _ := AskFor(c, "is it a terminal", func() (yes bool, err error) {
		err = Control(f, func(fd uintptr) error { yes = term.IsTerminal(int(fd)); return nil })
		return yes, err
	})
	return c.Returning(values.Bool(yes))
}

// A Class is a kind of userdata, whose data is a *T.
type Class[T any] struct {
	Meta *values.Table
	name string
}

// NewClass returns the class that messages call name. The registry holds its metatable.
func NewClass[T any](rt *lib.Runtime, name string) Class[T] {
	meta := rt.Registry.GetString(name).Table()
	if meta == nil {
		meta = rt.Heap.NewTable(0, 4)
		rt.Registry.SetString(name, meta.Value())
	}
	if rt.Revised {
		meta.SetString("__name", values.String(name))
	}
	return Class[T]{meta, name}
}

// New returns a userdata of the class.
func (k Class[T]) New(rt *lib.Runtime, data T) values.Value {
	return (&values.Userdata{Data: &data, Meta: k.Meta, Env: rt.Globals}).Value()
}

// Data returns the data of v, or nil if v is not of the class.
func (Class[T]) Data(v values.Value) (data *T) {
	if u := v.Userdata(); u != nil {
		data, _ = u.Data.(*T)
	}
	return data
}

// Read reads an argument of the class. After a fault it gives some data all the same.
func (k Class[T]) Read(c *Call, n int) *T {
	if data := k.Data(c.At(n)); data != nil {
		return data
	}
	c.Mismatch(n, k.name)
	return new(T)
}
