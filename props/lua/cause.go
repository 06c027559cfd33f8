package lua

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
)

// Shrinking leaves in a program only what its fault needs. So the traits of a
// shrunk program name the cause, and a program that has them all is likely to
// show the same fault again.

// causes are the traits of shrunk programs.
type causes [][]string

func (c causes) explain(traits []string) bool {
	return slices.ContainsFunc(c, func(cause []string) bool { return within(cause, traits) })
}

// within reports whether there is a cause, and the sorted traits have all of it.
func within(cause, traits []string) bool {
	return len(cause) > 0 && !slices.ContainsFunc(cause, func(trait string) bool {
		_, found := slices.BinarySearch(traits, trait)
		return !found
	})
}

// sameCause reports whether one fault has all the traits of the other, or the
// peer's answers are alike: the same message but for a word, the same odd text, or too many digits.
func sameCause(a, b Fault) bool {
	if within(a.Cause, b.Cause) || within(b.Cause, a.Cause) || a.Program == b.Program {
		return true
	}
	if lateDigits(a) && lateDigits(b) {
		return true
	}
	x, y := answer(a), answer(b)
	if !isMessage(x) || !isMessage(y) {
		return x == y && strings.ContainsAny(x, `%\`)
	}
	xs, ys, unlike := strings.Fields(x), strings.Fields(y), 0
	for i := range min(len(xs), len(ys)) {
		if xs[i] != ys[i] {
			unlike++
		}
	}
	return len(xs) == len(ys) && unlike <= 1
}

// lateDigits reports whether a difference is of two numbers that start alike.
func lateDigits(f Fault) bool {
	const alike = 12
	words := strings.Fields(f.Difference) // a name and a value, twice
	return len(words) == 4 && len(words[1]) > alike && strings.HasPrefix(words[3], words[1][:alike]) && strings.Trim(words[1], "0123456789.-") == ""
}

// answer returns the peer's line of a difference, with all digits alike, and all conversions.
func answer(f Fault) string {
	_, line, _ := strings.Cut(f.Difference, "\n")
	_, line, _ = strings.Cut(line, ":")
	return strings.Map(func(r rune) rune {
		if unicode.IsDigit(r) {
			return '0'
		}
		return r
	}, scan().conversion.ReplaceAllString(strings.TrimSpace(line), "%"))
}

type scanners struct{ token, conversion, message, temporary, misplaced, origin *regexp.Regexp }

var scan = sync.OnceValue(func() scanners {
	return scanners{
		token: regexp.MustCompile(`"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\b(?:string|table|math|io|os|coroutine|debug|package|utf8)\.\w+|` +
			`:\w+|[A-Za-z_]\w*|\d[\d.]*e[-+]\d+|\d[\w.]*|\.\.\.?|[=~<>]=|<<|>>|//|[-+*/%^#<>&|~]`),
		conversion: regexp.MustCompile(`%[-+ #0-9.]*[A-Za-z]|%\d`),
		temporary:  regexp.MustCompile(`[\w./\\:-]*lua_\w{6}`),
		misplaced:  regexp.MustCompile(`:\d+(: attempt to (?:call a|divide by zero|perform 'n%0'))`),
		origin:     regexp.MustCompile(` \((?:field|method|constant) '[^']*'\)`),
		message:    regexp.MustCompile(`[A-Za-z]{3} [A-Za-z]|:\d+: `),
	}
})

// isMessage is the driver's test for an error message.
func isMessage(text string) bool { return scan().message.MatchString(text) }

// notable are the words that are traits. The others are names, or so common that they say nothing.
const notable = " and or not nil false for in while repeat if break goto close const global _ENV _G assert collectgarbage dofile error " +
	"getfenv getmetatable ipairs load loadfile loadstring module next pairs rawequal rawget rawlen rawset require select setfenv " +
	"tonumber tostring unpack xpcall "

// traitsOf returns, in order, the library functions, operators, keywords, events and kinds of value in some Lua.
func traitsOf(source string) []string {
	traits := []string{}
	for _, token := range scan().token.FindAllString(source, -1) {
		switch c := token[0]; {
		case c == '"' || c == '\'':
			traits = append(traits, stringTraits(token[1:len(token)-1])...)
		case c == ':':
			traits = append(traits, methodTrait(token[1:])...)
		case '0' <= c && c <= '9':
			if token == "0" {
				traits = append(traits, "0")
			} else if strings.Contains(token, ".") {
				traits = append(traits, "a fraction")
			}
		case c == '_' || 'a' <= c|0x20 && c|0x20 <= 'z':
			if strings.Contains(token, ".") || strings.HasPrefix(token, "__") || strings.Contains(notable, " "+token+" ") {
				traits = append(traits, token)
			}
		default:
			traits = append(traits, token)
		}
	}
	slices.Sort(traits)
	return slices.Compact(traits)
}

func methodTrait(name string) []string {
	switch {
	case strings.Contains(" read write lines seek close flush setvbuf ", " "+name+" "):
		return []string{"file:" + name}
	case len(name) > 2:
		return []string{"string." + name}
	}
	return nil
}

func stringTraits(text string) (traits []string) {
	for _, conversion := range scan().conversion.FindAllString(text, -1) {
		traits = append(traits, "%"+conversion[len(conversion)-1:])
	}
	if strings.HasPrefix(text, "*") && len(text) > 1 {
		traits = append(traits, text[:2])
	}
	return traits
}
