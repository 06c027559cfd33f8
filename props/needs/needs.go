// Package needs lets a test depend on a program that may not be installed.
package needs

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Tool returns the path of the named program. Without it the test is skipped,
// or fails if CI=true, so that CI cannot pass by testing nothing. The exception is
// lua5.5, which Debian does not have.
func Tool(tb testing.TB, name string) string {
	tb.Helper()
	path, err := exec.LookPath(name)
	if err == nil {
		return path
	}
	if os.Getenv("CI") == "true" && !strings.HasPrefix(name, "lua5.5") {
		tb.Fatalf("%s is not installed, and CI needs it", name)
	}
	tb.Skipf("%s is not installed", name)
	return ""
}
