package generate

// The only file that a program names is temp, which os.tmpname gave it, and the
// only module is "denote_scratch". Its only commands are true, false and echo.
// Package lua holds shrunk programs to that.

func systemPhrases() map[string]phrase {
	return map[string]phrase{
		"fileUse":     {leaves: fileUses},
		"contents":    lines(`"$chunk$chunk$chunk"`, `"$chunk$chunk$chunk$chunk$chunk$chunk"`, `""`, `("x"):rep($bigSize) .. "$chunk$chunk"`, `("1"):rep(195 + $digit) .. "$chunk"`),
		"chunk":       lines(`one\n`, `\n`, `12\t`, `-3.5e1\n`, `0x1F\t`, `.5`, `two`, `\r\n`, `\t\t7`, `a,b\n\n`, "$numberPart$numberPart$numberPart"),
		"numberPart":  words(`0 7 19 + - . e E x 0x A f p i n \t \v \r / , 1e+ inf nan inity INF P X Z`),
		"numberTexts": lines(`$numberText, "$numberPart$numberPart", "$numberPart$numberPart$numberPart$numberPart"`),
		"unnamed":     words("{} true false"),
		"ofPath":      words("io.open io.lines io.input io.output os.remove os.rename dofile loadfile io.popen os.execute require package.loadlib"),
		"anyMode":     words(`"r" "w" "a" "r+" "rb" "r+b" "rb+" "wx" "" "x" "+" "rw" "rbb" {}`),
		"badPath":     words(`nil {} 1 "" ";" "/no/such/?;;/no/such/?.x"`),
		"searcher":    lines("function(name) print(name) return $value end", "function() return function(...) print(...) end, $value end", "function() error($value) end"),
		"written":     lines(`""`, `"a"`, "$finite"),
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

		"moduleUse":    {leaves: moduleUses},
		"fileMethod":   words("seek setvbuf"),
		"command":      words(`"true" "false"`),
		"anyMethod":    words("close flush lines read seek setvbuf write"),
		"shebang":      words(`"" "#!line\n"`),
		"searchers":    lines("nil", "{$searcher}", "{all[1], $searcher, $searcher}"),
		"absentModule": words(`"no_such" "no_such.b.c" "no_such;b"`),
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
	{2, puc, "for i = 1, 3 do print(pcall(f.read, f, \"*n\", 1)) end"},
	{1, puc, "print(pcall(function() return f:write($odd) and true, f:read(0), f:seek() end))"},
	{1, puc, "print(pcall(function() return f.$anyMethod($odd) end))\nprint(pcall(function() return f.$anyMethod() end))"},
	{1, puc, "print(pcall(function() return f:setvbuf($buffering, $odd) end))"},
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
	{3, 0, "do\n  local f, s = io.tmpfile(), $long:gsub(\"%z\", \"\")\n  f:setvbuf($buffering)\n  for i = 1, $positive do f:write(s, i, \"\\n\") end\n  print(f:seek(\"cur\"), f:seek(\"set\", $size))\n" +
		"  print(digest(f:read($length, \"*l\", $size)), f:seek(), digest(f:read(\"*a\")), f:close())\nend"},
	{5, puc, "do\n  local f = io.tmpfile()\n  for _, s in ipairs({$numberTexts, $numberTexts, $numberTexts, $numberTexts}) do\n" +
		"    local at = f:seek(\"end\")\n    f:write(s) f:seek(\"set\", at)\n    print(f:read(\"*n\"), f:seek() - at)\n  end\n  f:close()\nend"},
	{2, puc, writeTemp + "f:setvbuf($buffering)\n  f:write(\"a\\n\")\n  local g = io.open(temp)\n  print(g:read(\"*a\"), f:write(\"\"), f:close(), g:read(\"*a\"), g:close(), os.remove(temp))\nend"},
	{2, puc, writeTemp + "f:write(\"ab\")\n  f:close()\n  local ok, g, message = pcall(function() return io.open(temp, $anyMode) end)\n  print(ok, g, message)\n  if ok and g then print(g:seek(), g:read(1), g:seek(\"end\"), g:close()) end\n  os.remove(temp)\nend"},
	{2, puc, "print(pcall(function() return $ofPath($unnamed) end))"},
	{1, puc, "print(io.stdout:close())\nprint(pcall(io.close, $odd))\nprint(pcall(getmetatable(io.stdout).__gc, io.stdout))\nprint(pcall(getmetatable(io.stdout).__tostring, $unnamed))"},
	{1, puc, writeTemp + "f:close()\n  local function lose() io.open(temp, \"a\"):write(1) end\n  for i = 1, 2 * $size do lose() end\n  collectgarbage()\n  f = io.open(temp)\n  print(#f:read(\"*a\"), f:close(), os.remove(temp))\nend"},
	{2, puc, writeTemp + "f:write($shebang, string.dump($load($script) or function() end))\n  f:close()\n  print(pcall(function() return loadfile(temp, $loadMode, {})(1) end))\n  os.remove(temp)\nend"},
	{1, puc | modern, writeTemp + "f:write(\"return coroutine.yield(1), 2\")\n  f:close()\n  drive(function() return dofile(temp) end)\n  print(package.searchpath(\"m\", \"/no/such;\" .. temp))\n  os.remove(temp)\nend"},
	{1, puc | modern, "do\n  local f, formats = io.tmpfile(), {}\n  for i = 1, 247 + $digit do formats[i] = 0 end\n  print(pcall(f.lines, f, table.unpack(formats)))\n  f:close()\nend"},
}

const forgetModule = "\n  package.loaded.denote_scratch, package.preload.denote_scratch = nil\nend"

var moduleUses = []rule{
	{3, 0, "do\n  function package.preload.denote_scratch(...) print(...) return $value end\n  for i = 1, 2 do print(pcall(function() return require(\"denote_scratch\") end)) end\n  print(package.loaded.denote_scratch)" + forgetModule},
	{1, 0, "do\n  function package.preload.denote_scratch() package.loaded.denote_scratch = $value end\n  print(pcall(function() return require(\"denote_scratch\") end))" + forgetModule},
	{1, puc, "do\n  function package.preload.denote_scratch() error($value) end\n  for i = 1, 2 do print(pcall(function() return require(\"denote_scratch\") end)) end" + forgetModule},
	{3, 0, writeTemp + "f:write($script)\n  f:close()\n  local path, cpath = package.path, package.cpath\n  package.path, package.cpath = \"/no/such/?.lua;\" .. temp, \"/no/such/?.so\"\n" +
		"  for i = 1, 2 do\n    print(pcall(function() return require(\"denote_scratch\") end))\n    package.loaded.denote_scratch = nil\n    os.remove(temp)\n  end\n  package.path, package.cpath = path, cpath" + forgetModule},
	{2, old, "do\n  package.loaded.denote_scratch = {}\n  local function f() module(\"denote_scratch\", $visitor, package.seeall) x = 1 return _NAME, _PACKAGE, _M.x, type(print) end\n  print(pcall(f))" + forgetModule},
	{3, puc, "do\n  local name = package.loaders and \"loaders\" or \"searchers\"\n  local all = package[name]\n  package[name] = $searchers\n  print(pcall(function() return require(\"denote_scratch\") end))\n  package[name] = all" + forgetModule},
	{3, puc, "do\n  local path, cpath, preload = package.path, package.cpath, package.preload\n  package.path, package.cpath, package.preload = $badPath, $badPath, $optionalTable\n" +
		"  for i = 1, 4 do print(pcall((package.loaders or package.searchers)[i], $absentModule)) end\n  package.path, package.cpath, package.preload = path, cpath, preload\nend"},
	{3, old | puc, "do\n  local globals, loaded = getfenv(0), package.loaded\n  local t = {a = $value, tostring = tostring}\n  setfenv(0, t)\n  local function f(...) module(...) return _NAME, _PACKAGE, _M end\n" +
		"  print(pcall(f, $moduleName, $visitor))\n  print(pcall(module, $moduleName))\n  setfenv(0, globals)\n  print(type(t.a), type(t.m), type(loaded.m), getfenv(print) == globals)\n  loaded.m, loaded[\"a.b\"], loaded[\"a,b\"], loaded[\"\"] = nil\nend"},
}
