package generate

import (
	"slices"
	"strconv"
	"strings"
)

// signatures give each function of the library the phrases of its arguments. A
// call may stop before one with a ?. The argument "fitted" is as many as suit
// the one before it. A function whose name starts with ! has tables to show:
// its results, and its first argument afterwards. One with ~ is shown to 12
// digits, since C libraries differ in the last.
var signatures = []rule{
	{3, 0, "string.byte str position? position?"},
	{2, 0, "string.char code? code? code?"},
	{12, 0, "string.find subject fitted position?"},
	{3, 0, "string.find str bytes position plain"},
	{12, 0, "string.match subject fitted position?"},
	{16, 0, "string.gsub subject fitted replacement count?"},
	{20, 0, "string.format format fitted"},
	{1, 0, "string.len str"},
	{1, 0, "string.lower str"},
	{1, 0, "string.upper str"},
	{1, 0, "string.reverse str"},
	{2, 0, "string.rep str count"},
	{2, modern, "string.rep str count str"},
	{4, 0, "string.sub str position position?"},
	{10, modern, "string.pack packing fitted"},
	{2, modern, "string.packsize packing"},
	{4, modern, "string.unpack packing binary position?"},

	{2, modern, "utf8.char codePoint? codePoint? codePoint?"},
	{3, modern, "utf8.codepoint utf position? position? plain?"},
	{3, modern, "utf8.len utf position? position? plain?"},
	{4, modern, "utf8.offset utf small position?"},

	{5, 0, "!table.concat strings separator? small? small?"},
	{2, 0, "!table.insert items value"},
	{3, 0, "!table.insert items inside value"},
	{3, 0, "!table.remove items inside?"},
	{3, 0, "!table.sort sortable comparison?"},
	{3, old, "!unpack items small? small?"},
	{1, old, "!table.maxn anyTable"},
	{1, old | puc, "!table.getn items"},
	{1, old | puc, "!table.setn items small"},
	{1, old | puc, "!table.foreachi items visitor"},
	{1, old | puc, "!table.foreach single visitor"},
	{3, modern, "!table.unpack items small? small?"},
	{1, modern, "!table.pack value? value? value?"},
	{4, modern, "!table.move items small small small items?"},
	{1, newest, "!table.create count count?"},

	{12, 0, "math.$ofOne real"},
	{3, 0, "~math.$ofAngle angle"},
	{5, 0, "~math.$inexact real"},
	{1, 0, "~math.$ofAngle real"},
	{3, 0, "math.fmod real real"},
	{2, 0, "math.max ordered ordered? ordered?"},
	{2, 0, "math.min ordered ordered? ordered?"},
	{3, old, "~math.$oldOfOne real"},
	{2, old, "~math.$oldOfTwo real real"},
	{1, old, "math.ldexp real small"},
	{1, old | puc, "math.mod real real"},
	{2, modern, "~math.log real base"},
	{1, modern, "~math.atan real real"},
	{2, modern, "math.tointeger real"},
	{1, modern, "math.type value"},
	{1, modern, "math.ult whole whole"},
	{1, modern | puc, "~math.$oldOfOne real"},
	{1, modern | puc, "math.ldexp real small"},

	{6, 0, "tonumber numberText"},
	{1, 0, "tonumber value"},
	{3, 0, "tonumber digits radix"},
	{3, 0, "tostring finite"},
	{2, 0, "tostring printable"},
	{1, 0, "type value"},
	{3, 0, "select selector value? value? value?"},
	{1, 0, "assert value str? value?"},
	{2, 0, "error value level?"},
	{1, 0, "pcall value value?"},
	{1, 0, "rawequal value value"},
	{1, 0, "!rawget anyTable value"},
	{1, puc, "rawget value anyTable"},
	{1, 0, "!rawset anyTable value value"},
	{1, modern, "rawlen measured"},
	{1, 0, "!next single"},
	{1, 0, "!next single onlyKey"},
	{1, 0, "!getmetatable guarded"},
	{1, 0, "!setmetatable guarded optionalTable"},
	{1, 0, "pairs anyTable"},
	{1, 0, "ipairs anyTable"},
	{1, old | puc, "newproxy plain?"},
	{1, 0, "coroutine.$ofCoroutine someCoroutine"},
	{1, puc, "coroutine.$ofFunction visitor"},
	{1, modern, "coroutine.close someCoroutine"},
	{4, 0, "$load source chunkName?"},
	{1, modern, "load source chunkName loadMode"},

	{3, 0, "os.date dateFormat time"},
	{1, 0, "!os.date dateTable time"},
	{3, 0, "!os.time date"},
	{1, 0, "os.difftime time time"},
	{1, puc, "os.setlocale locale? category?"},
	{1, host, "os.getenv variable"},
	{1, host, "io.type value"},
	{1, host | modern, "package.searchpath moduleName searchPath mark? mark?"},
	{1, puc | host, "debug.$ofUpvalue dumped small value?"},
	{1, puc | host | modern, "debug.setuservalue anyType value small?"},
	{1, puc | host | modern, "debug.getuservalue anyType small?"},
	{1, puc | host, "debug.getmetatable guarded"},
	{1, puc | host | modern, "debug.gethook someCoroutine"},
	{1, puc | modern, "warn remark remark?"},
	{1, puc | old, "!package.seeall guarded"},
	{1, puc | modern, "coroutine.isyieldable someCoroutine?"},
	{1, puc, "xpcall visitor visitor value?"},
	{1, puc, "string.gmatch str bytes"},
	{3, puc, "tonumber signedDigits radix"},
	{1, puc, "!rawset anyTable real value"},
}

// A libraryFunction is one of the signatures, read.
type libraryFunction struct {
	name               string
	phrases            []string
	hasTables, inexact bool
}

func (g *generator) libraryFunction() (f libraryFunction) {
	words := strings.Fields(g.choose(signatures))
	f.name, f.hasTables = strings.CutPrefix(words[0], "!")
	f.name, f.inexact = strings.CutPrefix(f.name, "~")
	f.name, f.phrases = g.fill(f.name), words[1:]
	return f
}

// argumentsOf draws those of one call. For the C interpreter, some are wrong.
func (g *generator) argumentsOf(f libraryFunction) []string {
	args := g.arguments(f.phrases)
	if !g.has(puc) || !g.oneIn(4) || f.name == "os.date" || f.name == "os.time" { // without a time they read the clock
		return args
	}
	spoiled := g.spoiled(slices.Clone(args))
	if f.name == "string.format" && strings.Contains(args[0], "s") && strings.Contains(commas(spoiled), "{}") { // a padded address cannot be masked
		return args
	}
	return spoiled
}

// librarySweep calls one function many times from one site, which costs far less than as many sites.
func (g *generator) librarySweep() string {
	f := g.libraryFunction()
	use := pick(g, "return E", "local r = E return r", "local a, b, c = E return a, b, c")
	call := "pcall(call, ...)"
	switch {
	case f.inexact:
		call = "print(rounded(" + call + "))"
	case f.hasTables:
		call = "dump(" + call + ") dump((...))"
	default:
		call = "print(" + call + ")"
	}
	lines := []string{"local function call(...) " + strings.Replace(use, "E", f.name+"(...)", 1) + " end", "local function try(...) " + call + " end"}
	for range 4 * len(f.phrases) * (1 + g.below(2)) {
		lines = append(lines, "try("+commas(g.argumentsOf(f))+")")
	}
	return "do" + indented(lines...) + "end"
}

// libraryCall calls a function of the library, in one of the ways that an implementation may tell apart.
func (g *generator) libraryCall() string {
	f := g.libraryFunction()
	name, args := f.name, g.argumentsOf(f)
	if f.inexact {
		return "print(rounded(" + g.protectedCall(name, args) + "))"
	}
	if !f.hasTables || len(args) == 0 {
		return "print(" + g.protectedCall(name, args) + ")"
	}
	first, subject := args[0], "t"
	if g.has(modern) && strings.HasPrefix(name, "table.") && first[0] == '{' && g.oneIn(4) {
		subject = "veiled(t)"
	}
	args[0] = subject
	return "do" + indented("local t = "+first, "dump("+g.protectedCall(name, args)+")", "dump(t)") + "end"
}

func (g *generator) arguments(phrases []string) (args []string) {
	for _, name := range phrases {
		name, optional := strings.CutSuffix(name, "?")
		switch {
		case optional && g.oneIn(3):
			return args
		case name == "fitted":
			args = append(args, g.fitted...)
		default:
			args = append(args, g.expand(name))
		}
	}
	return args
}

// spoiled drops the last arguments, adds one, or makes one of the wrong type.
func (g *generator) spoiled(args []string) []string {
	at := g.below(len(args) + 1)
	switch {
	case at == len(args):
		return append(args, g.expand("odd"))
	case g.oneIn(4):
		return args[:at]
	}
	args[at] = g.expand("odd")
	return args
}

func (g *generator) protectedCall(name string, args []string) string {
	params := make([]string, len(args))
	for i := range params {
		params[i] = "a" + strconv.Itoa(i+1)
	}
	call := name + "(" + commas(params) + ")"
	if method, ok := strings.CutPrefix(name, "string."); ok && len(args) > 0 && g.oneIn(3) && args[0][0] == '"' {
		call = "a1:" + method + "(" + commas(params[1:]) + ")"
	}
	body := "return " + call
	switch g.below(6) {
	case 0:
		return "pcall(" + commas(append([]string{name}, args...)) + ")"
	case 1:
		return "pcall(function() return " + name + "(" + commas(args) + ") end)"
	case 2:
		body = "local r = " + call + " return r"
	case 3:
		body = "return 0, " + call
	case 4:
		body = "local r, s = " + call + " return r, s"
	}
	return "pcall(" + commas(append([]string{"function(" + commas(params) + ") " + body + " end"}, args...)) + ")"
}

const boundedLoop = `print(pcall(function(...)
  local n, a, b, c = 0, ...
  for i = a, b, c do
    print(i)
    n = n + 1
    if n > 2 then break end
  end
end, $bound, $bound, $bound))`

// libraryStatements are calls, and the uses that take more than one.
var libraryStatements = []rule{
	{120, 0, "$libraryCall"},
	{120, host | puc, "$librarySweep"},
	{10, 0, "print(pcall(function() for a, b, c in string.gmatch($subject, $fitted) do print(a, b, c) end end))"},
	{3, modern, "print(pcall(function() for a, b in string.gmatch($subject, $fitted, $position) do print(a, b) end end))"},
	{8, modern, "do\n  local format = $packing\n  print(pcall(function(...) return string.unpack(format, string.pack(format, ...)) end, $fitted))\nend"},
	{2, modern, "print(pcall(function() for p, c in utf8.codes(\"$rune$rune\\u{d800}$rune\\xff\", $plain) do print(p, c) end end))"},
	{2, modern | mended, "print(pcall(function() for p, c in utf8.codes($utf, $plain) do print(p, c) end end))"}, // 5.4.4 skips stray continuation bytes
	{1, modern, "print(($utf):gsub(utf8.charpattern, \"<%0>\"))"},
	{6, 0, "print(pcall(function(a, b) return a $arithmetic b end, $numberText, $finite))"},
	{2, 0, "print(pcall(function(a, b) return b $integral a, -a end, $numberText, $finite))"},
	{8, 0, "print(pcall(function(a, b) return a $arithmetic b, a $order b, a == b, a $integral b end, $real, $real))"},
	{3, 0, "print(pcall(function(a, b) return a < b, a <= b, a == b, math.max(a, b), math.min(a, b), ({[a] = 1})[b] end, $neighbours))"},
	{2, 0, "print($Finite .. \"\", tostring($str) $order tostring($str))"},
	{3, puc, "do\n  math.randomseed($small)\n  print(pcall(math.random))\n  print(pcall(math.random, $count))\n  print(pcall(math.random, $small, $small))\nend"},
	{1, puc | modern, "do\n  print(math.randomseed($whole, $whole))\n  print(math.random(0), pcall(math.random, $whole, $whole))\nend"},
	{1, puc, "print(pcall(math.random, $odd, $odd, 1))"},
	{2, 0, "do\n  local pieces, i = {\"ret\", \"urn \", \"1\", $piece, \"2\"}, 0\n  local f, message = load(function() i = i + 1 return pieces[i] end, $chunkName)\n  print(f and f(), message)\nend"},
	{1, puc, "print(pcall(load, function() error($value) end))"},
	{2, puc, "print(pcall(function() return type(string.dump($anyType)) end))"},
	{2, puc | modern | mended, "do\n  local step, s = utf8.codes(\"$rune$rune$rune\")\n  for i = -1, #s + 1 do print(pcall(step, s, i)) end\n  print(pcall(step, s, $odd))\nend"},
	{2, puc, "print(pcall($load(\"local a = 1\\nerror('x')\", $chunkName)))"},
	{2, 0, "print(pcall(function() return $load(string.dump($dumped))($digit) end))"},
	{1, puc | modern, "print(pcall(function() return load(string.dump($dumped, $plain), $chunkName, $loadMode)($digit) end))"},
	{1, old, "print(pcall(function() local t = {} return getfenv(setfenv(function() end, t)) == t, getfenv($level) == t end))"},
	{1, old | puc, "print(pcall(function() local print, t = print, {x = $digit} setfenv(1, t) print(x) y = 1 return t.y end))"},
	{1, old | puc, "print(pcall(setfenv, $unchangeable, $optionalTable))"},
	{1, puc, "print(xpcall(function() error($value) end, $visitor))"},
	{1, puc, "print(pcall(xpcall, $value, $visitor, $value))"},
	{3, puc, "do\n  local t, n = $sortable, 0\n  print(pcall(table.sort, t, function(a, b) n = n + 1 print(a, b) return $disorder end))\n  dump(t)\nend"},
	{2, puc, "print(pcall(print, 1, $printable, $finite))"},
	{1, puc | host, "do\n  local names = {}\n  for name in pairs($library) do names[#names + 1] = name end\n  table.sort(names)\n  print(table.concat(names, \",\"), package.config)\nend"},
	{8, modern | puc, boundedLoop},
	{8, old | puc | host, boundedLoop}, // lua5.1 rounds its start, as the manual's while does not
	{1, 0, "print(math.pi, math.huge, -math.huge, _VERSION, type(os.clock()), type(os.time()))"},
	{2, 0, "do\n  local t, u, k = {$alike = 1}, {}, \"$alike\"\n  u.$alike = 2 t[k] = 3 u.$alike = 4\n  print(t.$alike, u[k], k == \"$alike\", k ~= (\"$alike\"):sub(1), rawequal(k, \"$alike\"))\n  dump(t, u)\nend"},
	{14, 0, "$collecting"},
	{20, host | puc, "$collecting"},
	{10, puc, "$crossing"},
	{8, puc | modern, closedCoroutine},
	{8, host | puc, "$reordering"},
	{8, host | puc, "$sized"},
	{6, host | puc, "$changing"},
	{4, newest, "print(pcall(function(k, ...t) $onRest end, $small, 1, 2))"},
	{5, puc, "$tuning"},
	{28, host, "$fileUse"},
	{12, host, "$moduleUse"},
	{56, host | puc, "$debugUse"},
	{36, puc, "$extreme"},
	{2, puc, "do\n  local text, at = $source, 0\n  local f, message = load(function() at = at + 1 return text:sub(at, at) end, $chunkName)\n  print(type(f), message)\nend"},
	{2, puc, "print(pcall(function(t, k) for i, v in $iterator, t, k do print(i, v) if v == 2 then t[k or 1] = nil end end end, {1, 2, 3}, $control))"},
	{2, puc, "print(pcall(function(t) local f = coroutine.wrap(function() return pcall($coroutineAction, t) end) return f() end, coroutine.running()))"},
	{1, puc | modern, "print(pcall(coroutine.yield))"},
	{2, puc, "print(pcall(function() local f = coroutine.wrap(function() error($value, $level) end) local r = f() end))"},
	{1, modern, "do\n  local k <const>, s <const> = 0, $word\n  print(load(string.dump(function() return s end))())\nend"},
}
