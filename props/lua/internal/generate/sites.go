package generate

import "slices"

// The engine picks a closure for an operation by the forms of its operands and
// by what is done with the result. A site is one such combination, in a function
// that is called with values of several types.

// A shape is a way to reach a parameter P. U is a local of the enclosing
// function, and G a global.
type shape struct{ setup, use string }

// A form is the shapes that the engine treats alike.
type form []shape

var (
	slotForm     = form{{"", "P"}}
	upvalueForm  = form{{"U = P", "U"}}
	globalForm   = form{{"G = P", "G"}}
	numeralForm  = form{{"", "$digit"}, {"", "2"}, {"", "2"}, {"", "2.0"}, {"", "0.5"}, {"", "$constant"}}
	constantForm = form{{"", "$digit"}, {"", "$numeral"}, {"", "$word"}, {"", `"a"`}, {"", `"$alike"`}, {"", "nil"}, {"", "$boolean"}}
	offsetForm   = form{{"", "(P + 1)"}, {"", "(P - 1)"}, {"", "(P + 1)"}, {"", "(P - 1)"}, {"", "(P + $constant)"}}
	productForm  = form{{"local Pi = 2", "(P * Pi)"}}
	computedForm = form{{"", "(P * 1)"}, {"", "(1 + P)"}}
	memberForm   = form{{"G = housed(P)", "G.x"}}
	upfieldForm  = form{{"U = housed(P)", "U.x"}}
	elementForm  = form{{"local Pt, Pi = lodged(P)", "Pt[Pi]"}}
	cellForm     = form{{"local function set(v) P = v end\nset(P)", "P"}, {"local function get() return P end", "P"}}
	fieldForm    = form{{"local Pt = housed(P)", "Pt.x"}}
	otherForm    = form{
		{"U = housed(P)", "U.x"}, {"local Pt = P and {P}", "Pt[1]"}, {"", "(P or P)"}, {"", "(P or P)"}, {"", "($passing P)"},
		{"local function Pf() print(\"P\") return P end", "Pf()"},
		{"local Pt = setmetatable({}, {__index = function(_, k) print(k) return P end})", "Pt.P"},
	}

	objectForms   = []form{slotForm, upvalueForm, cellForm, globalForm, fieldForm, upfieldForm, memberForm, otherForm}
	tableForms    = []form{slotForm, upvalueForm, cellForm, fieldForm, otherForm}
	numberForms   = []form{slotForm, numeralForm, upvalueForm, fieldForm, elementForm, productForm, otherForm}
	keyForms      = []form{slotForm, numeralForm, offsetForm, computedForm, otherForm}
	argumentForms = []form{slotForm, offsetForm, offsetForm, computedForm, otherForm}
	storedForms   = []form{slotForm, constantForm, computedForm, otherForm}
	everyForm     = append([]form{constantForm, elementForm, offsetForm, computedForm}, objectForms...)
)

// A family is operations on A, B and C, with the forms of each and the arguments
// that they are tried on. An operation with a return is a whole body.
type family struct {
	operations []string
	forms      [][]form
	arguments  []string
	staples    []string // arguments that between them take each way through the operation
}

var (
	numbers = []string{"$digit, $digit", "$int, $int", "$number, $number", "nil, $digit", "$digit, nil", "0 / 0, $digit", "$digit, $numeral", "$whole, $whole", "$real, $real", "$whole, $real", "$real, $whole", "$twins", "$twins", "$neighbours"}
	mixed   = append([]string{
		"$operand, $operand", "$string, $string", "$any, $any", "@object, $operand", "$operand, @object",
		"proxy(), $operand", "$operand, proxy()", "proxy(), proxy()", "proxy(), {}", "{}, proxy()",
		"@object, setmetatable({id = \"o\"}, getmetatable(@object))",
	}, numbers...)
	lookups   = []string{"$list, $digit", "{1, 2, 3}, 2", "$dict, $key", "$record, $key", "$list, $any", "@object, $key", "nil, 1", "{}, nil", "proxy(), $key", "$shadowed, $shadowedKey", "{1, 2, 3}, $real", "$word, $key"}
	callables = []string{"$mapping, $int", "$mapping, $int", "type, $digit", "$operand, $int", "nil, 1", "$mapping, nil", "proxy(), 1", "math.floor, $real", "math.sqrt, $real", "string.len, $word"}
	receivers = []string{
		"{len = function(_, v) return v end}, $int", "setmetatable({}, {__index = {len = type}}), $digit",
		"$word, $digit", "$operand, $int", "nil, 1", "$word, nil",
	}
	storeArguments = []string{ // only tables whose kind a store cannot spoil
		"$newDict, $key, $digit", "$dict, $key, $any", "$dict, $any, $digit", "{1, 2, 3}, 2, $digit", "{1, 2, 3}, $number, nil",
		"@object, $key, $digit", "proxy(), $key, 1", "$shadowed, $shadowedKey, $any", "{1, 2, 3}, $digit, $any", "{}, $digit, $any", "$operand, 1, 1", "nil, 1, 1", "{}, nil, 1",
	}

	numberStaples = []string{"2, 2", "1, 3", "7, -2", "2.0, 2.0", "0.5, 2.5", "3.5, 1.5", "2, 0.5", "2.5, 2", "$twins", "$neighbours", "$unfit, 2", "2, $unfit", "nil, 0.5", "1.5, nil", "3, 0"}
	lookupStaples = []string{
		"{4, false, 6}, 1", "{4, false, 6}, 2", "{4, 5}, 3", "{4, 5, 6}, 2.0", "{4, 5, [1.5] = 7, [2.5] = 8}, 1.5", "{x = 4}, \"x\"", "$unfit, 1", "{4}, $unfit", "$shadowed, $shadowedKey",
		"setmetatable({nil, nil, nil, nil, nil, nil, nil, nil, 9}, {__index = {1, 2, 3, 4}}), 2", "nil, 1",
	}
	storeStaples = []string{"{4, 5, 6}, 2, 9", "{4, 5, 6}, 2, nil", "{4}, 2, 9", "{4, 5, 6}, 2.0, 0.5", "{4, nil, 6}, 2, 9", "$unfit, 1, 1", "{4}, $unfit, 1", "$shadowed, $shadowedKey, 9",
		"setmetatable({nil, nil, nil, nil, nil, nil, nil, nil, 9}, {__newindex = {}}), 2, 9", "{4, 5, 6}, 3, nil", "{4}, 0 / 0, 9", "{4, 5, 6}, 4, nil", "{4, 5}, 1, nil", "{4, nil, nil, 7}, 3, nil"}
	fieldStaples = []string{"{x = 4, 5}, {1}, 9", "{x = 5}, {}, 8", "$cleared, {}, 7", "{x = false, a = 1}, {}, nil", "{a = 1, 2, 3}, {1, 2}, 0.5", "$unfit, {}, 1", "\"ab\", {}, 1", "setmetatable({}, {__index = {x = 4}, __newindex = {}}), {}, 9"}
	callStaples  = []string{
		"function() return 1, 2 end, 1", "function(a) return a end, 2", "function(a, b) return b, a end, 0.5", "function(a, b, c) return c end, 3",
		"function(...) return ... end, $unfit", "$spacious, 1", "rawequal, 1", "math.abs, -2", "$unfit, 1",
		"function(...) return ... end, 0.5", "function(...) return ... end, 2", "pcall, 1", "nil, 1", "setmetatable({}, {__call = function(_, ...) return ... end}), 1",
	}
	methodStaples = []string{
		"{len = function(s) return 1, 2 end}, 1", "{len = function(s, a) return a end}, 2", "{len = function(s, a, b) return b, a end}, 0.5",
		"setmetatable({}, {__index = {len = function(s, ...) return ... end}}), $unfit", "{len = $spacious}, 1", "{len = rawequal}, 1", "\"ab\", 1", "{len = $unfit}, 1", "$unfit, 1",
		"{1, y = 0, len = function(s, ...) return ... end}, 0.5", "{len = pcall}, 1",
	}

	arithmeticFamily = family{
		[]string{"A + B", "A + B", "A + B", "A - B", "A - B", "A - B", "A * B", "A * B", "A * B", "A / B", "A % B", "A $integral B", "A $integral B", "A < B", "A <= B", "A > B", "A >= B"},
		[][]form{numberForms, numberForms}, slices.Concat(mixed, numbers), numberStaples,
	}
	callFamily  = family{[]string{"A()", "A(B)", "A(B)", "A(B)", "A(B, B)", "A(Pb, B)", "A(select(1, B))"}, [][]form{objectForms, argumentForms}, callables, callStaples}
	indexFamily = family{[]string{"A[B]"}, [][]form{tableForms, keyForms}, lookups, lookupStaples}
	storeFamily = family{[]string{"do A[B] = C end\ndump(Pa)\nreturn A[B]"}, [][]form{tableForms, keyForms, storedForms}, storeArguments, storeStaples}

	families = []family{
		arithmeticFamily, arithmeticFamily, arithmeticFamily, arithmeticFamily, arithmeticFamily,
		arithmeticFamily, arithmeticFamily, arithmeticFamily, indexFamily, indexFamily, storeFamily, storeFamily, callFamily, callFamily,
		{[]string{
			"A ^ B", "A == B", "A ~= B", "A == B", "A < B", "A >= B", "A .. B", "A and B", "A or B", "not A", "-A", "A",
			"A $arithmetic B $arithmetic A", "not (A $order B)", "$unary (A)", "A $integral B $integral A", "A .. B .. A .. 1", "A % 2 == 0",
		}, [][]form{everyForm, everyForm}, mixed, numberStaples},
		{
			[]string{"A == B", "A ~= B"}, [][]form{{slotForm, upvalueForm, fieldForm, otherForm}, {slotForm, constantForm, constantForm, numeralForm, otherForm}}, mixed,
			[]string{"2, 2", "2.0, 3", "1, 1.0", "0.5, 0.5", `("A"):lower(), "a"`, `"b", "a"`, `"ab", "ab"`, `"$alike", "$alike"`, "nil, false", "true, true", "false, nil", "{}, {}", "proxy(), proxy()", "proxy(), io.stdout", "nil, nil", "false, false"},
		},
		{[]string{"A.x", "A.x", "A.$field"}, [][]form{objectForms}, append([]string{"$record", "$record"}, lookups...), fieldStaples},
		{[]string{"A:len()", "A:len(B)", "A:len(B)", "A:len(B, B)", "A:len(Pb, B)", "A:len(select(1, B))"}, [][]form{{slotForm, fieldForm, otherForm}, argumentForms}, receivers, methodStaples},
		{
			[]string{
				"do A.x = C end\ndump(Pa)\nreturn A.x", "do A.a = C end\nreturn A.a", "#A",
				"do A[#A + 1] = C end\ndump(Pa)\nreturn A[#A]", "do A[#B + 1] = C end\ndump(Pa)\nreturn A[1], A[2]",
				"do A.x = C end\nreturn rawget(Pa, \"x\"), A.x", "do A[#A $arithmetic $shadowedKey] = C end\ndump(Pa)\nreturn 0",
			},
			[][]form{objectForms, {slotForm}, storedForms},
			[]string{"{}, {1}, $digit", "{x = 1, 2}, \"\", $any", "{a = 1}, 0, nil", "setmetatable({}, {__newindex = error}), 0, 1", "nil, 0, 1", "proxy(), proxy(), 1", "{1, 2}, {1}, $any"}, fieldStaples,
		},
	}
)

var conditionUses = []string{"if E then return 1 end\nreturn 0", "if not (E) then return 1 else return 0 end", "while E do return 1 end"}

// uses do something with the result E, and show it.
var uses = []string{
	"return E", "return E", "return E", "return E, 1", "print(E)",
	"local r = E\nreturn r",
	"local r\nr = E\nreturn r",
	"Pa = E\nreturn Pa",
	"local r = E\nreturn (function() return r end)()",
	"local r\nlocal function get() return r end\nr = E\nreturn get()",
	"Ua = E\nreturn Ua",
	"Ga = E\nreturn Ga",
	"local r = {}\nr.x = E\nreturn r.x",
	"local r, i = {0}, 1\nr[i] = E\nreturn r[1]",
	"return ({E})[1]",
	"return ({x = E}).x",
	"return (E) * 2",
	"return 1 - (E)",
	"return (function(v) return v end)(E)",
	"if E then return 1 end\nreturn 0",
	"if not (E) then return 1 else return 0 end",
	"return (E) + (E)",
	"local r = {1, 2}\nreturn r[E]",
	"local r = {}\nr[#r + 1] = E\ndump(r)",
	"local r, s = E, Pb\nr, s = s, r\nreturn r, s",
	"local r = {x = 1}\nr.x = r.x + (E)\nreturn r.x",
	"for i = 1, E do return i end",
	"local n = 0\nrepeat n = n + 1 until n > 2 or (E)\nreturn n",
}
