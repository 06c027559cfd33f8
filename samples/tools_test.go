package samples_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"denote/props/needs"
)

// TestTools runs Debian's tools on a small project, under denote and under the C interpreter.
func TestTools(t *testing.T) {
	// Debian installs luacheck for 5.1 alone.
	const path = "LUA_PATH=';;/usr/share/lua/5.1/?.lua;/usr/share/lua/5.1/?/init.lua' "
	varying := regexp.MustCompile(`[\d.]+ seconds|0x[0-9a-f]+`)
	for _, c := range []struct{ tool, args, want string }{
		{"busted", "", "1 success / 1 failure / 1 error / 1 pending"},
		{"luacheck", "--no-color .", "Total: 2 warnings / 0 errors in 2 files"},
		{"ldoc", "--testing --quiet stack.lua && cat doc/index.html", "the most items that it may hold"},
	} {
		for _, version := range []string{"5.1", "5.4"} {
			t.Run(c.tool+"/"+version, func(t *testing.T) {
				t.Parallel()
				tool := needs.Tool(t, c.tool)
				if filepath.Dir(tool) != "/usr/bin" && filepath.Dir(tool) != "/bin" && os.Getenv("CI") != "true" {
					t.Skipf("%s is not Debian's", tool)
				}
				run := func(interpreter string) string {
					dir := t.TempDir()
					if err := os.CopyFS(dir, os.DirFS("testdata/project")); err != nil {
						t.Fatal(err)
					}
					stdout, stderr, code := shell(t, dir, path+interpreter+" "+tool+" "+c.args)
					return fmt.Sprintf("%s\nerrors: %s\nexit %d", varying.ReplaceAllString(stdout, "..."), stderr, code)
				}
				want, got := run(needs.Tool(t, "lua"+version)), run("denote --lua "+version)
				if diff := cmp.Diff(want, got); diff != "" || !strings.Contains(got, c.want) {
					t.Errorf("denote gives\n%s\nwhich should have %q; -lua%s +denote:\n%s", got, c.want, version, diff)
				}
			})
		}
	}
}
