package main

import (
	"encoding/json"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"

	"denote/cmd/playground/internal/answer"
	"denote/denote/language"
)

// A catalog is what the page offers. It is apart from the WebAssembly, so that
// the page is ready before that has come.
type catalog struct {
	Languages []*language.Language `json:"languages"`
	Samples   []sample             `json:"samples"`
}

// A sample is a file of samples/, as the request that its "run with" comment makes.
type sample struct {
	Path string `json:"path"`
	answer.Request
}

func makeCatalog(samples fs.FS) ([]byte, error) {
	c := catalog{Languages: language.All()}
	err := fs.WalkDir(samples, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case name == "bench" || name == "testdata":
			return fs.SkipDir
		case entry.IsDir() || slices.Contains([]string{".out", ".go"}, path.Ext(name)):
			return nil
		}
		text, err := fs.ReadFile(samples, name)
		if s, playable := newSample(name, string(text)); playable {
			c.Samples = append(c.Samples, s)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return json.Marshal(c)
}

// newSample reports false for a file that needs a command which the page lacks.
func newSample(name, text string) (s sample, playable bool) {
	l, _ := language.Find("", name) // with no name it cannot fail
	s = sample{name, answer.Request{Action: "run", Language: l.Name, Source: text, Settings: language.Settings{}}}
	match := regexp.MustCompile(`(?m)run with: denote (.*?)(?:[;,]? *\(?exits \d+\)?)? *(?:\*/|\]\])?\s*$`).FindStringSubmatch(text)
	if match == nil {
		return s, slices.Contains(l.Extensions, path.Ext(name))
	}
	command, _, _ := strings.Cut(match[1], ";") // the first of several
	words := strings.Fields(command)
	if first := words[0]; !strings.HasPrefix(first, "-") && first != path.Base(name) {
		s.Action, words = first, words[1:]
	}
	var args []string
	for i := 0; i < len(words); i++ {
		flag, isFlag := strings.CutPrefix(words[i], "--")
		_, isSetting := l.Settings[flag]
		switch {
		case words[i] == path.Base(name), isFlag && flag == "results":
		case !isFlag:
			args = append(args, words[i])
		case flag == "all":
			s.All = true
		case flag == "style" && i+1 < len(words):
			i++
			for alias := range strings.SplitSeq(words[i], ",") {
				style, _ := l.Style(alias) // the samples' own test runs this command
				s.Styles = append(s.Styles, style)
			}
		case isSetting && i+1 < len(words):
			i++
			s.Settings[flag] = words[i]
		default:
			return s, false
		}
	}
	if s.Args = strings.Join(args, " "); s.Action == "verify" {
		s.Language = "while"
	}
	return s, answer.Knows(s.Action)
}
