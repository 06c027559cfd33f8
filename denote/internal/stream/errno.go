package stream

import (
	"errors"
	"io/fs"
	"strings"
	"syscall"
)

// Describe returns what C's strerror and errno would say of err.
func Describe(err error) (message string, number int) {
	var errno syscall.Errno
	switch {
	case errors.As(err, &errno):
	case errors.Is(err, fs.ErrNotExist):
		errno = syscall.ENOENT
	case errors.Is(err, fs.ErrPermission):
		errno = syscall.EACCES
	case errors.Is(err, fs.ErrExist):
		errno = syscall.EEXIST
	case errors.Is(err, fs.ErrInvalid):
		errno = syscall.EINVAL
	case errors.Is(err, fs.ErrClosed):
		errno = syscall.EBADF
	default:
		return err.Error(), int(syscall.EIO)
	}
	// Go's texts are the C library's, less the capital.
	message = errno.Error()
	return strings.ToUpper(message[:1]) + message[1:], int(errno)
}
