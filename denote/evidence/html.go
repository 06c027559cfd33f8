package evidence

import (
	"embed"
	"fmt"
	"io"
	"path/filepath"
	"strings"
)

//go:embed page
var pageFiles embed.FS

// pageSource joins some of the page's files.
func pageSource(names ...string) string {
	var b strings.Builder
	for _, name := range names {
		text, _ := pageFiles.ReadFile("page/" + name) // TestPage misses any that is not there
		b.Write(text)
	}
	return b.String()
}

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

const pageChoices = `<div id="choices" role="group" aria-label="Panes to show"></div>
<button id="theme" title="Light or dark (T)">Light / dark</button>`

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
<main id="panes"><section id="source" class="card"><h2>Source</h2></section></main>
<footer><kbd>&larr;</kbd> <kbd>&rarr;</kbd> step <kbd>Shift</kbd> by ten <kbd>P</kbd> play <kbd>S</kbd> source
<span class="several"><kbd>1&ndash;9</kbd> show a pane <kbd>L</kbd> next leader</span>
<span class="branching"><kbd>&uarr;</kbd> <kbd>&darr;</kbd> climb <kbd>F</kbd> fold <kbd>O</kbd> outline</span>
<span class="zooming"><kbd>+</kbd> <kbd>&minus;</kbd> zoom <kbd>0</kbd> fit</span></footer>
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
	var b strings.Builder
	fmt.Fprintf(&b, "%s<title>%s - denote</title>\n<style>\n%s</style>\n</head>\n<body>\n", pageHead, escape(name), pageSource("page.css", "drawings.css", "phone.css"))
	fmt.Fprintf(&b, "<header><h1><span>%s</span>%s</h1>%s</header>\n", escape(folder), escape(name), pageChoices)
	r.writeVerdict(&b)
	b.WriteString(pageControls)
	fmt.Fprintf(&b, "<script id=\"data\" type=\"application/json\" data-encoding=\"%s\">%s</script>\n", encoding, data)
	fmt.Fprintf(&b, "<script>\n\"use strict\";\n%s</script>\n</body>\n</html>\n", pageSource(
		"view.js", "source.js", "canvas.js", "graph.js", "panes.js", "tree.js", "proof.js", "configurations.js", "align.js", "main.js"))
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
