package generate

// The library works in another way on what is long, deep or at the end of a
// range, and every function that calls back has a way out for an error.

func extremePhrases() map[string]phrase {
	return map[string]phrase{
		"extreme":  {leaves: extremes},
		"length":   lines("$bigSize", "4093 + $digit", "1021 + $digit", "32765 + $digit", "$bigSize * 9"),
		"long":     lines(`("ab,C"):rep($length):sub(1, $length)`, `("a"):rep($length) .. $bytes`, `($bytes .. "b"):rep($length)`),
		"onLong":   {leaves: longCalls},
		"ordering": lines("i", "-i", "i * 7919 % 1009", "i % 2", "math.min(i, n - i)", "i * i % n + 0.5", `"k" .. i * 7919 % 1009`),
		"crowded":  lines("$size", "100 + $size", "250 + $size", "60 + $size"),
		"nesting":  {leaves: nestings},
		"onError":  {leaves: []rule{{1, 0, "tostring"}, {1, modern, "function() return select(2, pcall(f, 1)) end"}, {1, 0, "function(m) return (m:gsub(\".\", tostring)) end"}}},
		"failure":  lines("return f(1)", "return f(1)", "return -f"),
		"trap":     lines("error($value)", "return $value", "return $value", "coroutine.yield()"),
		"trapped":  {leaves: trappedCalls},
		"farTime": lines("2 ^ 31 * $digit",
			"1711846800 + 1800 * $small", "1729990800 + 1800 * $small"),
		"farYear":   lines("2147485548 + $digit", "-2147481749 - $digit", "1970"),
		"isdst":     words("nil nil true false"),
		"night":     lines("month = 3, day = 31", "month = 10, day = 27", "month = $positive * 3, day = 1"),
		"tiny":      lines("2 ^ -$bigSize", "1e-308 / $bigSize", "700 + $size", "-700 - $size - $size", "21 + $digit / 2", "1 + $small * 2 ^ -$size", "2 ^ (1000 + $size)", "$decimal"),
		"linear":    words(`"a" "%a" "%a+" "." "(%w)(%w)" "[a-c]" "^a" "b$" "()b" "[^,]+" "l?o"`),
		"faulty":    words(`"x=" "error('e')"`),
		"nameStart": words(`"=" "\64" ""`),
		"nameEnd":   words(`"z" "z" "\nz" "\rz"`),
		"ofString":  words("upper lower reverse len"),
		"replacing": lines(`"%0%0"`, `""`, "string.upper", "{a = 1.5}", "s:sub(1, 9):gsub(\"%%\", \"\")"),
		"lastTime":  lines("67768036191676797 + $digit", "-67768040609740803 + $digit", "2 ^ 62"),
	}
}

var extremes = []rule{
	// Every length in a range, for thresholds that are not round.
	{4, 0, "do\n  local function f(s) return $onLong end\n  local from = $bigSize % 260\n  for n = from, from + 12 do print(pcall(f, (\"ab\"):rep(n):sub(2, n) .. \"$octet\")) end\nend"},
	{3, 0, "for n = 36, 84 do\n  local f, message = $load($faulty, $nameStart .. (\"n\"):rep(n) .. $nameEnd)\n  print(message or select(2, pcall(f)))\nend"},
	{14, 0, "do\n  local s = $long\n  print(digest(pcall(function() return $onLong end)))\nend"},
	{1, 0, "print(digest(pcall(function() local s = ($bytes .. \"b\"):rep(2 ^ 18 + $small * $bigSize) return #(s .. s), s:rep($positive):sub(-9), #s:gsub(\"^.\", \"%0%0\") end)))"},
	{4, 0, "do\n  local t, n = {}, $crowded\n  for i = 1, n do t[i] = $ordering end\n  print(pcall(table.sort, t, $comparison))\n  print(digest(table.concat(t, $separator)))\nend"},
	{4, 0, "do\n  local t, n = {}, $crowded\n  for i = 1, n do t[i] = $ordering end\n  print(pcall(function() table.insert(t, $size, 0) return table.remove(t, $size) end))\n" +
		"  print(pcall(table.move or type, t, $size, $crowded, $size))\n  print(digest($unpack(t, 1, n)))\nend"},
	{2, 0, "print(digest(pcall(string.match, (\"a\"):rep(40), (\"(a)\"):rep(28 + $digit) .. (\"()\"):rep($digit % 2))))"},
	{1, modern, "print(pcall(string.find, (\"a\"):rep(300), (\"a?\"):rep(195 + $digit)))"},
	{1, 0, "do\n  local sum = 0\n  for i = 1, 500 + $size do sum = sum + ((\"x\" .. i % 515):find(i % 515 .. \"$\") or 0) end\n  print(sum, (\"ab\"):rep(600):find((\"a.\"):rep(508 + $digit)))\nend"},
	{2, old, "do\n  local n = 7993 + $digit\n  print(digest(pcall(string.byte, (\"a\"):rep(n), 1, -1)))\n  print(digest(pcall(unpack, {}, 1, n)))\nend"},
	{1, modern, "print(pcall(table.unpack, {}, $whole, 1 << 40))\nprint(pcall(string.rep, \"ab\", 1 << 62, $separator))\nprint(pcall(table.move, {}, $edge, $edge, $edge, false))"},
	{1, modern, "print(pcall(table.move, {1}, math.maxinteger - $digit, math.maxinteger - $digit, math.maxinteger - $digit))\nprint(pcall(table.move, {}, -$digit, math.maxinteger, 9))"},
	{1, 0, "do\n  local t = {1, 2, 3, 4}\n  for i = 0, 22 + $size do t[5 * 2 ^ i], t[9 * 2 ^ i], t[2 ^ i] = 0, 0, 0 end\n  local n = #t\n  print(t[n] ~= nil, t[n + 1])\nend"},
	{2, modern, "for i = -0x6b3a59c1 - 9, -0x6b3a59c1 + 1 do print(i, i $arithmetic $digit, -i, ({[i] = 1})[i + 0.0], i == i + 0.0, i < $whole, type(i), i // 1 | 0) end"},
	{1, modern, "do\n  local f = load(\"local a0 \" .. (\"local a = 1 \"):rep(60 + $size):gsub(\"()a =\", \"a%1 =\") .. \"return function() return 0\" .. (\"local a = 1 \"):rep(60 + $size):gsub(\"local ()a = 1 \", \"+ (a%1 or 0)\") .. \" end\")\n  print(f()())\nend"},

	// Calls that take C's stack, without end.
	{6, 0, "do\n  local function f(n) $nesting end\n  local ok, message = xpcall(function() $failure end, $onError)\n  print(tostring(message):match(\"C? ?stack overflow\") or tostring(message):match(\"error in error\"))\nend"},
	{2, 0, "do\n  local n = 0\n  print(xpcall(error, function(m) n = n + 1 if n < $digit then error(n, 0) end return m end))\n  print((xpcall(error, error)))\nend"},

	// An object whose metamethods misbehave at their nth call.
	{14, 0, `do
  local n, t = 0, {3, 1, 2, year = 2000, month = 1, day = 1, a = "b"}
  local function trap(...) n = n + 1 if n == $positive then $trap end return ... end
  local function callable(f) return $boolean and f or setmetatable({}, {__call = function(_, ...) return f(...) end}) end
  local o = setmetatable({}, {__index = function(_, k) return trap(t[k]) end, __newindex = function(_, k, v) t[k] = trap(v) end,
    __len = callable(function() return trap(3) end), __lt = callable(function() return trap(false) end), __tostring = callable(function() return trap("o") end)})
  drive(function() $trapped end)
  print(n > 0, t[1], t[2], t[3], t[4])
end`},

	{3, 0, "print(pcall(os.date, $dateFormat, $farTime))"},
	{1, 0, "print(pcall(os.date, \"!%j\", $lastTime))"},
	{1, 0, "print(os.date(\"!%c%C%y%G%g%V%U\", -$bigSize * 8640000))"},
	{3, 0, "do\n  os.time({year = 2024, month = $positive * 3, day = 1})\n  local t = {year = 2024, $night, hour = $digit, min = 30 * $digit % 60, isdst = $isdst}\n  print(pcall(os.time, t))\n  dump(t)\nend"},
	{1, modern, "print(pcall(os.time, {year = $farYear, month = 12, day = 31, hour = 23, min = 59, sec = 59}))"},
	{1, 0, "print(os.date(\"*t\").year > 2000, os.time() > 1e9, os.time(os.date(\"*t\", 1e9)), os.clock() < 1e6)"},
	{6, 0, "print(rounded(math.exp($tiny), math.log($tiny), $Tiny ^ $Finite, $Finite ^ $Tiny, math.fmod($tiny, $tiny)))"},
	{2, 0, "if math.sinh then print(rounded(math.sinh($tiny), math.cosh($tiny), math.tanh($tiny), math.log10($tiny))) end"},
}

// longCalls use the string s.
var longCalls = []rule{
	{2, 0, "s:$ofString()"},
	{1, 0, "(s:sub($position, -$size))"},
	{1, 0, "s:rep($positive), s .. s .. 1"},
	{2, 0, "(s:find($word, $length, $plain))"},
	{1, 0, "((s .. \"z\"):find(\"z\", $size, true))"},
	{1, 0, "s:find($word, $size, true)"},
	{1, 0, "s:match(\"^(.-)b?$\"), s:find(\"%d\"), s:find(\"[^z]*\")"},
	{2, 0, "s:gsub($linear, $replacing)"},
	{2, 0, "(\"%s|%-5s|%.9s|%q\"):format(s:gsub(\"%z\", \"\"), $digit, \"x\", s)"},
	{1, 0, "(\"%5s\"):format(s)"},
	{1, 0, "(s:gsub(\"%W\", \"\") .. \"%5d%s\"):format(1, s)"},
	{2, 0, "table.concat({s, 1.5, s, $digit}, $separator)"},
	{1, 0, "table.concat({$digit, $decimal, $digit}, s)"},
	{1, 0, "tonumber((\" \"):rep(#s) .. $digit), tonumber(s)"},
	{1, 0, "select(2, pcall(error, s)), s < s .. \"a\", s == s:sub(1)"},
	{1, 0, "$load((\"return %q\"):format(s))()"},
	{1, modern, "string.unpack(\"s4z\", string.pack(\"s4z\", s, (s:gsub(\"\\0\", \"\"))))"},
	{1, modern, "utf8.len(s), utf8.offset(s, $length)"},
}

// nestings are bodies of f that call it again by way of C.
var nestings = []rule{
	{1, 0, "return setmetatable({}, {__index = function() return (f(n)) end}).x"},
	{1, 0, "return setmetatable({}, {__add = function() return (f(n)) end}) + 1"},
	{1, 0, "return (string.gsub(\"a\", \".\", f))"},
	{1, 0, "table.sort({1, 2}, f)"},
	{1, 0, "return (tostring(setmetatable({}, {__tostring = f})))"},
	{1, 0, "error(select(2, coroutine.resume(coroutine.create(f))), 0)"},
	{1, 0, "return (coroutine.wrap(f)())"},
	{1, modern, "error(select(2, pcall(f)), 0)"},
	{1, modern, "local c <close> = setmetatable({}, {__close = type}) return setmetatable({}, {__index = f}).x"},
}

// trappedCalls give the library the object o, or the function trap.
var trappedCalls = []rule{
	{1, 0, "table.insert(o, $positive, 9)"},
	{1, 0, "return table.remove(o, $positive)"},
	{1, 0, "return table.concat(o, \",\")"},
	{1, 0, "return $unpack(o)"},
	{1, 0, "table.sort(o)"},
	{1, 0, "table.sort({o, o, o, o})"},
	{1, 0, "table.sort(t, function(a, b) return trap(a < b) end)"},
	{1, modern, "table.move(o, 1, 3, $positive)"},
	{1, modern, "table.move(t, 1, 3, $positive, o)"},
	{1, 0, "for i, v in ipairs(o) do print(i, v) end"},
	{1, modern, "for i, v in pairs(setmetatable({}, {__pairs = function() return trap(ipairs(t)) end})) do print(i, v) if not v then break end end"},
	{1, 0, "return os.time(o)"},
	{1, 0, "return (\"aba\"):gsub(\".\", o)"},
	{1, 0, "return (\"aba\"):gsub(\".\", trap)"},
	{1, 0, "return tostring(o), tostring(o)"},
	{1, modern, "return (\"%s%5s\"):format(o, o)"},
	{1, modern, "return \"1\" + setmetatable({}, {__add = trap}), getmetatable(\"\").__unm(\"2\")"},
	{1, 0, "return type(load(function() return trap(n < 3 and \" \" or nil) end))"},
	{1, old, "return table.foreach({1, 2}, function() return trap() end), table.foreachi(t, function() return trap() end)"},
}
