//go:build !wasm

package main

import (
	"context"
	"os"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"denote/props/needs"
)

// A browser is a headless Chromium with one tab. Its test fails if the page
// throws, logs an error, or asks for anything but the site's own files.
type browser struct {
	testing.TB
	ctx  context.Context
	site string
}

func startBrowser(t testing.TB, site string) browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(needs.Tool(t, "chromium")),
		chromedp.Flag("no-sandbox", os.Getuid() == 0), // it will not start as root otherwise
		chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.WindowSize(1400, 900), chromedp.DisableGPU)
	ctx, cancel := context.WithTimeout(context.Background(), 3*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	var mutex sync.Mutex
	var faults []string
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
		case *runtime.EventExceptionThrown:
			faults = append(faults, "thrown: "+e.ExceptionDetails.Exception.Description)
		case *log.EventEntryAdded:
			faults = append(faults, "logged: "+e.Entry.Text)
		case *network.EventRequestWillBeSent:
			if url := e.Request.URL; !strings.HasPrefix(url, site) && !strings.HasPrefix(url, "data:") {
				faults = append(faults, "requested: "+url)
			}
		}
	}); err != nil {
		t.Fatal(err)
	}
	return browser{t, ctx, site}
}

func (b browser) do(steps ...chromedp.Action[chromedp.Void]) {
	b.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.Fatal(err)
	}
}

// open loads the page afresh.
func (b browser) open(fragment string) {
	b.Helper()
	b.do(chromedp.Navigate("about:blank"), chromedp.Navigate(b.site+fragment), chromedp.WaitReady(chromedp.CSS("body.ready")))
}

func (b browser) evaluate(script string) string {
	b.Helper()
	result, err := chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+script+")"))
	if err != nil {
		b.Fatal(err)
	}
	return result
}

// await waits until a script gives true.
func (b browser) await(script string) {
	b.Helper()
	for b.evaluate(script) != "true" {
		time.Sleep(20 * time.Millisecond)
	}
}

func (b browser) click(selector string) { b.Helper(); b.do(chromedp.Click(chromedp.CSS(selector))) }

// set changes a control as a user would.
func (b browser) set(selector, value string) {
	b.Helper()
	b.evaluate(`((e) => { e.value = ` + strconv.Quote(value) + `; for (const type of ["input", "change"]) e.dispatchEvent(new Event(type, {bubbles: true})) })(` +
		`document.querySelector(` + strconv.Quote(selector) + `))`)
}

// act presses a button, and waits for its result.
func (b browser) act(action string) {
	b.Helper()
	b.click("[data-action=" + action + "]")
	b.await(`$("stop").disabled`)
}

// expect checks that a script's value holds some text.
func (b browser) expect(script, want string) {
	b.Helper()
	if got := b.evaluate(script); !strings.Contains(got, want) {
		b.Errorf("%s is %.500q, which lacks %q", script, got, want)
	}
}
