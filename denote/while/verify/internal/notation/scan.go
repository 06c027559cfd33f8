package notation

import (
	"cmp"
	"context"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"denote/syntax/source"
)

// An item is a piece of the text that means something.
type item struct {
	kind kind
	source.Span
	config *Config // of a configuration
	text   string  // the sign of an arrow, or the name of a vertex
	count  int     // of an arrow
	rules  []Rule  // of a label
	fact   *Fact   // of a condition
}

type kind int

const (
	configuration kind = iota + 1
	vertex             // γ₃, the name of a configuration
	arrow
	label
	condition // a fact about the step that it stands by
	bar
	underivable // "(no derivation)"
	tail        // ↓, before a premise that is not indented
)

// longest is the most bytes of a configuration. It keeps the search for one's end linear.
const longest = 1 << 16

const (
	namePattern  = `[\pL_][\pL\pN_'′″]*`
	valuePattern = `(?:(?:[-−] ?)?\d+|tt\b|ff\b|true\b|false\b|raised\s+` + namePattern + `)`
)

// patterns are compiled when a file is first read, and not when any command starts.
type patterns struct {
	name, arrow, bar, fact, value, vertex, point, definition, code, binding, opcode *regexp.Regexp
}

var compiled struct {
	sync.Once
	patterns
}

func the() *patterns {
	compiled.Do(func() {
		at := func(pattern string) *regexp.Regexp { return regexp.MustCompile(`^(?:` + pattern + `)`) }
		compiled.patterns = patterns{
			name:       at(namePattern),
			arrow:      at(`(→|⟶|-{1,3}>|⇒|⟹|={1,3}>|⇓|▷|⊳|▹|\|>)(?:_?(?:ns|sos)\b)?(\^?[*∗+⁺]|\^\{?\d{1,6}\}?|[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,6})?`),
			bar:        at(`[-─━—―_=]{3,}`),
			fact:       at(`[AB𝒜ℬ]\s?(?:⟦([^⟧]*)⟧|\[\[([^\]]*)\]\]|\[([^\]\n]*)\])\s*`),
			value:      at(`\s*(` + valuePattern + `)`),
			vertex:     at(`γ[_\pN]+`),
			point:      at(`([sσ][\pN_'′]*)(?: +(` + namePattern + `)|\((` + namePattern + `)\)) *= *([-−]?\d+)`),
			definition: at(`(` + namePattern + `) *(?:=def|[=≡≜≝]) *`),
			code:       regexp.MustCompile(`:=|≔|[<>≤≥≠¬=;]|\b(?:skip|while|if|abort|raise|call|true|false|[A-Z]{2,})\b`),
			binding:    at(`\s*(` + namePattern + `)\s*(?:↦|\|->|->|→|=>|:=|=|:)((?s).*)`),
			opcode:     at(`(?i)\s*(?:(?:PUSH|FETCH|STORE|PICK|LOCAL|PROC)\b[^:]|C[SAB]\s?[⟦\[]|(?:ε|ϵ|NOOP|LOOP|BRANCH)\s*[,:(])`),
		}
	})
	return &compiled.patterns
}

type scanner struct {
	file *source.File
	text string
	pos  int
	*definitions

	items   []item
	facts   []Fact
	listing string
	solid   item         // the last item that is no label
	barren  map[rune]int // for each opening bracket, where a search for a configuration last ended in vain
	word    string       // the last one of prose, if nothing has come since
}

func (s *scanner) rest() string { return s.text[s.pos:min(s.pos+longest, len(s.text))] }

func (s *scanner) add(it item, length int) {
	it.Span = source.Span{Start: source.Pos(s.pos), End: source.Pos(s.pos + length)}
	if it.config != nil {
		it.config.Span = it.Span
	}
	if it.kind != label {
		s.solid = it
	}
	s.items, s.pos, s.word = append(s.items, it), s.pos+length, ""
}

// after reports whether the last item is of a kind, and only labels or white space have come since.
func (s *scanner) after(k kind) bool { return s.solid.kind == k && s.word == "" }

func (s *scanner) scan(ctx context.Context) error {
	for s.pos < len(s.text) && ctx.Err() == nil {
		r, size := utf8.DecodeRuneInString(s.rest())
		switch {
		case unicode.IsSpace(r):
			s.pos += size
		case s.sign(), s.fact(), s.configuration(), s.named(), s.result(), s.label():
		case strings.ContainsRune("⟨\u2329\u3008", r):
			return s.file.Errorf(source.Pos(s.pos), "this configuration does not end with a comma, a state and '⟩'")
		default:
			s.word = cmp.Or(the().name.FindString(s.rest()), s.rest()[:size])
			s.pos += len(s.word)
		}
	}
	return context.Cause(ctx)
}

// sign reads an arrow, a bar, or one of the marks that explain prints.
func (s *scanner) sign() bool {
	const listed, none, tails = "line  code\n", "(no derivation)", "↓ leads to"
	rest := s.rest()
	if m := the().arrow.FindStringSubmatch(rest); m != nil {
		s.add(item{kind: arrow, text: arrowOf(m[1]), count: countOf(m[2])}, len(m[0]))
	} else if m := the().bar.FindString(rest); m != "" {
		s.add(item{kind: bar}, len(m))
	} else if rest[0] == '=' && s.after(configuration) && s.configurationAt(s.skip(s.pos+1)) != nil {
		s.add(item{kind: arrow, text: "="}, 1)
	} else if strings.HasPrefix(oneLine(rest[:min(len(rest), 200)]), none) {
		s.add(item{kind: underivable}, strings.IndexByte(rest, ')')+1)
	} else if strings.HasPrefix(rest, "↓") && !strings.HasPrefix(rest, tails) {
		s.add(item{kind: tail}, len("↓"))
	} else if strings.HasPrefix(rest, listed) {
		s.readListing(s.pos + len(listed))
	} else {
		return false
	}
	return true
}

func arrowOf(sign string) string {
	switch {
	case sign == "⇓":
		return sign
	case strings.ContainsAny(sign, "→⟶-"):
		return "→"
	case strings.ContainsAny(sign, "⇒⟹="):
		return "⇒"
	}
	return "▷"
}

func countOf(suffix string) int {
	if strings.ContainsAny(suffix, "*∗+⁺") {
		return Many
	}
	digits := strings.Map(func(r rune) rune {
		if i := slices.Index([]rune("⁰¹²³⁴⁵⁶⁷⁸⁹"), r); i >= 0 {
			return '0' + rune(i)
		}
		return r
	}, strings.Trim(suffix, "^{}"))
	n, _ := strconv.Atoi(cmp.Or(digits, "1")) // the pattern allows only a few digits
	return n
}

// readListing reads numbered lines of code, up to an empty one.
func (s *scanner) readListing(start int) {
	var code strings.Builder
	s.pos = start
	for line := range strings.Lines(s.text[start:]) {
		if strings.TrimSpace(line) == "" {
			break
		}
		code.WriteString(strings.TrimLeft(line, " 0123456789"))
		s.pos += len(line)
	}
	s.listing = code.String()
}

func (s *scanner) skip(pos int) int {
	return len(s.text) - len(strings.TrimLeftFunc(s.text[pos:], unicode.IsSpace))
}

// fact reads "B⟦b⟧s = tt" or the like. After "since", or by a bar, it is about its step, whatever it calls the state.
func (s *scanner) fact() bool {
	const longestFact = 4096
	rest := s.text[s.pos:min(s.pos+longestFact, len(s.text))]
	if r, _ := utf8.DecodeRuneInString(rest); !strings.ContainsRune("AB𝒜ℬ", r) || !strings.Contains(rest, "]") && !strings.Contains(rest, "⟧") {
		return false
	}
	m := the().fact.FindStringSubmatch(rest)
	if m == nil {
		return false
	}
	start := s.pos + len(m[0])
	end := s.stateEnd(start)
	equals := s.skip(end)
	if end == start || !strings.HasPrefix(s.text[equals:], "=") {
		return false
	}
	value := the().value.FindStringSubmatch(s.text[equals+1:])
	if value == nil {
		return false
	}
	f := Fact{Pos: source.Pos(s.pos), Expression: m[1] + m[2] + m[3], Value: valueOf(value[1]), rawState: s.text[start:end]}
	length := equals + 1 + len(value[0]) - s.pos
	if isTest := f.Value == "tt" || f.Value == "ff"; isTest && (slices.Contains([]string{"since", "because", "as", "if"}, s.word) || s.byBar()) {
		s.add(item{kind: condition, fact: &f}, length)
	} else {
		s.facts, s.pos = append(s.facts, f), s.pos+length
	}
	return true
}

// byBar reports whether a bar stands just before, on this line.
func (s *scanner) byBar() bool {
	return s.solid.kind == bar && s.file.Line(s.solid.Start) == s.file.Line(source.Pos(s.pos))
}

func valueOf(text string) string {
	switch text {
	case "true", "True", "T":
		return "tt"
	case "false", "False", "F":
		return "ff"
	}
	if strings.HasPrefix(text, "raised") {
		return oneLine(text)
	}
	return strings.ReplaceAll(Squeezed(text), "−", "-")
}

// label reads the name of a rule: in brackets, after "by", or by a bar.
func (s *scanner) label() bool {
	const longestLabel = 40
	rest := s.rest()
	text := rest[:len(rest)-len(strings.TrimLeftFunc(rest, func(r rune) bool { return unicode.In(r, unicode.L, unicode.N) || strings.ContainsRune("_-^{}", r) }))]
	if rest[0] == '[' || rest[0] == '(' {
		text = rest[:strings.IndexAny(rest[:min(len(rest), longestLabel)], "])")+1]
	} else if text == "if" && the().fact.MatchString(s.text[s.skip(s.pos+len(text)):]) || s.word != "by" && !s.byBar() && !the().bar.MatchString(strings.TrimLeft(rest[len(text):], " ")) {
		return false
	}
	rules := rulesIn(text)
	if rules != nil {
		s.add(item{kind: label, rules: rules}, len(text))
	}
	return rules != nil
}
