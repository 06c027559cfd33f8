//go:build linux || darwin

package system

import (
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"time"

	"golang.org/x/sys/unix"
)

func monotonic() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_MONOTONIC, &now) // fails only for bad arguments
	return time.Duration(now.Nano())
}

// fillRandomly does without crypto/rand, which takes time at start-up.
func fillRandomly(b []byte) error {
	source, err := os.Open("/dev/urandom")
	if err != nil {
		return err
	}
	defer source.Close()
	_, err = io.ReadFull(source, b)
	return err
}

func flagValues() map[string]bits {
	flags := map[string]bits{
		"IGNBRK": unix.IGNBRK, "BRKINT": unix.BRKINT, "IGNPAR": unix.IGNPAR, "PARMRK": unix.PARMRK, "INPCK": unix.INPCK,
		"ISTRIP": unix.ISTRIP, "INLCR": unix.INLCR, "IGNCR": unix.IGNCR, "ICRNL": unix.ICRNL, "IXON": unix.IXON,
		"IXANY": unix.IXANY, "IXOFF": unix.IXOFF, "IMAXBEL": unix.IMAXBEL,
		"OPOST": unix.OPOST, "ONLCR": unix.ONLCR, "OCRNL": unix.OCRNL, "ONOCR": unix.ONOCR, "ONLRET": unix.ONLRET,
		"OFILL": unix.OFILL, "OFDEL": unix.OFDEL, "NLDLY": unix.NLDLY, "CRDLY": unix.CRDLY, "TABDLY": unix.TABDLY,
		"BSDLY": unix.BSDLY, "VTDLY": unix.VTDLY, "FFDLY": unix.FFDLY,
		"ISIG": unix.ISIG, "ICANON": unix.ICANON, "ECHO": unix.ECHO, "ECHOE": unix.ECHOE, "ECHOK": unix.ECHOK,
		"ECHONL": unix.ECHONL, "NOFLSH": unix.NOFLSH, "TOSTOP": unix.TOSTOP, "ECHOCTL": unix.ECHOCTL, "ECHOPRT": unix.ECHOPRT,
		"ECHOKE": unix.ECHOKE, "FLUSHO": unix.FLUSHO, "PENDIN": unix.PENDIN, "IEXTEN": unix.IEXTEN,
	}
	maps.Copy(flags, ownFlags())
	return flags
}

func readModes(fd int) (m modes, err error) {
	t, err := unix.IoctlGetTermios(fd, getTermios)
	if err != nil {
		return m, err
	}
	m = modes{Flags: [...]bits{bits(t.Iflag), bits(t.Oflag), bits(t.Lflag), bits(t.Cflag)}, Speeds: speeds(t)}
	m.Count = int64(copy(m.Control[:], t.Cc[:]))
	return m, nil
}

func writeModes(fd, action int, flags [3]*bits) error {
	t, err := unix.IoctlGetTermios(fd, getTermios)
	if err != nil {
		return err
	}
	for i, field := range [...]*termiosFlags{&t.Iflag, &t.Oflag, &t.Lflag} {
		if flags[i] != nil {
			*field = termiosFlags(*flags[i])
		}
	}
	return unix.IoctlSetTermios(fd, setTermios[action], t)
}

func isNonBlocking(fd int) (bool, error) {
	flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFL, 0)
	return flags&unix.O_NONBLOCK != 0, err
}

func makeNonBlocking(fd int, on bool) error { return unix.SetNonblock(fd, on) }

// reopenOutputs gives each standard output that is a terminal a description of its own, which input cannot share.
func reopenOutputs() error {
	for _, fd := range [...]int{unix.Stdout, unix.Stderr} {
		if _, err := readModes(fd); err != nil {
			continue
		}
		own, err := unix.Open(terminalPath(fd), unix.O_WRONLY|unix.O_NOCTTY|unix.O_CLOEXEC, 0)
		if err != nil {
			return err
		} else if err := errors.Join(unix.Dup2(own, fd), unix.Close(own)); err != nil {
			return err
		}
	}
	return nil
}

// readByte waits for a byte if fd blocks, but no longer than ctx lasts.
func readByte(ctx context.Context, fd int) (uint8, error) {
	const patience = 50 // milliseconds between looks at ctx
	for hasty, _ := isNonBlocking(fd); !hasty; {
		if ctx.Err() != nil {
			return 0, errNoKey
		} else if ready, _ := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}, patience); ready > 0 {
			break
		}
	}
	var key [1]byte
	n, err := unix.Read(fd, key[:])
	if n == 0 || errors.Is(err, unix.EAGAIN) {
		err = errNoKey
	}
	return key[0], err
}
