package modules

import (
	"fmt"
	"strings"

	"denote/props/quick"
)

// The programs keep to LPeg 1.0, which Debian has, and their functions have no effects.

const lpegNames = `local m = require("lpeg")
local P, S, R, V, B, C, Cc, Cp, Cg, Cb, Cs, Ct, Cf, Cmt, Carg =
  m.P, m.S, m.R, m.V, m.B, m.C, m.Cc, m.Cp, m.Cg, m.Cb, m.Cs, m.Ct, m.Cf, m.Cmt, m.Carg
local defs = { list = list, map = { a = "A", b = 2, ab = false }, ab = P"ab", even = function(_, i, ...) return i % 2 == 0, ... end }
local function skip(s, i) return i <= #s and i + 1 end
`

func patternForms(nonterminal byte) []string {
	switch nonterminal {
	case 'A': // an atom that consumes
		return []string{`P"a"`, `P"b"`, `P"c"`, `P"ab"`, `P"ba"`, `P"abc"`, `P(1)`, `P(1)`, `P(2)`, `S"ab"`, `S"bc"`, `R"ac"`, `(1 - S"a")`}
	case 'E': // one that does not
		return []string{`P(true)`, `P(false)`, `P(-1)`, `P(-2)`, `B($A)`, `Cp()`, `Cc("x")`, `Cc(1, nil, "y")`, `Cc()`, `Carg(1)`}
	case 'P': // a pattern
		return []string{
			"$A", "$A", "$A", "$E", "($P * $P)", "($P * $P)", "($P * $P * $P)", "($P + $P)", "($P + $P)", "($P + $P + $P)", "($P - $P)",
			"(-$P)", "(#$Q)", "($N^0)", "($N^0)", "($N^1)", "($N^2)", "($P^-1)", "($P^-2)", "$C", "$C", "$C", "$C", "($A * $V)",
		}
	case 'N': // one that is seldom nullable
		return []string{"$A", "($A * $P)", "($P * $A)", "($N + $N)", "($N + $N)", "($N - $P)", "C($N)", "($N / $T)", "Cg($N, $K)", "$P"}
	case 'Q': // one that makes no value at match time, which crashes LPeg 1.0 under #
		return []string{"$A", "$E", "($Q * $Q)", "($Q + $Q)", "(-$Q)", "($A^1)", "($Q^-1)", "C($Q)", "Cmt($Q, skip)"}
	case 'M': // one whose captures cannot fail, since LPeg may skip a match-time capture under -
		return []string{"$Q", "($M * $M)", "($M + $M)", "(($A * $M)^0)", "C($M)", "Ct($M)", "Cg($M, $K)", "($M / list)", "Cmt($M, defs.even)"}
	case 'C': // a capture
		return []string{
			"C($P)", "C($P)", "Cs($P)", "Cs($P)", "Ct($P)", "Ct($P)", "Cg($P)", "Cg($P, $K)", "Cf(C($P) * $P, list)",
			`(Cg($P, "k") * $P * Cb"k")`, `(Cg($P, "k") * Ct(Cg($P, $K) * Cb"k") * Cb"k")`,
			"($P / $T)", "($P / $T)", "($P / list)", "Cmt($M, defs.even)", "Cmt($M, skip)",
		}
	case 'T': // what a pattern is divided by
		return []string{`"x"`, `"<%0>"`, `"%1%%"`, `"%1"`, `"%2%1"`, "0", "1", "2", "defs.map", "list"}
	case 'K':
		return []string{`"k"`, `"j"`, "1"}
	case 'V': // a grammar, which starts no rule: LPeg 1.0 would miss left recursion after it
		return []string{"P{ $R }", "P{ $R, $R }", "P{ $R, $R }"}
	case 'R': // a rule, with calls
		return []string{"$P", "($A * $W)", "($A * $W * $P)", "($R + $R)", "($R + $P)", "($R * $R)", "($A * $W)^0", "(-$R * $P)", "C($R)", "Ct($R)", "($P + $W)"}
	}
	return []string{"V(1)", "V(1)", "V(2)"}
}

func reForms(nonterminal byte) []string {
	switch nonterminal {
	case 'A':
		return []string{`'a'`, `"b"`, `'ab'`, ".", "[ab]", "[^a]", "[a-c]", "[]c-]", "[%ab%d]", "%l", "%D", "%ab", "%nl"}
	case 'P':
		return []string{
			"$A", "$A", "$P $P", "$P $P", "($P / $P)", "&$A", "&({$A} $A$S)", "! $P", "$A$S", "($A $P) $S", "($P)$U", "{}", "{$P}", "{~ $P ~}", "{| $P |}",
			"{: $P :}", "({:k: $A$S :} $P =k)", "({$A} $A) => even", "$P -- note\n", "($A $V)",
		}
	case 'V':
		return []string{"(x <- $R y <- $R)"}
	case 'S': // a repetition
		return []string{"*", "+", "?", "^2", "^+1", "^-2"}
	case 'U': // any other suffix
		return []string{"?", "-> '%0x'", " -> 1", "-> {}", "-> list", "-> map", "~> list"}
	}
	return []string{"$P", "$A x", "$A <y>", "$R / $R", "{ $R }", "$P y"}
}

func lpegProgram(t *quick.Source) string {
	depth := 2 + quick.Uniform(t, 5)
	var subjects []string
	for range 1 + quick.Uniform(t, 8) {
		subject := make([]byte, quick.Uniform(t, 9))
		for i := range subject {
			subject[i] = "aaabbc"[quick.Uniform(t, 6)]
		}
		subjects = append(subjects, quoted(string(subject)))
	}
	first := []string{"$P", "$P", "$V"}[quick.Uniform(t, 3)]
	build := "function() return " + grammar(patternForms).expand(t, first+" * $P", depth) + " end"
	use := fmt.Sprintf(`report(pcall(m.match, p, s, %d, "extra"))`, []int{1, 1, 1, 2, -3}[quick.Uniform(t, 5)])
	refusal := "p"
	if quick.Uniform(t, 4) == 3 {
		sound := grammar(reForms).expand(t, first+" $P", depth)
		text := damaged(t, sound, "", " ", "(", ")", "'", "[", "]", "/", "-", "^", "}", ":", "<-")
		if text != sound && strings.Contains(text, "=") { // its match-time captures may now fail
			subjects = nil
		}
		build, refusal = `require("re").compile, `+quoted(text)+", defs", `"re refuses it"` // which of several faults it names is open
		use += ` report(pcall(require("re").find, s, p)) report(pcall(require("re").gsub, s, p, "<%0>"))`
	}
	return fmt.Sprintf("%slocal ok, p = pcall(%s)\nif not ok then report(ok, %s) end\nfor _, s in ipairs(ok and { %s } or {}) do\n  %s\nend\n",
		lpegNames, build, refusal, strings.Join(subjects, ", "), use)
}
