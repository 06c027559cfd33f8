package system

import (
	"strconv"

	"golang.org/x/sys/unix"
)

type termiosFlags = uint32

const getTermios = unix.TCGETS

var setTermios = [len(actions)]uint{unix.TCSETS, unix.TCSETSW, unix.TCSETSF}

func ownFlags() map[string]bits {
	return map[string]bits{"IUCLC": unix.IUCLC, "OLCUC": unix.OLCUC, "XCASE": unix.XCASE}
}

func speeds(t *unix.Termios) [2]int64 {
	return [2]int64{int64(t.Cflag & unix.CBAUD), int64(t.Cflag & unix.CBAUD)}
}

func terminalPath(fd int) string { return "/proc/self/fd/" + strconv.Itoa(fd) }
