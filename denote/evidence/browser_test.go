//go:build !wasm

package evidence_test

import (
	"context"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"denote/denote/evidence"
	"denote/props/needs"
)

// startBrowser returns a headless Chromium that ends with the test.
func startBrowser(t *testing.T) context.Context {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(needs.Tool(t, "chromium")),
		chromedp.Flag("no-sandbox", os.Getuid() == 0), // it will not start as root otherwise
		chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"),
		chromedp.WindowSize(1400, 900), chromedp.DisableGPU)
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	if err := chromedp.Do(ctx); err != nil {
		t.Fatal(err)
	}
	return ctx
}

// A tab shows one report. Its test fails if the page writes to the console,
// throws, or asks for anything but its own file.
type tab struct {
	*testing.T
	ctx  context.Context
	size int // of the page, in bytes
}

func openTab(browser context.Context, t *testing.T, r evidence.Report) tab {
	t.Helper()
	page, path := written(t, r.WriteHTML), filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, []byte(page), 0o600); err != nil {
		t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: path}).String()
	ctx, cancel := chromedp.NewContext(browser)
	var (
		mutex  sync.Mutex
		faults []string
	)
	t.Cleanup(func() {
		cancel()
		mutex.Lock()
		defer mutex.Unlock()
		for _, fault := range faults {
			t.Error(fault)
		}
	})
	if err := chromedp.Listen(ctx, func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch e := event.(type) {
		case *runtime.EventConsoleAPICalled:
			faults = append(faults, fmt.Sprintf("console.%s was called", e.Type))
		case *runtime.EventExceptionThrown:
			faults = append(faults, "thrown: "+e.ExceptionDetails.Exception.Description)
		case *log.EventEntryAdded:
			faults = append(faults, "logged: "+e.Entry.Text)
		case *network.EventRequestWillBeSent:
			if e.Request.URL != address && e.Request.URL != "data:," {
				faults = append(faults, "requested: "+e.Request.URL)
			}
		}
	}); err != nil {
		t.Fatal(err)
	}
	b := tab{t, ctx, len(page)}
	b.do(chromedp.Navigate(address), chromedp.WaitReady(chromedp.CSS("body.ready")))
	return b
}

func (b tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

func (b tab) press(keys ...string) { b.do(chromedp.KeyEvent(strings.Join(keys, ""))) }

func (b tab) click(selector string) { b.do(chromedp.Click(chromedp.CSS(selector))) }

func (b tab) evaluate(script string) string {
	b.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+script+")"))
	if err != nil {
		b.Fatal(err)
	}
	return result
}

func (b tab) slide(to int) {
	b.evaluate(fmt.Sprintf(`(slider.value = %d, slider.dispatchEvent(new Event("input")))`, to))
}

// text returns the text of each element that matches, with "|" between them.
func (b tab) text(selector string) string {
	b.Helper()
	return b.evaluate("[...document.querySelectorAll(" + strconv.Quote(selector) + `)].map((e) => e.textContent).join("|")`)
}

func (b tab) expect(selector, want string) {
	b.Helper()
	if got := b.text(selector); got != want {
		b.Errorf("%s shows %q, want %q", selector, got, want)
	}
}

func (b tab) count(selector string) int {
	b.Helper()
	n, err := strconv.Atoi(b.evaluate("document.querySelectorAll(" + strconv.Quote(selector) + ").length"))
	if err != nil {
		b.Fatal(err)
	}
	return n
}
