package generate

// The only file that a program names is temp, which os.tmpname gave it, and the
// only module is "denote_scratch". Its only commands are true, false and echo.
// Package lua holds shrunk programs to that.

func systemPhrases() map[string]phrase {
	return map[string]phrase{
		"fileUse":  {leaves: fileUses},
		"contents": lines(`"$chunk$chunk$chunk"`, `"$chunk$chunk$chunk$chunk$chunk$chunk"`, `""`, `("x"):rep($bigSize) .. "$chunk$chunk"`),
		"chunk":    lines(`one\n`, `\n`, `12\t`, `-3.5e1\n`, `0x1F\t`, `.5`, `two`, `\r\n`, `\t\t7`, `a,b\n\n`),
		"written":  lines(`""`, `"a"`, "$finite"),
		"reading": {leaves: []rule{
			{3, 0, `"*l"`}, {3, 0, `"*n"`}, {1, 0, `"*a"`}, {3, 0, "$digit"}, {1, 0, "$bigSize"}, {1, 0, `"*line"`},
			{2, modern, `"L"`}, {1, modern, `"n"`}, {1, modern, `"l"`}, {1, modern, `"a"`}, {1, puc, `"*x"`}, {1, puc, "{}"},
		}},
		"readings":  lines("$reading", "$reading", "$reading, $reading", "$reading, $reading, $reading"),
		"openMode":  {leaves: []rule{{3, 0, `"r"`}, {1, 0, `"w"`}, {1, 0, `"a"`}, {2, 0, `"r+"`}, {1, 0, `"w+"`}, {1, puc, `"a+"`}, {1, 0, `"rb"`}, {1, 0, `"r+b"`}}},
		"fileSteps": lines("$fileStep\n$fileStep", "$fileStep\n$fileStep\n$fileStep\n$fileStep"),
		"fileStep":  {leaves: fileSteps},
		"whence":    words(`"set" "cur" "end"`),
		"buffering": words(`"no" "full" "line"`),
		"script":    words(`"return...,1" "return" "error('e',0)" "x=" "#!line\nreturn(2)" "return(false)" "" "\nerror('e')"`),

		"moduleUse": {leaves: moduleUses},
		"debugUse":  {leaves: debugUses},
		"debugged":  {leaves: debuggedBodies},
		"inspected": lines("rawequal", "function() end", "function(a, b, ...)\n  local c = a\n\n  return c, dump\nend", `$load("\nreturn 1", $chunkName)`),
		"called": lines("f()", "local r = f()", "return f()", "t.f()", "t:f()", "t[1]()", "local g = f g()", "pcall(f)", "local r = t.x", "t.x = 1",
			"local r = t + 1", "local r = t .. 1", "for _ in f do end", "t()"),
		"fileMethod":       words("seek setvbuf"),
		"traceText":        words(`"text" "" 1 {}`),
		"scalar":           words("nil true 1 print"),
		"environed":        lines("function() end", "coroutine.create(function() end)", "newproxy()", "{}"),
		"inspectedOrLevel": words("0 1 2 f rawequal"),
		"infoOption":       words(`"n" "f" "l" "u" "t" "r" "nl" "X"`),
		"command":          words(`"true" "false"`),
		"hookMask":         words(`"l" "c" "r" "cr" "crl"`),
	}
}

// C wants a seek between a read and a write, and remembers a failed write until a read.
var fileSteps = []rule{
	{6, 0, "print(pcall(f.read, f, $readings))"},
	{2, 0, "print(pcall(function() return f:read() end))"},
	{3, 0, "print(pcall(function() f:seek() local ok, _, code = f:write($written, $contents) f:seek() f:read(0) return not ok, code, f:seek() end))"},
	{3, 0, "print(pcall(f.seek, f, $whence, $small))"},
	{1, 0, "print(pcall(f.seek, f, $whence))"},
	{1, 0, "print(pcall(f.seek, f))"},
	{2, 0, "print(pcall(function() for line in f:lines() do print(line) end end))"},
	{1, modern, "print(pcall(function() local next = f:lines($readings) print(next()) return next() end))"},
	{1, 0, "print(pcall(function() return not f:flush(), io.type(f) end))"},
	{1, puc, "print(pcall(f.close, f))\nprint(io.type(f), tostring(f))"},
	{1, puc, "print(pcall(function() return f:$fileMethod($odd) end))"},
}

const writeTemp = "do\n  local temp = os.tmpname()\n  local f = io.open(temp, \"w\")\n  "

var fileUses = []rule{
	{4, 0, "do\n  local f = io.tmpfile()\n  f:setvbuf($buffering)\n  f:write($contents)\n  f:seek(\"set\")\n  $fileSteps\n  pcall(f.close, f)\nend"},
	{6, 0, writeTemp + "f:write($contents)\n  f:close()\n  f = io.open(temp, $openMode)\n  $fileSteps\n  pcall(f.close, f)\n" +
		"  f = io.open(temp)\n  print(f:read(\"*a\"), f:close(), os.remove(temp))\nend"},
	{2, 0, writeTemp + "f:write($contents)\n  f:close()\n  local next = io.lines(temp)\n  for i = 1, 8 do print(pcall(next)) end\n  os.remove(temp)\nend"},
	{1, modern, writeTemp + "f:write($contents)\n  f:close()\n  local next, _, _, file = io.lines(temp, $readings)\n" +
		"  print(pcall(function() for a, b in next, nil, nil, file do print(a, b) break end end))\n  print(io.type(file), os.remove(temp))\nend"},
	{2, 0, writeTemp + "f:close()\n  io.output(temp)\n  print(not io.write($written, $contents), not io.flush(), io.close())\n  print(pcall(io.write, 1))\n  io.output(io.stdout)\n" +
		"  io.input(temp)\n  print(pcall(io.read, $readings))\n  for line in io.lines() do print(line) end\n  print(io.close(io.input()), pcall(io.read))\n  io.input(io.stdin)\n  os.remove(temp)\nend"},
	{1, 0, writeTemp + "f:setvbuf($buffering)\n  f:write(\"a\\n\")\n  f:flush()\n  local g = io.open(temp)\n  print(g:read(\"*a\"), g:read(0), g:close(), f:close(), os.remove(temp))\nend"},
	{2, 0, writeTemp + "f:write($script)\n  f:close()\n  print(pcall(function() return dofile(temp) end))\n  local chunk, message = loadfile(temp)\n  print(message, pcall(chunk, 1))\n  os.remove(temp)\nend"},
	{1, 0, writeTemp + "f:close()\n  print(os.rename(temp, temp))\n  print(os.remove(temp))\n  print(os.remove(temp))\n  print(os.rename(temp, temp))\n  print(io.open(temp))\n  print(loadfile(temp))\n" +
		"  print(pcall(function() return io.lines(temp) end))\n  print(pcall(function() return io.input(temp) end))\nend"},
	{1, puc, "do\n  local f = io.popen(\"echo a\")\n  print(pcall(f.read, f, $reading))\n  print(f:read(\"*a\"), f:close())\n  print(os.execute($command))\nend"},
	{1, modern, writeTemp + "do local g <close> = f end\n  print(io.type(f), pcall(function() return io.open(temp, $word) end))\n  os.remove(temp)\nend"},
}

const forgetModule = "\n  package.loaded.denote_scratch, package.preload.denote_scratch = nil\nend"

var moduleUses = []rule{
	{3, 0, "do\n  function package.preload.denote_scratch(...) print(...) return $value end\n  for i = 1, 2 do print(pcall(function() return require(\"denote_scratch\") end)) end\n  print(package.loaded.denote_scratch)" + forgetModule},
	{1, 0, "do\n  function package.preload.denote_scratch() package.loaded.denote_scratch = $value end\n  print(pcall(function() return require(\"denote_scratch\") end))" + forgetModule},
	{1, puc, "do\n  function package.preload.denote_scratch() error($value) end\n  for i = 1, 2 do print(pcall(function() return require(\"denote_scratch\") end)) end" + forgetModule},
	{3, 0, writeTemp + "f:write($script)\n  f:close()\n  local path, cpath = package.path, package.cpath\n  package.path, package.cpath = \"/no/such/?.lua;\" .. temp, \"/no/such/?.so\"\n" +
		"  for i = 1, 2 do\n    print(pcall(function() return require(\"denote_scratch\") end))\n    package.loaded.denote_scratch = nil\n    os.remove(temp)\n  end\n  package.path, package.cpath = path, cpath" + forgetModule},
	{2, old, "do\n  package.loaded.denote_scratch = {}\n  local function f() module(\"denote_scratch\", $visitor, package.seeall) x = 1 return _NAME, _PACKAGE, _M.x, type(print) end\n  print(pcall(f))" + forgetModule},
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
		"    if i then print(event, i.what, event == \"line\" and i.currentline, i.istailcall, i.ntransfer) end\n  end, $hookMask)\n  print(coroutine.resume(co, $digit % 3))\nend"},
	{2, 0, "do\n  local v = $scalar\n  debug.setmetatable(v, getmetatable(proxy()))\n  print(pcall(function() return v.x, #v, v(1), v .. v, v < v end))\n  print(debug.getmetatable(v) == getmetatable(v), debug.setmetatable(v, nil))\nend"},
	{1, old, "do\n  local t, v = {}, $environed\n  print(pcall(debug.setfenv, v, t))\n  print(debug.getfenv(v) == t)\nend"},
	{1, modern, "print(debug.getuservalue($value, $small))\nprint(pcall(debug.setuservalue, io.stdout, 1, $small + 3))"},
}
