package generate

import (
	"strconv"
	"strings"

	"denote/denote/style"
	"denote/props/quick"
	"denote/syntax/lua"
)

// A Promise is a program for a sandbox, and how the documentation says that it ends.
// Its input is a text of 1.5 MB. Under a limit on steps, its arguments are that text and a list of 6,000 zeros.
// Unless it is Sealed it has the files m.lua, a/init.lua and long, which is the text again.
// It must never have 200 of them open.
type Promise struct {
	Source string
	Limits style.Limits
	Sealed bool
	Line   int            // if not 0, the traceback of its limit has a call on this line
	Ends   style.Resource // the limit that it reaches before it prints "survived", or "" if it ends normally
}

// Promised draws a Promise.
func Promised(t *quick.Source, v lua.Version) (p Promise) {
	g := newGenerator(t, Dialect{Version: v})
	const memory = 256 << 10
	switch quick.Weighted(t, 7, 6, 4, 4) {
	case 0:
		p.Source = g.expand("promise")
		if g.oneIn(12) {
			p.Source, p.Sealed = g.expand("sealed"), true
		}
	case 1:
		p.Limits.MaxSteps, p.Ends = 200, style.Steps
		p.Source, p.Line = "local s, t = ... "+g.sheltered("$labour"), workLine
	case 2:
		p.Limits.MaxMemory, p.Ends = memory, style.Memory
		p.Source, p.Line = g.sheltered("$greed"), workLine
	case 3:
		thing := hoards[g.below(len(hoards))]
		count, slot := 5*memory/2/thing.bytes, "i"
		switch p.Limits.MaxMemory = memory; g.below(4) {
		case 0:
			count /= 7
		case 1:
			slot = "1"
		default:
			p.Ends = style.Memory
		}
		p.Source = g.fill("local all = {}\nfor i = 1, " + strconv.Itoa(count) + " do all[" + slot + "] = " + thing.template + " end\nfor i = 1, $positive * 3 do collectgarbage() end\nprint(\"survived\")")
	}
	whole := g.withHelpers(p.Source + "\n")
	if strings.Contains(p.Source, "finalised(") || strings.Contains(p.Source, "wrap(f)") { // a collection or a coroutine's start has no line
		p.Line = 0
	} else if p.Line > 0 {
		p.Line += strings.Count(whole, "\n") - strings.Count(p.Source, "\n") - 1
	}
	p.Source = whole
	return p
}

// sheltered puts work where a program might hope to catch its error, or to hear of it.
func (g *generator) sheltered(work string) string {
	return "local function work()\n" + strings.ReplaceAll(g.fill(work), "\n", " ") + "\nend\n" + g.fill("$shelter\nprint(\"survived\")")
}

const workLine = 2

func promisePhrases() map[string]phrase {
	return map[string]phrase{
		"shelter": {leaves: []rule{
			{3, 0, "work()"}, {2, 0, "pcall(work)"}, {1, 0, `xpcall(work, function() print("survived") end)`}, {1, 0, "xpcall(error, work)"},
			{1, 0, "coroutine.resume(coroutine.create(work))"}, {1, 0, "pcall(coroutine.wrap(work))"}, {1, 0, "pcall(load, work)"},
			{1, 0, "pcall(table.sort, {1, 2}, work)"}, {1, 0, "pcall(function() return setmetatable({}, {__index = work}).x end)"},
			{1, 0, "do (function() finalised(work) end)() pcall(collectgarbage) end"}, {1, 0, "package.preload.p = work pcall(require, \"p\")"},
			{1, modern, `pcall(function() local c <close> = closer("survived") work() end)`},
			{1, modern, "pcall(function() local c <close> = setmetatable({}, {__close = work}) error() end)"},
		}},
		"labour":    {leaves: labours},
		"greed":     {leaves: greeds},
		"recursing": {leaves: recursions},
		"spreading": lines("return (f(n + 1, ...))", "return (coroutine.wrap(f)(n + 1, ...))", "return (f(n + 1, coroutine.wrap(function(...) coroutine.yield(...) end)(...)))",
			"pcall(f, n + 1, ...)", "return (setmetatable({}, {__call = function(_, ...) return f(...) end})(n + 1, ...))", "return (f(n + 1, $unpack({}, 1, select(\"#\", ...))))"),
		"promise": {leaves: promises},
		"sealed": lines(`assert(not (io.open or io.popen or io.tmpfile or dofile or loadfile or debug or os.execute or os.getenv or os.remove or os.rename or os.tmpname))`,
			`assert(select(2, pcall(io.lines, "m.lua")):find("sandbox") and not pcall(require, "m") and package.path == "" and os.time() > 1e9 and os.clock() > 0)`),
		"operandOfBit": words("0 1 -1 5 255 0x7fffffff 0x80000000 0xffffffff 0x12345678 -0x789abcd 2^32+3 2^40+7"),
		"opening":      lines(`assert(io.open("m.lua"))`, `io.lines("m.lua")`, `io.input("m.lua")`, `assert(io.open("m.lua")):close()`, `assert(loadfile("m.lua"))`),
		"aside":        lines(`x = '%s' `, `x = \"'%s\" `, `x = '\\'%s\\\\' `, `x = [[%s]] `, `x = [=[]]%s]=] `, `--%s\n`, `--[[\n%s]] `, `--[=[]]%s]=] `, `--[%s\r`),
		"ofBulk":       words("upper reverse"),
		"searching":    words("find match"),
		"fruitless":    words("%d [z] (.)z z."),
		"everything":   words(`"*a" "*l" 2^21`),
		"bulky":        lines("s", "{x = s}", "function() return s end"),
	}
}

// labours take more than 200 steps, in one call of the library if not in a loop.
var labours = []rule{
	{3, 0, "$endless"},
	{1, 0, "work()"},
	{1, 0, "return work()"},
	{3, 0, "local r = s:$ofBulk()"},
	{1, 0, "local r = s .. $digit"},
	{1, 0, "local r = s:sub($positive + 1, -9)"},
	{1, 0, "local r = (\"x\"):rep(#s)"},
	{1, 0, "local r = s:find(\"z\", 1, true)"},
	{2, 0, "local r = s:$searching(\"$fruitless\")"},
	{1, 0, "for _ in s:gmatch(\"$fruitless\") do end"},
	{1, 0, "s:gsub(\"$fruitless\", \"\")"},
	{1, 0, "s:gsub(\"^.\", \"x\")"},
	{1, 0, "s:sub(1, 4000):find(\".\" .. s:sub(1, 900) .. \"%d\")"},
	{1, 0, "(\"a\"):rep(40):find((\"a*\"):rep(9) .. \"b\")"},
	{1, 0, "local r = (\"%s\"):format(s)"},
	{1, 0, "local r = table.concat({s, 1})"},
	{1, 0, "local r = table.concat(t)"},
	{1, 0, "table.sort(t)"},
	{1, 0, "table.sort(t, rawequal)"},
	{1, 0, "$unpack(t)"},
	{1, 0, "tonumber(s)"},
	{1, 0, "for i = 1, 12 do local r = {$fifty, $fifty, $fifty, $fifty, $fifty, $fifty, $fifty, $fifty} end"},
	{1, 0, "$load(s)"},
	{1, 0, "load(os.clock)"},
	{1, 0, "pcall(error, s)"},
	{1, 0, "print(s)"},
	{1, 0, "io.write(s)"},
	{1, 0, "io.read($everything)"},
	{1, 0, "io.open(\"long\"):read($everything)"},
	{1, 0, "loadfile(\"long\")"},
	{1, 0, "os.date(s)"},
	{1, 0, "collectgarbage()"},
	{1, old, "table.foreachi(t, math.randomseed)"},
	{1, old, "table.foreach(t, math.randomseed)"},
	{1, modern, "table.move(t, 1, #t, 1, {})"},
	{1, modern, "table.move({}, 1, 1 << 40, 2)"},
	{1, modern, "table.concat(setmetatable({}, {__index = type}), \"\", 1, 1 << 40)"},
	{1, modern, "utf8.len(s)"},
	{1, modern, "utf8.offset(s, #s)"},
	{1, modern, "string.pack(\"s4\", s)"},
	{1, modern, "string.unpack(\"c\" .. #s - 1, s)"},
	{1, modern, "package.searchpath(\"x\", (\";\"):rep(999))"},
	{1, modern, "warn(\"\\64on\") warn(s)"},
}

// greeds need more than 256 KB.
var greeds = []rule{
	{10, 0, "local function f(n, ...) if n > 9000 then print(\"survived\") end $recursing end f(1, $unpack({}, 1, $size))"},
	{5, 0, "local function f(n, ...) if n > 40 then print(\"survived\") end $spreading end f(1, $unpack({}, 1, 500 + $bigSize % 3000))"},
	{1, 0, "local s = \"x\" while true do s = s .. s end"},
	{1, 0, "local s, t = \"x\", setmetatable({}, {__index = function() return 1 end}) while true do s = s .. t.x .. s end"},
	{1, 0, "(\"x\"):rep(2 ^ 19)"},
	{1, 0, "local s = (\"x\"):rep(999) s:gsub(\".\", $bulky)"},
	{1, 0, "local s = (\"x\"):rep(99999) string.format(\"%s%s%q%s\", s, s, s, s)"},
	{1, 0, "local s = (\"x\"):rep(99999) table.concat({1, 2, 3, 4, 5}, s)"},
	{1, 0, "local s = (\"x\"):rep(150000) local r = s:$ofBulk()"},
	{1, 0, "$load((\"x=1 \"):rep(9999))"},
	{1, 0, "$load((\"x='\\\\n'--[[c]]y=[=[ ]=]--d\\n\"):rep(1500))"},
	{1, 0, "load(function() return (\" \"):rep(9999) end)"},
	{1, 0, "local function keep(s) finalised(function() keep(s) end) end for i = 1, 1e4 do keep((\"x\"):rep(999) .. i) end"},
	{1, 0, "io.read($everything)"},
	{1, 0, "for line in io.lines(\"long\") do end"},
	{1, 0, "dofile(\"long\")"},
	{1, 0, "local t = {} for i = 1, 1e9 do t[$someKey] = i end"},
	{1, modern, "table.move(setmetatable({}, {__index = type}), 1, 1 << 40, 1, {})"},
	{1, modern, "string.pack(\"c999999\", \"\")"},
	{1, newest, "table.create($digit * 99999, 99999)"},
}

// recursions are bodies of f that call it without end.
var recursions = []rule{
	{2, 0, "return 1 + f(n + 1)"},
	{1, 0, "return 1 + f(n + 1, ...)"},
	{1, 0, "local function g(n) return f(n + 1) end return (g(n))"},
	{1, 0, "local o = {f = function(_, n) return (f(n)) end} return (o:f(n + 1))"},
	{1, 0, "return (setmetatable({}, {__call = function(_, n) return (f(n + 1)) end})(n))"},
	{1, 0, "local r = {select(1, 0, ...)} return (f(select(\"#\", n, ...) + n))"},
	{1, 0, "local function g(n) local a, b, c, d, e, g, h, i = f(n + 1) return a end local function h(n) return g(n) end return (h(n))"},
	{1, 0, "local a = n .. \"\" return (f(a + 1 + (a + 0) * (a - a)))"},
}

// hoards are things to keep many of, with about the bytes that each takes.
var hoards = []struct {
	bytes    int
	template string
}{
	{1000, `("x"):rep(999) .. i`},
	{1000, `{[("x"):rep(999) .. i] = 1}`},
	{1200, `setmetatable({("x"):rep(999) .. i}, {__mode = $mode})`},
	{1200, `setmetatable({[("x"):rep(999) .. i] = all}, {__mode = $mode})`},
	{1100, `(function(s) return function() return s end end)(("x"):rep(999) .. i)`},
	{1100, `(("x"):rep(999) .. i):gmatch(".")`},
	{50, `("x"):rep(24) .. i`},
	{64, "{}"},
	{50, "function() return all end"},
	{580, "{$unpack({}, 1, 32)}"},
	{200, "{a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, h = 8}"},
	{1400, "(function(t) for k = 1, 24 do t[k + 0.5] = k end return t end)({})"},
	{600, "coroutine.create(function() end)"},
	{9000, "(function(co) co(60) return co end)(coroutine.wrap(function(n) local function f(n) local a, b, c, d return n > 0 and 1 + f(n - 1) or coroutine.yield() end f(n) end))"},
	{900, `$load("return " .. i)`},
	{9000, `$load(("x = y "):rep(50))`},
	{10000, `$load(("$aside"):format("a") .. ("x = y "):rep(50))`},
	{9000, `$load(("$aside"):format(("a "):rep(3000)))`},
	{10000, `$load("--" .. ("x"):rep(9999), "=")`},
	{10000, `$load("", ("x"):rep(9999) .. i)`},
	{30000, `(function(f) f() return f end)($load(("x = y "):rep(50)))`},
}

// promises assert what is documented of denote and is not so of the C interpreters.
var promises = []rule{
	{1, 0, `local deepest = 0
local function f(n, ...) deepest = n $recursing end
local ok, message = xpcall(function() return f(1) end, function(m) return tostring(m) .. (function(n) return n end)(1) end)
assert(not ok and message:find("^program.lua:2: stack overflow1"), message)
assert(deepest > 99990 and deepest < 200000, deepest)`},
	{5, 0, `local deepest = 0
local function f(n) deepest = deepest + 1 $nesting end
assert(not pcall(f) and deepest > 90 and deepest <= 201, deepest)`},
	{2, old, `local function f(n) return n == 0 and setmetatable({}, {__index = type}).x or select(2, pcall(f, n - 1)) end
assert(f(150 + $bigSize % 999) == "table")
local function g(n) return n == 0 and pcall(type, 1) or setmetatable({}, {__index = function() return g(n - 1) end}).x end
assert(g(150 + $size))`},
	{1, modern, `local closed = 0
local function f() local c <close> = setmetatable({}, {__close = function() closed = closed + 1 end}) local function g() return 1 + g() end g() end
assert(select(2, pcall(f)):find("stack overflow") and closed == 1)`},
	{16, 0, `local text, at = string.dump(function(a) return print, a end, $boolean), $size * $positive
local f, message = $load(text:sub(1, at % (#text - 1) + 1), "=name")
assert(not f and (message:find("^name: unexpected end") or message == "name: bad binary format (truncated chunk)"), message)
at = at % (#text - 1) + 2
f, message = $load(text:sub(1, at - 1) .. string.char((text:byte(at) + $positive) % 256) .. text:sub(at + 1), "\64name")
assert(not f and message:find("^name: "), message)`},
	{4, 0, `for text, why in pairs({["\27Lua"] = "bytecode", ["\27LJ"] = "bytecode", ["\27[0m"] = "escape code", ["\27x"] = "bad header", ["\27Denote\9"] = "format 9"}) do
  assert(select(2, $load(text)):find("^binary string: .*" .. why))
end`},
	{20, 0, `local bit, a, b, n = require("bit"), $operandOfBit, $operandOfBit, $size
local function at(x, i) return i >= 0 and i < 32 and math.floor(x % 2 ^ 32 / 2 ^ i) % 2 or 0 end
local function is(got, f)
  for i = 0, 31 do assert(at(got, i) == f(i)) end
  assert(-2 ^ 31 <= got and got < 2 ^ 31)
end
is(bit.tobit(a + 0.25), function(i) return at(a, i) end)
is(bit.bnot("" .. a), function(i) return 1 - at(a, i) end)
is(bit.bswap(a), function(i) return at(a, 24 - i + i % 8 * 2) end)
is(bit.band(a, b, -1), function(i) return at(a, i) * at(b, i) end)
is(bit.bor(a), function(i) return at(a, i) end)
is(bit.bor(0, a, "" .. b), function(i) return math.max(at(a, i), at(b, i)) end)
is(bit.bxor(a, b), function(i) return (at(a, i) + at(b, i)) % 2 end)
is(bit.lshift(a, n, 1), function(i) return at(a, i - n % 32) end)
is(bit.rshift(a, n), function(i) return at(a, i + n % 32) end)
is(bit.arshift(a, n), function(i) return at(a, math.min(i + n % 32, 31)) end)
is(bit.rol(a, n), function(i) return at(a, (i - n) % 32) end)
is(bit.ror(a, n), function(i) return at(a, (i + n) % 32) end)
local digits = ("%08x"):format(a % 2 ^ 32)
assert(bit.tohex(a) == digits and bit.tohex(a, n) == digits:sub(-n) and bit.tohex(a, -n) == digits:sub(-n):upper() and bit.tohex(a, 0) == "")
for name, f in pairs(bit) do assert(not pcall(f) and not pcall(f, {}, 1) and (#name ~= 3 or name == "bor" or not pcall(f, 1))) end
assert((_G.bit == bit) == (_VERSION == "Lua 5.1"))`},
	{6, 0, `assert(require("m") == "m" and require("a") == 1 and dofile("./a/../a/init.lua") == 1 and not pcall(require, "lfs"))
local f = assert(io.open("m.lua"))
assert(f:seek("set", $digit) < 8 and f:seek("end") == 10 and not f:write("a") and f:close())
assert(select(3, io.open("m.lua", "w")) == 30 and select(3, io.open("../m.lua")) == 2 and select(3, io.open("")) == 2 and select(2, loadfile("a")):find("cannot read a"))
package.path, package.cpath = "", "?.lua"
package.loaded.m = nil
assert(select(2, pcall(require, "m")):find("written in C") and select(2, pcall(require, "m.n")):find("written in C"))
assert(select(3, package.loadlib("a", "b")) == "absent" and not pcall(package.loadlib, "a") and not pcall(package.loadlib, nil, "b"))`},
	{6, 0, `local kept, done, steps = {}, false, 0
for i = 1, 20 + $size do kept[i] = ("x"):rep(99999) .. i end
(function() finalised(function() done = true end) end)()
repeat steps = steps + 1 until collectgarbage("step", $digit) or steps > 1e5
assert(done and steps <= 1e5)
for i = 1, $size do assert(collectgarbage("count") > 97 * #kept) end`},
	{4, 0, `for i = 1, 30 * $digit do collectgarbage("count") end
if $boolean then collectgarbage() end
collectgarbage("stop")
local before, n = collectgarbage("count"), 4 + $size
for i = 1, n do local s = ("x"):rep(102400) .. i end
assert(collectgarbage("count") > before + 90 * n)`},
	{4, 0, `for i = 1, 200 + $bigSize % 300 do $opening end`},
	{1, 0, `local t, n, sum = {}, 33000 + $bigSize, 0
for i = 1, n do t[i] = i * 7919 % 10007 sum = sum + t[i] end
table.sort(t)
for i = 2, n do sum = sum - t[i] assert(t[i - 1] <= t[i]) end
assert(sum == t[1])`},
	{2, 0, `assert($load("--" .. ("x"):rep(2 ^ 18 + $small) .. "\nreturn 1")() == 1)
assert(select(2, pcall(string.rep, "x", 2 ^ 31)):find("not enough memory") or _VERSION ~= "Lua 5.1")`},
	{1, 0, `local f = $load("local x = 0 " .. ("x = x + 1 "):rep(3000 + $bigSize % 999) .. "return x")
assert(f() >= 3000)`},
	{2, modern, `local a, b = math.randomseed()
local x = math.random(0)
math.randomseed(a, b)
assert(x == math.random(0) and ("%p"):format("a") == ("%p"):format(("A"):lower()) and ("%8p"):format($boolean) == "  (null)" and ("%p"):format({}):find("^0x") and ("%p"):format("a") ~= ("%p"):format("b"))`},
}
