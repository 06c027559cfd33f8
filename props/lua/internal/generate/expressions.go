package generate

import "strings"

// Strings grow by a bounded amount at each step: a concatenation that can be
// stored has at most one operand that is not short.

func phrases() map[string]phrase {
	return map[string]phrase{
		integer:  {intLeaves, intCompounds},
		number:   {numberLeaves, numberCompounds},
		wide:     {wideLeaves, wideCompounds},
		operand:  {operandLeaves, operandCompounds},
		text:     {stringLeaves, stringCompounds},
		boolean:  {boolLeaves, boolCompounds},
		anything: {anyLeaves, anyCompounds},
		list:     {leaves: []rule{{1, 0, "$newList"}, {5, 0, "@list"}}},
		record:   {leaves: []rule{{1, 0, "$newRecord"}, {5, 0, "@record"}}},
		dict:     {leaves: []rule{{1, 0, "$newDict"}, {5, 0, "@dict"}}},
		mapping:  {mappingLeaves, mappingCompounds},

		"newList":   {listLeaves, listCompounds},
		"newRecord": {recordLeaves, recordCompounds},
		"newDict":   {dictLeaves, dictCompounds},
		"key":       {leaves: keys},
		"values":    {leaves: valueLists},
		"multi":     {multiLeaves, multiCompounds},
		"shown":     {leaves: shownValues},
		"suspended": {leaves: suspensions},
		"closing":   words(`nil "yield" "error"`),
		"closer":    {leaves: closers},
		"thrown":    {leaves: thrownValues},
		"condition": {leaves: []rule{{6, 0, "$bool"}, {6, 0, "$int $order $int"}, {2, 0, "$any"}, {3, 0, "@int % 2 == 0"}}},
		"short":     {leaves: []rule{{3, 0, "$word"}, {1, 0, "$digit"}, {2, 0, "@int"}, {1, 0, "@record.x"}}},
		"index":     {leaves: []rule{{3, 0, "$digit"}, {1, 0, "-$positive"}, {2, 0, "$Int % 5"}}},

		"digit":      words("1 0 2 3 4 5 7"),
		"positive":   words("1 2 3 4"),
		"word":       words(`"a" "" "b" "ab" "abc" "a,b" "Hello" "x" "10" "a\0b" "\200"`),
		"numeral":    words(`"1" "2" "0" "10" "0.5" "1e1" "0x10" "\t3"`),
		"pattern":    words(`"a" "%a" "%a+" "." "(%w)(%w)" "[a-c]" "^a" "b$" "%d+" "()b" "(a*)b" "[^,]+" "l?o"`),
		"field":      words("a b c"),
		"arithmetic": {leaves: operators},
		"bitwise":    words("& | ~ << >>"),
		"unpack":     {leaves: []rule{{1, old, "unpack"}, {1, modern, "table.unpack"}}},
		"load":       {leaves: []rule{{1, old, "loadstring"}, {1, modern, "load"}}},
		"edge": words("math.maxinteger math.mininteger 0x7fffffffffffffff 0x8000000000000000 0x7ffffffffffffffe -1 63 64 -64 -63 " +
			"9007199254740993 9007199254740992 -9007199254740993 0x7fffffff 0x80000000 0xffffffff 0x100000000 " +
			"0x7ff8000000000001 0xfff0000000000000 3037000500 255 256"),
		"floatEdge": words("2^53 2^63 -2^63 9007199254740994.0 9223372036854774784.0 1.0 -1.0 0.0 3.0 2^31 2^32 1e100 -0.75"),
		"order":     words("< <= > >="),
		"equality":  words("== ~="),
		"logic":     words("and or"),
	}
}

// words is a phrase that is any one of the words of text.
func words(text string) (p phrase) {
	for word := range strings.FieldsSeq(text) {
		p.leaves = append(p.leaves, rule{1, 0, word})
	}
	return p
}

// Integer division by zero is an error.
var operators = []rule{
	{2, 0, "+"}, {2, 0, "-"}, {2, 0, "*"}, {1, 0, "/"}, {1, 0, "^"}, {1, old, "%"}, {1, modern | risky, "%"}, {1, modern | risky, "//"},
}

var wideLeaves = []rule{{3, 0, "$edge"}, {2, 0, "$int"}, {6, 0, "@wide"}, {1, 0, "&wide"}}

var wideCompounds = []rule{
	{3, 0, "$wide + $wide"},
	{3, 0, "$wide - $wide"},
	{2, 0, "$Wide * $Wide"},
	{2, 0, "$Wide // ($wide | 1)"},
	{2, 0, "$Wide % ($wide | 1)"},
	{1, 0, "$Wide // $positive"},
	{1, 0, "$Wide % -$positive"},
	{6, 0, "($wide $bitwise $wide)"},
	{2, 0, "($wide $bitwise $digit)"},
	{1, 0, "($wide $bitwise 2.0 $bitwise $int)"},
	{1, 0, "-$Wide"},
	{1, 0, "~$Wide"},
	{1, 0, "math.abs($wide)"},
	{1, 0, "math.max($wide, $wide)"},
	{1, 0, "(math.tointeger($number) or 0)"},
	{2, risky, "($Operand $bitwise $Operand)"},
	{1, risky, "($Any $bitwise $Any)"},
	{1, risky, "~$Any"},
	{1, risky, "$Wide // $Int"},
	{1, risky, "$Wide % $Int"},
}

var intLeaves = []rule{
	{8, 0, "$digit"},
	{1, 0, "-$positive"},
	{20, 0, "@int"},
	{6, 0, "@record.x"},
	{2, 0, "@list[1]"},
	{2, 0, "#@list"},
	{6, newest, "@rest.n"},
	{6, 0, "&int"},
}

var intCompounds = []rule{
	{10, 0, "$int + $int"},
	{8, 0, "$int - $int"},
	{4, 0, "$Int * $Int % 11"},
	{3, 0, "$Int % $positive"},
	{1, 0, "$Int % -3"},
	{2, 0, "-$Int"},
	{2, 0, "#$String"},
	{1, 0, "#$List"},
	{3, 0, "($Condition and $int or $int)"},
	{12, 0, "&int"},
	{5, 0, "$mapping($int)"},
	{3, 0, "$record.x"},
	{2, 0, "@list[#@list]"},
	{3, 0, "@list[$Int % #@list + 1]"},
	{2, 0, "(@list[$int] or 0)"},
	{2, 0, "@object.$field"},
	{2, 0, "@object[$key]"},
	{2, 0, "@object($values)"},
	{2, 0, "@object $arithmetic $Operand"},
	{2, 0, "$Operand $arithmetic @object"},
	{1, 0, "-@object"},
	{2, modern, "$Int // $positive"},
	{1, modern, "$Int // -2"},
	{2, modern, "($wide & 15)"},
	{1, modern, "($wide >> 61)"},
	{1, modern, "$Wide % 7"},
	{1, modern, "(@object $bitwise $Int)"},
	{1, modern, "($Number $bitwise @object)"},
	{1, modern, "$Operand // @object"},
	{1, modern, "@object % $Operand"},
	{1, modern, "~@object"},
	{1, modern, "#@object"},
	{3, 0, `select("#", $values)`},
	{1, cheap, `select("#", $unpack({}, 1, 300))`},
	{1, 0, "math.floor($Int / 2)"},
	{1, 0, "math.ceil($Int / 2)"},
	{1, 0, "math.abs($int)"},
	{1, 0, "math.max($int, $int)"},
	{1, 0, "math.min($int, $int, $int)"},
	{1, 0, "$string:len()"},
	{1, 0, "($string:byte($index) or 0)"},
	{1, 0, "(string.byte($string) or 0)"},
	{1, 0, "($string:find($pattern) or 0)"},
}

var numberLeaves = []rule{
	{6, 0, "$int"},
	{14, 0, "@number"},
	{4, 0, "@record.y"},
	{2, 0, "0.5"},
	{1, 0, "2.25"},
	{1, 0, "1e15"},
	{1, 0, "(0 / 0)"},
	{1, 0, "math.huge"},
	{1, 0, "(-1 / math.huge)"},
	{4, 0, "&number"},
	{4, modern, "$wide"},
	{3, modern, "$FloatEdge"},
}

var numberCompounds = []rule{
	{2, modern, "$Operand // $positive"},
	{2, modern, "$Operand % -$positive"},
	{1, modern, "$Number // ($number + 0.0)"},
	{1, modern, "$Number % ($number + 0.0)"},
	{3, modern, "$wide"},
	{12, 0, "$number $arithmetic $number"},
	{10, 0, "$Operand $arithmetic $Operand"},
	{2, 0, "-$Operand"},
	{4, 0, "$int"},
	{4, 0, "&number"},
	{1, 0, "($Condition and $number or $number)"},
	{1, 0, "math.floor($number)"},
	{1, 0, "math.sqrt($number)"},
	{1, 0, "math.abs($numeral)"},
	{1, 0, "math.fmod($int, $positive)"},
	{1, 0, "tonumber($numeral)"},
	{4, risky, "$Any $arithmetic $Operand"},
	{4, risky, "$Operand $arithmetic $Any"},
	{1, risky, "-$Any"},
	{1, risky, "#$Any"},
	{1, risky, "math.floor($any)"},
}

var operandLeaves = []rule{
	{6, 0, "$number"},
	{3, 0, "$numeral"},
	{12, 0, "@operand"},
	{4, 0, "@object"},
	{3, 0, "@record.v"},
}

var operandCompounds = []rule{
	{4, 0, "$number"},
	{2, 0, "&operand"},
	{1, 0, "($Condition and $operand or $operand)"},
}

var stringLeaves = []rule{{4, 0, "$word"}, {10, 0, "@string"}, {2, 0, "&string"}}

var stringCompounds = []rule{
	{6, 0, "$string .. $short"},
	{4, 0, "$short .. $string"},
	{3, 0, "$short .. $short .. $string .. $short"},
	{1, 0, "($string .. $string):sub(1, 9)"},
	{1, 0, "$short .. $Int"},
	{4, 0, "&string"},
	{1, 0, "($Condition and $string or $string)"},
	{2, 0, "type($any)"},
	{1, 0, "tostring($int)"},
	{1, modern, "math.type($number)"},
	{1, modern, "$short .. $Wide"},
	{1, 0, "tostring(not $Any)"},
	{1, 0, "tostring(@object)"},
	{2, 0, "$string:sub($index, $index)"},
	{1, 0, "string.sub($string, $index)"},
	{1, 0, "$string:upper()"},
	{1, 0, "$string:reverse()"},
	{1, 0, "$word:rep($index)"},
	{1, 0, `("ab"):rep(30)`},
	{1, 0, "string.char(65 + $Int % 26)"},
	{1, 0, `string.format("%d:%s", $Int % 99, $word)`},
	{1, 0, `("%.2f|%03x"):format($Int % 99 / 4, $digit)`},
	{1, 0, "($string:gsub($pattern, $word, 2))"},
	{1, 0, `($string:gsub("%a", {a = "A", b = false}))`},
	{1, 0, `($word:gsub("%a", $stringHandler))`},
	{1, 0, "table.concat($list, $word):sub(1, 20)"},
	{1, 0, "coroutine.status(@thread)"},
}

var boolLeaves = []rule{{1, 0, "true"}, {1, 0, "false"}, {4, 0, "@bool"}, {4, 0, "@int $order $int"}, {1, 0, "&bool"}}

var boolCompounds = []rule{
	{8, 0, "$number $order $number"},
	{4, 0, "$int $equality $int"},
	{2, 0, "$number $equality $number"},
	{3, 0, "$string $order $string"},
	{2, 0, "$string $equality $string"},
	{5, 0, "$Any $equality $Any"},
	{2, 0, "$Any $equality nil"},
	{4, 0, "not $Any"},
	{2, 0, "not $Bool"},
	{6, 0, "$bool $logic $bool"},
	{2, 0, "$Bool $logic $Bool"},
	{2, 0, "&bool"},
	{2, 0, "@object $order setmetatable({id = $word}, getmetatable(@object))"},
	{2, 0, "@object $equality setmetatable({id = $word}, getmetatable(@object))"},
	{1, 0, "rawequal($any, $any)"},
	{1, 0, "next(@dict) == nil"},
	{1, 0, "@dict[#@dict + 1] == nil"},
	{6, risky, "$Any $order $Any"},
	{2, risky, "$Operand $order $Operand"},
}

var anyLeaves = []rule{
	{6, 0, "$int"},
	{3, 0, "nil"},
	{1, 0, "false"},
	{16, 0, "@any"},
	{3, 0, "$operand"},
	{3, 0, "$string"},
	{2, 0, "$bool"},
	{3, 0, "@record.$field"},
	{3, 0, "@dict[$key]"},
	{1, 0, "@list"},
	{1, 0, "@record"},
	{1, 0, "{}"},
	{1, varargs, "(...)"},
	{8, newest, "@rest[$key]"},
	{1, 0, "undefined"},
}

var anyCompounds = []rule{
	{6, 0, "$number"},
	{3, 0, "$string"},
	{4, 0, "$bool"},
	{8, 0, "$any $logic $any"},
	{2, 0, "$Any $logic $Any"},
	{5, 0, "(&values)"},
	{3, 0, "&any"},
	{2, 0, "($multi)"},
	{2, 0, "$record.$field"},
	{2, 0, "$dict[$key]"},
	{1, 0, "$dict[$any]"},
	{2, 0, "$list[$number]"},
	{1, 0, "({$values})[$positive]"},
	{1, 0, "rawget($record, $key)"},
	{1, 0, "tonumber($string)"},
	{1, 0, "$string.len"},
	{1, 0, "function(...) return ... end"},
	{2, 0, "@object .. $Operand"},
	{2, 0, "$short .. $short .. @object .. $short .. $short"},
	{3, risky, "$any.$field"},
	{2, risky, "$any[$key]"},
	{1, risky, "$record.$field.$field"},
	{2, risky, "($any($values))"},
	{1, risky, "($any:len())"},
	{1, risky, "(@record:$field($values))"},
	{2, risky, "$Any .. $short"},
	{2, risky, "$short .. $Any .. $short"},
	{1, risky, "(assert($any, $word))"},
}

// shownValues are printed and never stored.
var shownValues = []rule{
	{6, 0, "$any"},
	{4, 0, "$number"},
	{1, 0, "$string .. $string"},
	{1, 0, "$Operand .. $Operand"},
	{3, 0, "@opaque"},
	{2, risky, "$Any .. $Any"},
}

var thrownValues = []rule{
	{4, 0, "$word"},
	{2, 0, "$word, 0"},
	{2, 0, "$word, 2"},
	{1, puc, "$word, 3"},
	{2, 0, "{$int}"},
	{1, 0, "nil"},
	{1, 0, "false"},
	{2, 0, "$any, 0"},
	{1, puc, "$int"},
	{2, 0, "@opaque, 0"},
}

// keys are never nil or NaN, unless an error is welcome.
var keys = []rule{
	{6, 0, "$digit"},
	{6, 0, "$int"},
	{3, 0, "$string"},
	{2, 0, `"a"`},
	{1, 0, `"1"`},
	{1, 0, "1.5"},
	{1, 0, "$Int / 2"},
	{1, 0, "2 ^ 53"},
	{2, modern, "$wide"},
	{2, modern, "$floatEdge"},
	{1, modern, "$int + 0.0"},
	{1, 0, "true"},
	{1, 0, "false"},
	{1, 0, "@list"},
	{1, risky, "$any"},
	{1, risky, "$number"},
}

// valueLists are lists of one or more expressions, which may have any number of values.
var valueLists = []rule{
	{5, 0, "$any"},
	{3, 0, "$any, $any"},
	{1, 0, "$any, $any, $any"},
	{1, 0, "$int, $any, $int, $any, $int"},
	{4, 0, "$multi"},
	{4, 0, "$any, $multi"},
	{2, 0, "$multi, $any"},
	{1, 0, "$multi, $any, $multi"},
}

var multiLeaves = []rule{
	{1, 0, "$unpack({1, 2})"},
	{1, 0, "$unpack({})"},
	{8, varargs | returns, "..."},
	{1, varargs, "..."},
	{12, 0, "&values"},
	{2, yields, "coroutine.yield($digit)"},
}

var multiCompounds = []rule{
	{10, 0, "&values"},
	{6, varargs | returns, "..."},
	{2, 0, "$unpack($list, 1, $digit)"},
	{1, 0, "$unpack({$values}, 1, 3)"},
	{2, 0, "select($positive, $values)"},
	{1, 0, "select(-1, $any, $values)"},
	{1, 0, "assert($int, $values)"},
	{1, 0, "$string:find($pattern)"},
	{1, 0, "$string:match($pattern)"},
	{1, 0, "$string:byte(1, 3)"},
	{1, 0, "math.modf($Int / 2)"},
	{3, 0, "(function(...) return ... end)($values)"},
	{1, 0, `$load("return...")($values)`},
	{4, yields, "coroutine.yield($values)"},
}

var listLeaves = []rule{{2, 0, "{$digit}"}, {3, 0, "{$digit, $digit, $digit}"}, {1, 0, "{5, 3, 1, 4, 2}"}}

var listCompounds = []rule{
	{4, 0, "{$int, $int}"},
	{2, 0, "{$int, $int, $int, $int}"},
	{1, 0, "{$int, $unpack($list, 1, 1)}"},
	{1, 0, "{[1] = $int, [2] = $int}"},
	{1, 0, "{$int, n = $any, $int}"},
	{1, cheap, `{0, ("ab"):rep(30):byte(1, -1)}`},
}

// Records have their fields in several orders, so that one site sees several shapes.
var recordLeaves = []rule{
	{3, 0, "{x = $digit, y = 0.5, v = $numeral}"},
	{2, 0, "{y = $digit, x = $digit, v = 1}"},
	{1, 0, "{a = $word, v = 2, x = $digit, y = 3}"},
}

var recordCompounds = []rule{
	{3, 0, "{x = $int, y = $number, v = $operand}"},
	{2, 0, "{v = $operand, $field = $any, y = $number, x = $int}"},
	{1, 0, `{["x"] = $int, y = 1, v = 2, [true] = $any, $int}`},
	{1, puc, "{x = $int, y = 1, v = 2, x = $int}"},
	{3, 0, "setmetatable({}, {__index = $record})"},
	{2, 0, "setmetatable({x = $int}, {__index = $record, __newindex = $storeHandler})"},
	{1, 0, "setmetatable({y = 1}, {__index = $record, __newindex = $record})"},
	{2, 0, "setmetatable({$field = $any}, {__index = $intHandler})"},
	{1, 0, "&record"},
}

var dictLeaves = []rule{{3, 0, "{}"}, {1, 0, "{1, 2, 3}"}, {1, 0, `{1, nil, 3, a = "b"}`}}

var dictCompounds = []rule{
	{4, 0, "{$values}"},
	{2, 0, "{a = $any, $values}"},
	{2, 0, "{[$key] = $any}"},
	{1, 0, "{$any, b = $any, [9] = $any, $multi, c = $any}"},
	{2, puc, "{[$key] = $any, $any, [$key] = $any, $values}"},
	{1, cheap | puc | old, "{[51] = 0, [1] = 0, $fifty, [50] = $any, $values}"},
	{1, 0, "setmetatable({$any}, {__index = $dict})"},
	{1, 0, "setmetatable({$any}, {__index = $intHandler, __newindex = $storeHandler})"},
}

var mappingLeaves = []rule{
	{1, 0, "math.abs"},
	{1, 0, "math.floor"},
	{2, 0, "function(n) return n + $digit end"},
	{10, 0, "@mapping"},
	{1, 0, "@object"},
}

var mappingCompounds = []rule{
	{6, 0, "$lambda"},
	{4, 0, "@mapping"},
	{1, 0, "function(...) return (...) end"},
	{1, 0, "setmetatable({}, {__call = function(self, n) return n - 1 end})"},
	{1, 0, "coroutine.wrap(function(n) while true do n = coroutine.yield(n + 1) end end)"},
}
