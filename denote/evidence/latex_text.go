package evidence

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// mathSymbols pairs each character that we set in mathematics with its command.
const mathSymbols = `⟨ \langle ⟩ \rangle → \rightarrow ⇒ \Rightarrow ⇓ \Downarrow ↓ \downarrow ↦ \mapsto ▷ \triangleright ` +
	`⊢ \vdash ⊨ \models ⟦ [\![ ⟧ ]\!] ⊥ \bot ⊤ \top ⊑ \sqsubseteq ≤ \leq ≥ \geq ≠ \neq ≡ \equiv ¬ \neg ∧ \wedge ∨ \vee ` +
	`∀ \forall ∃ \exists ∈ \in ∉ \notin ∅ \emptyset ∞ \infty ⋆ \star × \times ÷ \div − - · \cdot ∘ \circ … \ldots ⋮ \vdots ` +
	`′ {}' ← \leftarrow ↑ \uparrow ⇑ \Uparrow ⇔ \Leftrightarrow ⟹ \Rightarrow ↯ \lightning ✓ \checkmark ✗ \times ± \pm ℓ \ell ` +
	`□ \square • \bullet ⌜ \ulcorner ⌝ \urcorner ‹ \langle › \rangle 𝒜 \mathcal{A} ℬ \mathcal{B} 𝒮 \mathcal{S} ℤ \mathbb{Z} ` +
	`α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda μ \mu µ \mu ν \nu ξ \xi ` +
	`π \pi ρ \rho σ \sigma τ \tau υ \upsilon φ \varphi χ \chi ψ \psi ω \omega Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Π \Pi ` +
	`Σ \Sigma Φ \Phi Ψ \Psi Ω \Omega ⁰ {}^0 ¹ {}^1 ² {}^2 ³ {}^3 ⁴ {}^4 ⁵ {}^5 ⁶ {}^6 ⁷ {}^7 ⁸ {}^8 ⁹ {}^9 ⁿ {}^n ` +
	`₀ {}_0 ₁ {}_1 ₂ {}_2 ₃ {}_3 ₄ {}_4 ₅ {}_5 ₆ {}_6 ₇ {}_7 ₈ {}_8 ₉ {}_9`

// Widths in points, in the document's 9-point type.
const (
	letterWidth = 4.73
	symbolWidth = 9.3
)

// A tex is LaTeX source with an estimate of its width when set.
type tex struct {
	source string
	width  float64
}

func (t tex) plus(u tex) tex { return tex{t.source + u.source, t.width + u.width} }

// A typesetter turns any bytes into LaTeX that needs only the standard fonts.
type typesetter map[rune]string

func newTypesetter() typesetter {
	t := typesetter{}
	fields := strings.Fields(mathSymbols)
	for i := 0; i < len(fields); i += 2 {
		r, _ := utf8.DecodeRuneInString(fields[i])
		t[r] = fields[i+1]
	}
	return t
}

// code sets text in the typewriter font, which has all of ASCII.
func (t typesetter) code(text string) tex { return t.set(text, `\texttt{`, false) }

// prose sets notation, or a sentence, in the roman font.
func (t typesetter) prose(text string) tex { return t.set(text, `\textrm{`, true) }

func (t typesetter) set(text, font string, roman bool) tex {
	const longWord = 24
	var b strings.Builder
	b.WriteString(font)
	width, word := 0.0, 0
	for _, r := range visible(text) {
		if word++; r == ' ' {
			word = 0
		} else if word%longWord == 0 {
			b.WriteString(`\allowbreak{}`)
		}
		if width += letterWidth; roman && r < utf8.RuneSelf && !unicode.IsLetter(r) {
			width -= letterWidth / 3
		}
		switch command, isMath := t[r]; {
		case isMath:
			b.WriteString(`\ensuremath{` + command + `}`)
			if !strings.ContainsRune("⟨⟩⟦⟧", r) {
				width += symbolWidth - letterWidth
			}
		case r == ' ':
			b.WriteString(`\ `)
		case roman && (r == '{' || r == '}'):
			b.WriteString(`\ensuremath{\` + string(r) + `}`)
		case strings.ContainsRune("\\{}$&#^_%~\"<>|", r):
			fmt.Fprintf(&b, `\ascii{%d}`, r)
		case r == '\'' && !roman:
			b.WriteString(`\ascii{13}`)
		case r == '`':
			b.WriteString(`\ascii{18}`)
		case r == '-':
			b.WriteString(`-{}`)
		case r < utf8.RuneSelf, isAccented(r):
			b.WriteRune(r)
		default:
			fmt.Fprintf(&b, `\codepoint{%04X}`, r)
			width += 6 * letterWidth
		}
	}
	return tex{b.String() + "}", width}
}

// isAccented reports whether r is a Latin-1 letter that the standard fonts can build.
func isAccented(r rune) bool { return r >= 'À' && r <= 'ÿ' && !strings.ContainsRune("ÐðÞþ", r) }
