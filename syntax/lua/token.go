package lua

import "denote/syntax/source"

// A kind is a class of token. A token of one character is that byte.
type kind uint16

const (
	tAnd kind = 256 + iota
	tBreak
	tDo
	tElse
	tElseif
	tEnd
	tFalse
	tFor
	tFunction
	tGoto
	tIf
	tIn
	tLocal
	tNil
	tNot
	tOr
	tRepeat
	tReturn
	tThen
	tTrue
	tUntil
	tWhile
	tConcat
	tDots
	tEq
	tGe
	tLe
	tNe
	tLabel
	tIDiv
	tShl
	tShr
	tAmpersand
	tBar
	tTilde
	tInteger
	tNumber
	tName
	tString
	tEOF
)

var spellings = [...]string{
	"and", "break", "do", "else", "elseif", "end", "false", "for", "function", "goto", "if", "in",
	"local", "nil", "not", "or", "repeat", "return", "then", "true", "until", "while",
	"..", "...", "==", ">=", "<=", "~=", "::", "//", "<<", ">>", "&", "|", "~",
	"<integer>", "<number>", "<name>", "<string>", "<eof>",
}

func (k kind) String() string {
	if k < tAnd {
		return string([]byte{byte(k)})
	}
	return spellings[k-tAnd]
}

type token struct {
	kind kind
	source.Span
	text   string // the value of a string
	number uint64 // the bits of a numeral's integer or float
}

// wordKind returns the keyword that word is, or tName.
func wordKind(word string) kind {
	switch word {
	case "and":
		return tAnd
	case "break":
		return tBreak
	case "do":
		return tDo
	case "else":
		return tElse
	case "elseif":
		return tElseif
	case "end":
		return tEnd
	case "false":
		return tFalse
	case "for":
		return tFor
	case "function":
		return tFunction
	case "goto":
		return tGoto
	case "if":
		return tIf
	case "in":
		return tIn
	case "local":
		return tLocal
	case "nil":
		return tNil
	case "not":
		return tNot
	case "or":
		return tOr
	case "repeat":
		return tRepeat
	case "return":
		return tReturn
	case "then":
		return tThen
	case "true":
		return tTrue
	case "until":
		return tUntil
	case "while":
		return tWhile
	}
	return tName
}

// binaryOps and unaryOps give the operator that a token is, or 0.
var (
	binaryOps = [tEOF + 1]Op{
		'+': Add, '-': Sub, '*': Mul, '/': Div, '%': Mod, '^': Pow, tConcat: Concat,
		tEq: Eq, tNe: Ne, '<': Lt, tLe: Le, '>': Gt, tGe: Ge, tAnd: And, tOr: Or,
		tIDiv: IDiv, tAmpersand: BAnd, tBar: BOr, tTilde: BXor, tShl: Shl, tShr: Shr,
	}
	unaryOps = [tEOF + 1]Op{'-': Neg, tNot: Not, '#': Len, tTilde: BNot}
)

// The classes of byte. Any other starts a symbol of one or more, or is a fault.
const (
	blank   = '.'
	lineEnd = '/'
	single  = '1' // is a token by itself
	digit   = '9'
	letter  = 'a' // or the underscore
)

// byteClasses gives the class of each byte, 32 to a line.
const byteClasses = "" +
	"         ./../                  " +
	".  1 1  11111   9999999999 1    " +
	" aaaaaaaaaaaaaaaaaaaaaaaaaa  11a" +
	" aaaaaaaaaaaaaaaaaaaaaaaaaa1 1  " +
	"                                                                " +
	"                                                                "

func isWordByte(c byte) bool { return byteClasses[c] >= digit }
func isDigit(c byte) bool    { return c-'0' <= 9 }
func isHexDigit(c byte) bool { return isDigit(c) || c|0x20-'a' < 6 }
func isBlank(c byte) bool    { return byteClasses[c] == blank }
func isLineEnd(c byte) bool  { return byteClasses[c] == lineEnd }

// IsName reports whether s can be the name of a variable in Lua 5.1.
func IsName(s string) bool {
	for i := range len(s) {
		if !isWordByte(s[i]) {
			return false
		}
	}
	return s != "" && !isDigit(s[0]) && (wordKind(s) == tName || s == "goto")
}
