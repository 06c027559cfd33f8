package evidence

import (
	_ "embed" // the page's style and scripts
	"fmt"
	"io"
	"path/filepath"
	"strings"
)

var (
	//go:embed page/page.css
	pageStyle string
	//go:embed page/view.js
	viewScript string
	//go:embed page/source.js
	sourceScript string
	//go:embed page/graph.js
	graphScript string
	//go:embed page/panes.js
	panesScript string
	//go:embed page/align.js
	alignScript string
	//go:embed page/main.js
	mainScript string
)

// pageHead forbids the page to load anything, so that it is the same offline.
const pageHead = `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<link rel="icon" href="data:,">
`

const pageControls = `<nav id="controls" aria-label="Stepping">
<button id="first" title="First step (Home)" aria-label="First step">|&lsaquo;</button>
<button id="back" title="Step back (Left arrow)" aria-label="Step back">&lsaquo;</button>
<button id="forward" title="Step forward (Right arrow)" aria-label="Step forward">&rsaquo;</button>
<button id="last" title="Last step (End)" aria-label="Last step">&rsaquo;|</button>
<button id="play" title="Play or pause (P)">Play</button>
<input id="slider" type="range" min="0" max="0" value="0" aria-label="Step">
<output id="position"></output>
</nav>
<noscript><p>Stepping through the program needs JavaScript.</p></noscript>
<main>
<section id="source" class="card"><h2>Source</h2></section>
<div id="panes"></div>
</main>
<footer><kbd>&larr;</kbd> <kbd>&rarr;</kbd> step &middot; <kbd>Shift</kbd> ten at a time &middot; <kbd>Home</kbd> <kbd>End</kbd> &middot;
<kbd>P</kbd> play &middot; <kbd>F</kbd> fold &middot; click a row or a source line to go there</footer>
`

// WriteHTML writes r as one self-contained page on which to step through it.
func (r Report) WriteHTML(w io.Writer) error {
	data, encoding, err := r.pageData()
	if err != nil {
		return err
	}
	folder, name := "", "program"
	if r.File != nil {
		folder, name = filepath.Split(r.File.Name)
	}
	var titles []string
	for _, pane := range r.Panes {
		titles = append(titles, pane.Title)
	}
	var b strings.Builder
	fmt.Fprintf(&b, "%s<title>%s - denote</title>\n<style>\n%s</style>\n</head>\n<body>\n", pageHead, escape(name), pageStyle)
	fmt.Fprintf(&b, "<header><h1><span>%s</span>%s</h1><p>%s</p><button id=\"theme\">Light / dark</button></header>\n",
		escape(folder), escape(name), escape(strings.Join(titles, " · ")))
	r.writeVerdict(&b)
	b.WriteString(pageControls)
	fmt.Fprintf(&b, "<script id=\"data\" type=\"application/json\" data-encoding=\"%s\">%s</script>\n", encoding, data)
	fmt.Fprintf(&b, "<script>\n%s</script>\n</body>\n</html>\n",
		strings.Join([]string{`"use strict";`, viewScript, sourceScript, graphScript, panesScript, alignScript, mainScript}, "\n"))
	_, err = io.WriteString(w, b.String())
	return err
}

func (r Report) writeVerdict(b *strings.Builder) {
	if r.Verdict == "" {
		return
	}
	tone := "bad"
	switch word, _, _ := strings.Cut(strings.ReplaceAll(r.Verdict, ":", " "), " "); word {
	case "agree", "proved":
		tone = "good"
	case "undecided", "unknown":
		tone = "open"
	}
	fmt.Fprintf(b, "<section id=\"verdict\" class=\"%s\"><strong>%s</strong>", tone, escape(r.Verdict))
	if r.Detail != "" {
		b.WriteString("<pre>")
		for _, line := range textLines(r.Detail) {
			b.WriteString(escape(line) + "\n")
		}
		b.WriteString("</pre>")
	}
	b.WriteString("</section>\n")
}

// escape makes one line of any bytes the text of an element.
func escape(text string) string {
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&quot;").Replace(visible(text))
}
