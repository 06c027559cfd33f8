//go:build !wasm

package main

import (
	"encoding/json"
	"io"
	"net"
	"net/url"
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"denote/cmd/playground/internal/answer"
	"denote/denote/language"
	"denote/denote/style"
	"denote/props/needs"
)

const (
	status = `$("status").textContent`
	output = `$("output").textContent`
)

// openSite writes the site, serves it, and opens a browser for it.
func openSite(t testing.TB) browser {
	needs.Tool(t, "chromium")
	dir := t.TempDir()
	if size, err := writeSite(t.Context(), dir); err != nil || size > 6e6 {
		t.Fatalf("the site takes %d bytes: %v", size, err)
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	go func() { _ = serve(t.Context(), listener, dir) }() // a failure shows in the browser
	return startBrowser(t, "http://"+listener.Addr().String()+"/")
}

func TestInChromium(t *testing.T) {
	b := openSite(t)
	step := func(name string, f func(browser)) {
		t.Run(name, func(t *testing.T) { f(browser{t, b.ctx, b.site}) })
	}
	step("the first sample runs, compares and explains", func(b browser) {
		b.open("")
		b.expect(`document.querySelector("footer").textContent`, "Proofs need the installed command")
		b.act("run")
		b.expect(output, "y = 265252859812191058636308480000000\n")
		b.click("#styles [value=cps]")
		b.click("#styles [value=machine]")
		b.act("compare")
		b.expect(status, "agree: both styles end in x = 1")
		b.set("#args", "x=2")
		b.act("explain")
		b.expect(status, "cps, machine")
		b.expect(`[$("page").hidden, $("page").sandbox, $("page").srcdoc.slice(0, 15)]`, "false,allow-scripts,<!DOCTYPE html>")
	})
	step("a derivation is verified", func(b browser) {
		b.set("#sample", "derivations/mistake.txt")
		b.act("verify")
		b.expect(`[$("fault").hidden, `+status+`]`, "false,invalid: ")
		b.set("#source", "<x := 1; y := x, []> => <y := x, [x -> 1]> => [x -> 1, y -> 1]")
		b.act("verify")
		b.expect(`[$("fault").hidden, `+status+`]`, "true,valid: ")
	})
	step("an error is shown on its line", func(b browser) {
		b.set("#source", "x := 1;\ny := * 2")
		b.act("run")
		b.expect(`[$("fault").hidden, $("numbers").querySelector("b").textContent, editor.fault.column]`, "false,2\n,6")
		b.set("#sample", "lua/hello.lua")
		b.expect(`[$("fault").hidden, $("language").value, $("args").value]`, "true,lua,Lua")
		b.set("#source", "print('<b>é</b>')\n\nerror('<i>late</i>')")
		b.act("run")
		b.expect(`[editor.fault.line, $("fault").textContent, `+output+`]`, "3,<i>late</i>,<b>é</b>\n")
	})
	step("Stop ends a busy program and keeps its output", func(b browser) {
		b.set("#source", "print('begun') while true do end")
		b.click("[data-action=run]")
		b.await(output + `.includes("begun")`)
		b.click("#stop")
		b.expect(`[`+status+`, `+output+`]`, "Stopped,begun")
		b.set("#source", "print(io.read(), io.open, os.execute)")
		b.set("#input", "typed")
		b.do(chromedp.Focus(chromedp.CSS("#args")), chromedp.KeyEvent(kb.Enter))
		b.await(status + `.startsWith("Finished")`)
		b.expect(output, "typed\tnil\tnil\n")
	})
	step("recursion goes deeper than the browser's stack", func(b browser) {
		b.set("#source", "local function f(n) return n == 0 and 0 or 1 + f(n - 1) end print(f(3000))")
		b.act("compare")
		b.expect(status, "agree: both styles end normally")
	})
	step("a link shows its program and does not run it", func(b browser) {
		const program = "print(10 / 2, 'a+b & 100% #é')\n"
		b.set("#source", program)
		b.set("[name=lua]", "5.1,5.4")
		b.click("#share")
		link, err := url.Parse(b.evaluate("location.href"))
		if err != nil || link.RawQuery != "" {
			b.Fatalf("the link is %v: %v", link, err)
		}
		b.open("#" + link.EscapedFragment())
		b.expect(`editor.text`, program)
		b.expect(`[engine.job === null, `+output+` === "", `+status+`]`, "true,true,Press Compare")
		b.act("compare")
		b.expect(output, "5.4:       5.0\t")
	})
}

// BenchmarkFirstResult times a visit, from asking for the page to the result of Run.
func BenchmarkFirstResult(b *testing.B) {
	page := openSite(b)
	for b.Loop() {
		page.open("")
		page.act("run")
		page.expect(status, "Finished")
	}
}

// TestSamplesPlay gives each sample's request to what the worker runs.
func TestSamplesPlay(t *testing.T) {
	data, err := makeCatalog(os.DirFS("../../samples"))
	var c catalog
	if err != nil || json.Unmarshal(data, &c) != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for _, s := range c.Samples {
		seen[s.Language] = true
		if r := answer.To(t.Context(), s.Request, io.Discard); r.Tone != answer.Good && !strings.Contains(s.Source, "exits ") {
			t.Errorf("%s: %s", s.Path, r.Status)
		}
	}
	for _, l := range language.All() {
		if !seen[l.Name] {
			t.Errorf("there is no sample in %s", l.Title)
		}
	}
}

func TestAnswers(t *testing.T) {
	for want, r := range map[string]answer.Request{
		"a b\t\tc'\n":              {Action: "run", Source: "return ...", Args: ` "a b" "" c'`},
		"x=N in the initial state": {Action: "run", Language: "while", Source: "y := x"},
		"Explained: smallstep":     {Action: "explain", Language: "while", Source: "skip par skip", Styles: []style.Name{style.CPS, style.SmallStep}},
		"has no par":               {Action: "explain", Language: "while", Source: "skip par skip", Styles: []style.Name{style.CPS}},
	} {
		if got := answer.To(t.Context(), r, io.Discard); !strings.Contains(got.Status+got.Text, want) {
			t.Errorf("%s gives %q and %q, which lack %q", r.Source, got.Status, got.Text, want)
		}
	}
}
