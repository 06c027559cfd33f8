package generate

func debugPhrases() map[string]phrase {
	return map[string]phrase{
		"debugUse":         {leaves: debugUses},
		"debugged":         {leaves: debuggedBodies},
		"inspected":        lines("rawequal", "function() end", "function(a, b, ...)\n  local c = a\n\n  return c, dump\nend", `$load("\nreturn 1", $chunkName)`),
		"traceText":        words(`"text" "" 1 {}`),
		"scalar":           words("nil true 1 print"),
		"environed":        lines("function() end", "coroutine.create(function() end)", "newproxy()", "{}"),
		"inspectedOrLevel": words("0 1 2 f rawequal"),
		"infoOption":       words(`"n" "f" "l" "u" "t" "r" "nl" "X"`),
		"hookMask":         words(`"l" "c" "r" "cr" "crl"`),
		"called": lines("f()", "local r = f()", "return f()", "t.f()", "t:f()", "t[1]()", "local g = f g()", "pcall(f)", "local r = t.x", "t.x = 1",
			"local r = t + 1", "local r = t .. 1", "for _ in f do end", "t()"),
		"disturbance": {leaves: []rule{
			{1, 0, "debug.sethook()"}, {1, 0, `error("hook")`}, {1, 0, "collectgarbage()"}, {1, 0, "debug.sethook(hook, $hookMask)"},
			{1, modern, "print(debug.getinfo(1).name, debug.getinfo(1).namewhat)"},
		}},
		"counting":  {leaves: []rule{{2, 0, "$hookMask"}, {2, old, `"l", 1`}}}, // later, a count hook in Lua repeats line events
		"miscall":   lines("undefined()", "t:absent()", "local r = t.a(b)", "return b()"),
		"branching": {leaves: []rule{{3, 0, "$fork"}, {2, 0, "$fork $logic $fork"}, {1, 0, "$fork $logic $fork $logic $fork"}}},
		"fork":      lines("$atom", "$atom", "$atom $logic\n$atom", "(\n$atom\n$logic $atom\n)", "not\n($atom $logic $atom)", "(\n$atom)", "$atom $logic\n$boolean", "\n$atom\n"),
		"atom":      lines("a", "b", "c", "a", "b", "c", "not a", "a == b", "c ~= nil", "t.x", "t[a]", "1 < #t", "0.5 <\n#t", "#t >= 300", "type(b)"),
		"branched": lines("if $branching\nthen\nt.x = 1\nelseif $branching then\nt.x = nil\nelse\nt.y = 1\nend", "if $branching then\nreturn\nend", "while $branching\ndo\nif t.y then break end\nt.y = 1\nend",
			"repeat\nif t.y then break end\nt.y = 1\nuntil $branching", "local r =\n$branching", "t.x = $branching", "return $branching", "type(\n$branching\n)"),
		"onlooker":    {leaves: onlookers},
		"situation":   {leaves: situations},
		"anyFunction": lines("rawequal", "pcall", "function(p, q) return print end", "reloaded(function(p, q) return print, dump end, true)", "coroutine.wrap(function() end)"),
		"userdata":    {leaves: []rule{{1, 0, "io.tmpfile()"}, {1, old, "newproxy()"}, {1, modern, "debug.upvalueid(function() return print end, 1)"}}},
		"reloading":   words("f f reloaded(f) reloaded(f,true)"),
		"endless":     lines("while true do end", "while true do\nend", "repeat\nuntil false", "local n = 0\nwhile n do\n  n = n + 1\nend", "for i = 1, 1e9 do end"),
		"stopping":    lines(`"l"`, `"l"`, `"", $size`, `"r", 100 * $size`),
		"transfers":   words(`"c" "r"`),
		"callTarget":  lines("string.rep", "math.floor", "rawequal", "function() return debug.getinfo(1).extraargs end", "select"),
		"failing":     lines("error($word)", "local x = t.a.b", "return a + t", "undefined()", "t:absent()", "t[1].x = 1", "return #b, look .. 1", "return look.x", "string.rep()", "for i = 1, t do end"),
		"operating":   lines("local r = o.x", "o[1] = 2", "local r = o < o", "if o <= o then end", "local r = -o", "local r = 1 .. o", "o()", "local r = o == setmetatable({}, getmetatable(o))"),
		"onRest": lines("return t[k].x", "t[k]()", "return t.x + 1", "local u = t return t[k].x", "t.x = nil return t.x .. k", "t[1] = nil t[1]()", "return t[$real], t[$odd]",
			"t.n = $odd return ...", "t.n = 1 << 18 + $digit % 2 * $size return select(\"#\", ...)"),
		"ofUpvalue": words("getupvalue setupvalue"),
	}
}

// debuggedBodies are what hooks watch, a statement a line.
var debuggedBodies = []rule{
	{1, 0, "local a = n + 1\nlocal b = a * 2\nreturn a, b"},
	{1, 0, "if n > 1 then\n  n = 0\nelse\n  n = 1\nend\nreturn n"},
	{1, 0, "for i = 1, n do\n  n = i\nend"},
	{1, 0, "while n > 0 do\n  n = n - 1\nend"},
	{1, 0, "repeat\n  n = n - 1\nuntil n < 1"},
	{1, 0, "for k, v in ipairs({1, 2}) do\n  if k > n then break end\nend"},
	{1, 0, "local function g(x)\n  return x\nend\nn = g(n)\nreturn g(n)"},
	{1, 0, "n = math.abs(n)\nreturn (type(n))"},
	{1, 0, "pcall(error)\nreturn n"},
	{1, 0, "for i = n, 1 do n = i end\nfor i = 1, 2 do\nend\nreturn n"},
	{1, 0, "if n > 0 and\n  n < 2 or\n  n == 0 then\n  n = 5\nend\nreturn n"},
	{1, modern, "do local c <close> = nil end\nreturn (function() end)()"},
	{1, 0, "while true do\n  n = n + 1\n  if n > 3 then break end\nend"},
	{1, modern, "do\n  local c <close> = setmetatable({}, {__close = function() end})\n  if n > 1 then\n    return n\n  end\n  n = 2\nend\nreturn n, 1"},
	{1, modern, "for i = 1, 2 do\n  local c <close> = setmetatable({}, {__close = type})\n  n = i\nend"},
}

const callee = "do\n  local t, f = {}\n  local function caller(a, ...)\n    local b = 2\n    $called\n  end\n  function f()\n    "
const calleeEnd = "\n  end\n  t = setmetatable({f, f = f}, {__index = f, __newindex = f, __add = f, __concat = f, __call = f})\n  drive(caller, 1, 3)\nend"

var debugUses = []rule{
	{3, 0, callee + "local i = debug.getinfo($digit % 3)\n    if i then print(i.name, i.namewhat, i.what, i.currentline, i.linedefined, i.short_src, i.istailcall, i.func == f) end" + calleeEnd},
	{3, 0, callee + "print(debug.traceback($traceText, $digit % 3))" + calleeEnd},
	{2, 0, callee + "local x, y = 5, 6\n    print(debug.getlocal(1, 2))\n    print(debug.setlocal(1, 1, 7), x, y)\n    print(pcall(debug.getlocal, 9, 1))" + calleeEnd},
	{2, 0, "do\n  local i = debug.getinfo($inspected, \"SLu\")\n  print(i.what, i.source, i.short_src, i.linedefined, i.lastlinedefined, i.nups, i.nparams, i.isvararg)\n  dump(i.activelines)\nend"},
	{3, 0, callee + "dump(select(2, pcall(debug.getinfo, $inspectedOrLevel, $infoOption)))" + calleeEnd},
	{1, 0, "print(pcall(debug.getinfo, $value))"},
	{3, 0, "do\n  local co = coroutine.create(function(a, ...)\n    local b = $value\n    local function get() return b end\n    for i = 1, 2 do $coroutineEnd end\n    return a, get(), ...\n  end)\n  coroutine.resume(co, 1, 2)\n" +
		"  print(debug.traceback(co))\n  print(pcall(debug.getlocal, co, 1, $positive - 2))\n  print(pcall(debug.setlocal, co, 1, 1, 9))\n  coroutine.resume(co)\n  print(coroutine.resume(co))\nend"},
	{1, 0, "do\n  local function f(n) if n == 0 then return debug.traceback() end return (f(n - 1)) end\n  drive(f, $size)\nend"},
	{2, 0, "do\n  local a, b = 1, 2\n  local function f() return a, b end\n  print(debug.getupvalue(f, $small))\n  print(debug.setupvalue(f, $small, $value))\n  print(a, b, f())\nend"},
	{2, modern, "do\n  local a, b, c = 1, 2, 3\n  local function f() return a, b end\n  local function g() c = c + 1 return b end\n  print(pcall(debug.upvaluejoin, f, $small, g, $small))\n  print(g(), f())\n  print(debug.upvalueid(f, 2) == debug.upvalueid(g, $positive), debug.getlocal(function(p, q) end, $small))\nend"},
	{6, 0, "do\n  local co = coroutine.create(function(n)\n    $debugged\n  end)\n  debug.sethook(co, function(event, line) print(event, line) end, $hookMask)\n  print(select(2, debug.gethook(co)))\n  print(coroutine.resume(co, $digit % 3))\nend"},
	{2, 0, "do\n  local function f(n)\n    $debugged\n  end\n  local log = {}\n  debug.sethook(function(event, line) log[#log + 1] = line or event end, $hookMask)\n  f($digit % 3)\n  debug.sethook()\n  print(table.concat(log, \",\"), debug.gethook())\nend"},
	{3, 0, "do\n  local co = coroutine.create(function(n)\n    $debugged\n  end)\n  debug.sethook(co, function(event)\n    local i = debug.getinfo(2)\n" +
		"    if i then print(event, i.what, event ~= \"return\" and event ~= \"tail return\" and i.currentline, i.istailcall, i.ntransfer) end\n  end, $hookMask)\n  print(coroutine.resume(co, $digit % 3))\nend"},
	{2, 0, "do\n  local v = $scalar\n  debug.setmetatable(v, getmetatable(proxy()))\n  print(pcall(function() return v.x, #v, v(1), v .. v, v < v end))\n  print(debug.getmetatable(v) == getmetatable(v), debug.setmetatable(v, nil))\nend"},
	{1, old, "do\n  local t, v = {}, $environed\n  print(pcall(debug.setfenv, v, t))\n  print(debug.getfenv(v) == t)\nend"},
	{1, modern, "print(debug.getuservalue($value, $small))\nprint(pcall(debug.setuservalue, io.stdout, 1, $small + 3))"},
	{24, 0, `do
  local function look(...)
    $onlooker
    return ...
  end
  local function f(a, ...)
    local b, t = 2, {look = look}
    $situation
  end
  drive($reloading, 1, 3, 4)
end`},
	{3, 0, `do
  local co = coroutine.create(function()
    $endless
  end)
  local n = 0
  debug.sethook(co, function(event, line) n = n + 1 if n > 5 then error(event) end print(line) end, $stopping)
  print(select(2, debug.gethook(co)))
  print(coroutine.resume(co))
  print(debug.sethook(co, print, "l"), debug.getinfo(co, 0, "l").currentline)
end`},
	{3, 0, `do
  local co = coroutine.create(function(n)
    local function pause() coroutine.yield() return 1 end
    local function via(...) return pause(...), ... end
    n = n + via(n)
    $debugged
  end)
  coroutine.resume(co, $digit % 3)
  debug.sethook(co, function(event, line) print(event, event == "line" and line) end, $hookMask)
  print(coroutine.resume(co))
end`},
	{3, modern, `do
  local function f(a, b) return b, a end
  local function g() print(f(1, 2)) print(math.max(3, 4)) end
  local co = coroutine.create(g)
  debug.sethook(co, function()
    local i = debug.getinfo(2)
    if i.func == f or i.func == math.max then debug.setlocal(2, i.ftransfer + $digit % 2 * (i.ntransfer - 1), 7) end
  end, $transfers)
  print(coroutine.resume(co))
end`},
	{3, 0, "do\n  local f = $anyFunction\n  print(pcall(debug.getlocal, f, $small))\n  if debug.getinfo(f).what ~= \"C\" then print(debug.getupvalue(f, $small)) end\n  dump(debug.getinfo(f, \"L\").activelines)\nend"},
	{1, modern, "do\n  local f = (\"ab\"):gmatch(\".\")\n  print(debug.getupvalue(f, $digit % 2))\n  print(pcall(debug.upvaluejoin, f, 1, f, 1))\n  print(debug.upvalueid(f, 9), debug.getinfo(f).nups > 0)\nend"},
	{2, 0, "do\n  local u = $userdata\n  print(pcall(string.rep, u))\n  print(pcall(debug.setuservalue, u, 1, 2))\n  print(pcall(debug.getuservalue, u, $odd))\n  print(pcall(io.type, u), pcall(io.stdout.seek, u))\nend"},
	{1, 0, "do\n  local u = io.tmpfile()\n  local meta = getmetatable(u)\n  print(debug.setmetatable(u, $optionalTable) == u, type(debug.getmetatable(u)))\n  debug.setmetatable(u, meta)\n  u:close()\nend"},
	{1, 0, "do\n  local r = debug.getregistry()\n  print(r._LOADED == package.loaded, r._PRELOAD == package.preload, r[\"FILE*\"] == getmetatable(io.stdout), r.LUA_NOENV)\n  print(type(r[1]), type(r[2]), type(r[3]))\nend"},
	{1, modern, "do\n  local co = coroutine.create(print)\n  debug.sethook(co, print, $hookMask, $digit)\n  local hooks = debug.getregistry()._HOOKKEY\n  print(hooks[co] == print, getmetatable(hooks).__mode, select(2, debug.gethook(co)))\nend"},
	{1, modern, `do
  local function make() setmetatable({}, {__gc = function() local i = debug.getinfo(1) print(i.name, i.namewhat) end}) end
  make() collectgarbage()
end`},
	{8, 0, `do
  local log = {}
  local function f(t, a, b, c)
    $branched
  end
  for n = 0, 7 do
    local co = coroutine.create(f)
    debug.sethook(co, function(_, line) log[#log + 1] = line end, "l")
    log[#log + 1] = tostring(coroutine.resume(co, {}, n % 2 == 1, n % 4 > 1, n > 3 or nil))
  end
  print(table.concat(log, ","))
end`},
	{4, 0, `do
  local co, n, hook = coroutine.create(function(n)
    $debugged
  end), 0
  function hook(event, line)
    n = n + 1
    if event ~= "count" then print(event, event == "line" and line) end
    if n == (event == "count" and 1 or $positive) and (n == 1 or select(3, debug.gethook()) == 0) then $disturbance end
  end
  debug.sethook(co, hook, $counting)
  print(coroutine.resume(co, $digit % 3))
end`},
	{2, 0, `do
  local co = coroutine.create(function(a, ...)
    local b, t = 2, {}
    $failing
  end)
  print(coroutine.resume(co, 1, 2))
  print(debug.traceback(co, $traceText, $digit % 3))
  for level = 0, 2 do print((debug.getinfo(co, level, "l") or {}).currentline) end
end`},
	{2, 0, `do
  local function f(a, b)
    for i = 1, 2 do
      print(debug.getlocal(1, $small % 3))
      print(debug.setlocal(1, $small % 3, $value), a, b)
    end
  end
  print(pcall(f, 1, 2))
end`},
	{1, modern, "print(pcall(debug.setcstacklimit, $odd))"},
	{2, modern, "do\n  local f = setmetatable({}, {__call = setmetatable({}, {__call = $callTarget})})\n  for i = 1, 2 do print(pcall(function() local r = f($value) return r end)) end\nend"},
}

// onlookers inspect the calls in progress, wherever one of the situations has them called.
var onlookers = []rule{
	{3, 0, "for level = 0, 5 do\n  local i = debug.getinfo(level)\n  if i then print(i.name, i.namewhat, i.what, i.currentline, i.istailcall, i.nups and i.what ~= \"C\" and i.nups) end\nend"},
	{2, 0, "print(debug.traceback($traceText, $digit % 3))"},
	{1, 0, "print(debug.traceback(), debug.getinfo(-1) == nil)"},
	{3, 0, `for level = 2, 3 do
  local i = debug.getinfo(level)
  for n = -3, i and i.what == "Lua" and 2 or -4 do
    local name, v = debug.getlocal(level, n)
    if n < 0 or i.nparams == 1 and n == 1 or name and name ~= "arg" and not name:find("^%(") then print(name, type(v)) end
  end
end`},
	{1, 0, "print(debug.getlocal(0, $digit % 4))\nprint(debug.getlocal(1, 300), debug.setlocal(1, 300, 0))"},
	{1, 0, "local i = debug.getinfo(2)\nif i and i.nparams == 1 then print(debug.setlocal(2, $digit % 2 * 2 - 1, 9)) end"},
	{2, 0, "error($word, $digit % 4)"},
	{1, old, "print(pcall(getfenv, $digit) == true)"},
	{1, 0, "for level = 0, 4 do print(pcall(debug.getlocal, level, 2 ^ (24 + $digit % 7))) end"},
	{1, 0, "debug.sethook(function() end, $hookMask)"},
}

var situations = []rule{
	{2, 0, "look() return a, ..."},
	{1, 0, "return look()"},
	{1, 0, "return (function() return t:look() end)()"},
	{1, 0, "t.look() return a"},
	{1, 0, "local _ENV = {g = look} G = look G()"},
	{1, newest, "local e = {_ENV = t} e._ENV.look()"},
	{1, 0, "for _ in look do end"},
	{1, 0, "for i = 1, 2 do look() end"},
	{1, 0, "print(pcall(look))"},
	{2, 0, "print(xpcall(function() $failing end, function(e) return look(e) end))"},
	{1, 0, "print(xpcall(function() $miscall end, look))"},
	{2, 0, "$failing"},
	{1, 0, "string.gsub(\"a\", \".\", look)"},
	{1, 0, "table.sort({1, 2}, function() look() end)"},
	{1, 0, "tostring(setmetatable({}, {__tostring = function() return look(\"\") end}))"},
	{3, 0, "local o = setmetatable({}, {__index = look, __newindex = look, __lt = look, __le = look, __unm = look, __concat = look, __call = look, __eq = look})\n$operating"},
	{1, modern, "local c <close> = setmetatable({}, {__close = look})"},
	{2, modern, "print(pcall(function()\n  local c <close> = setmetatable({}, {__close = look})\n  $failing\nend))"},
	{1, modern, "for _ in pairs(setmetatable({}, {__pairs = function() look() return next, {} end})) do end"},
	{1, newest, "return (function(...r) return r[$digit]() end)(look, look)"},
}
