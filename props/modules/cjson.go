package modules

import (
	"strings"

	"denote/props/quick"
)

func jsonForms(nonterminal byte) []string {
	switch nonterminal {
	case 'V':
		return []string{"$N", "$N", `"$T"`, "true", "false", "null", "[]", "{}", "[$L]", "[$L]", "{$M}", "{$M}", " \n$V\t"}
	case 'L':
		return []string{"$V", "$V,$L", "$V, $L", "$V$Z"}
	case 'M':
		return []string{`"$T":$V`, `"$T" : $V,$M`, `"$T":$V,$M`, `"$T":$V$Z`}
	case 'Z':
		return []string{"", " ", ","}
	case 'N':
		return []string{
			"$D", "-$D", "$D.$D", "$F.$F$F$D", "$F$F$F$D", "-0.$D",
			"$De$D", "$D.$DE-$D", "$De+3$D", "0x$DF", "0X$D.8p-$D", "+$D", "$D.", "-.$D", "-Inf", "infinity", "NaN", "nan(1)",
		}
	case 'D':
		return []string{"$I", "$I$D", "$F$D"}
	case 'F':
		return []string{"$I$I$I$I$I"}
	case 'I':
		return strings.Split("1234567890", "")
	case 'T':
		return []string{"$C", "", "$C$T", "$C$C$T"}
	}
	return []string{"a", "b", "key", "é", "/", "\t", `\n`, `\"`, `\\`, `\/`, `\b\f\r\t`, `\u0000`, `\u00e9`, `\uFFFD`, `\ud83d\uDE00`, "\x7f\xff"}
}

func valueForms(nonterminal byte) []string {
	switch nonterminal {
	case 'V': // with no more than one key in an object, since their order is open
		return []string{"$N", "$N", "$S", "$S", "true", "false", "json.null", "{}", "{ $L }", "{ $L }", "{ [$K] = $V }", "{ [$K] = $V }", "{ $V, nil, $V }", "$X"}
	case 'L':
		return []string{"$V", "$V, $L", "$V, $L"}
	case 'K':
		return []string{"$S", "$S", "$I", "1$I", "0.$I", "-1$I", "true"}
	case 'X':
		return []string{"1/0", "-1/0", "0/0", "print", "io.stdout"}
	case 'N':
		return []string{"$D", "-1$D", "$D.$D", "$D / 7", "$De$I", "$De-$I$I", "2^$I$I"}
	case 'S':
		return []string{`"a"`, `""`, `"a/b"`, `"\0\1\31"`, `"\"\\"`, `"\b\f\n\r\t"`, `"\127\128\255"`, `"é"`}
	case 'O': // a setting
		return []string{
			"", "", "", "json.encode_sparse_array(true)", "json.encode_sparse_array(false, $I, $I)", "json.encode_max_depth(1 + $I % 3)",
			"json.decode_max_depth(1 + $I % 3)", "json.encode_number_precision(1 + $I)", `json.encode_invalid_numbers("null")`,
			`json.encode_invalid_numbers("on")`, "json.decode_invalid_numbers(false)", "json.encode_keep_buffer(false)",
		}
	}
	return jsonForms(nonterminal)
}

func cjsonProgram(t *quick.Source) string {
	depth, value := 2+quick.Uniform(t, 7), grammar(valueForms)
	text := grammar(jsonForms).expand(t, "$V", depth)
	text = damaged(t, text, "", ",", ":", `"`, `\`, "[", "]", "{", "}", "0", ".", "e", "-", "x", "\x00", `\u`, `\ud800`, `\udc00`, "tru")
	module := []string{"cjson", "cjson.safe"}[quick.Uniform(t, 2)]
	return `local json = require("` + module + `").new()` + "\n" + value.expand(t, "$O\n$O\n", depth) +
		"report(pcall(json.decode, " + quoted(text) + "))\n" +
		"report(pcall(json.encode, " + value.expand(t, "$V", depth) + "))\n"
}
