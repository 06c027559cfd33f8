package system

import "golang.org/x/sys/unix"

type termiosFlags = uint64

const getTermios = unix.TIOCGETA

var setTermios = [len(actions)]uint{unix.TIOCSETA, unix.TIOCSETAW, unix.TIOCSETAF}

func ownFlags() map[string]bits { return nil }

func speeds(t *unix.Termios) [2]int64 { return [2]int64{int64(t.Ispeed), int64(t.Ospeed)} }

func terminalPath(int) string { return "/dev/tty" }
