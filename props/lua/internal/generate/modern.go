package generate

// closingStatements put a variable to close in any block, so every exit of the other statements meets one.
var closingStatements = []rule{
	{14, modern, "local c <close> = $closer"},
	{2, modern, "local a, c <close>, k <const> = $any, $closer, $values"},
	{4, modern | roomy, "do\n  local c <close> = $closer\n  $block\nend"},
	{2, modern | roomy, "print(pcall($protected))"},
	{2, modern | roomy, "print(xpcall($protected, $errorHandler, $any))"},
	{2, modern | roomy, "drive($driven)"},
	{2, modern | roomy, "$coroutine"},
	{2, modern | cheap | roomy, "$numericFor"},
	{1, modern | cheap | roomy, "$repeatLoop"},
	{1, modern, "repeat local c <close> = $closer until print(c) or true"},
	{2, modern, closedCoroutine},
	{1, modern | cheap | roomy, "$gotoLoop"},
	{1, modern | roomy, "$escapable"},
	{3, modern | mended | cheap | roomy, "for k in next, {$digit}, nil, $closer do\n  $block\nend"},
	{2, modern | returns, "for k in next, {$digit}, nil, $closer do if $condition then $return end end"},
	{4, modern, "if coroutine.status(@thread) ~= \"running\" then print(pcall(coroutine.close, @thread)) end"},
	{1, modern | risky, "do\n  local c <close> = closer(1)\n  getmetatable(c).__close = $any\nend"},
	{1, modern | roomy, "print(pcall(function()\n  local c <close> = closer(1)\n  getmetatable(c).__close = $any\n  error($word)\nend))"},
	{1, newest, "print(pcall(coroutine.wrap(function() local c <close> = $closer coroutine.close() end)))"},
	{2, modern | roomy, "print(pcall(function()\n  do\n    local c <close> = $closer\n    if $condition then goto out end\n    ::out::\n  end\n  local d <close> = $closer\n  ::last::\nend))"},
	{2, modern, "print(pcall(function()\n  do local c <close> = closer(1) end\n  for _ in next, {} do end\n  return (function() error(\"e\", 2) end)()\nend))"},
	{2, modern, "do\n  local n = 0\n  repeat\n    n = n + 1\n    local c <close> = closer(n)\n    if n == $positive then goto again end\n    print(n)\n    do goto again end\n    ::again::\n  until print(c) or n > 1\nend"},
}

const closedCoroutine = `do
  local co = coroutine.create(function()
    local c <close> = $closer
    $suspended
  end)
  print(coroutine.resume(co))
  print(coroutine.close(co))
  print(coroutine.status(co), coroutine.close(co), coroutine.resume(co))
end`

// suspensions stop a coroutine where it has more to close.
var suspensions = []rule{
	{1, 0, "coroutine.yield()"},
	{1, 0, "error($word)"},
	{2, 0, "local x = {} .. 1"},
	{1, newest, "table.sort({1, 2}, function() local d <close> = closer(2, $closing) coroutine.close() end)"},
	{1, 0, "local d <close> = closer(2, \"error\") coroutine.yield()"},
	{2, 0, "print(pcall(function() local d <close> = closer(2, $closing) $suspended end))"},
	{1, mended, "print(xpcall(function() local d <close> = closer(2) $suspended end, print))"}, // 5.4.4 calls its handler while closing
	{1, 0, "print(proxy().x)"},
	{1, 0, "for _ in coroutine.yield, nil, nil, closer(3, $closing) do end"},
	{1, newest, "print(pcall(coroutine.close))"},
}

var environmentStatements = []rule{
	{3, modern | roomy, "do\n  local _ENV = setmetatable({undefined = $any}, {__index = _ENV, __newindex = _ENV})\n  $block\nend"},
	{1, modern | roomy, "do\n  local _ENV <const> = _ENV\n  $block\nend"},
	{1, modern, "print(_ENV.undefined, _ENV == _G, _ENV[$word])"},
	{1, modern, "_ENV.undefined = $any"},
	{1, modern, "print(pcall(function() return _ENV.absent.x end))"},
	{2, modern, "print(pcall(function(_ENV) a = b return x, a, y end, $record))"},
	{1, modern, "print(pcall(function(_ENV) return (function() return len end)() end, $any))"},
	{1, modern, "print(pcall(function(_ENV) a, _ENV, b = 1, {}, 2 return a, b end, {a = $any}))"},
	{1, modern, "drive(function(_ENV) a = b return c(d) end, proxy())"},
	{1, modern, "print(pcall(load(\"a = x x = nil return y, _ENV.a\", \"=e\", \"t\", {x = $any, y = $any})))"},
	{1, modern, "print(pcall(load(\"local e = ... local f = function() return x end _ENV = e return f(), x\"), $any))"},
	{2, newest, "print(pcall(function(_ENV) global a, b <const> = 1, _ENV.x return a, b end, {$field = $any}))"},
	{2, newest, "print(pcall(function(_ENV, ...) global a, b, c = ... return a, b, c end, {$field = $any}, $values))"},
	{1, newest, "print(pcall(function(_ENV) global function a(n) return n > 0 and a(n - 1) end return a(2) end, {$field = $any}))"},
	{1, newest, "drive(function(_ENV) global a, b = 1, 2 end, proxy())"},
	{1, newest, "do\n  local undefined = $any\n  do global undefined, print print(undefined) undefined = $digit end\n  print(undefined)\nend"},
	{1, newest, "do\n  global <const> *\n  print(undefined)\nend"},
	{2, newest, "print(pcall(function(...t) t.n = $any return ... end, $values))"},
	{2, newest, "print((function(k, ...t) return t[k], t.n, t[1.0], t[0], t[-1], t.x end)($any, $values))"},
	{2, newest, "print(pcall(function(k, ...t) $onRest end, $key, $values))"},
	{1, newest, "dump((function(a, ...t) return function() return t end end)($values)())"},
}

var closers = []rule{
	{8, 0, "closer($digit)"},
	{3, 0, "closer($digit, \"yield\")"},
	{3, risky, "closer($digit, \"error\")"},
	{1, 0, "nil"},
	{1, 0, "false"},
	{1, 0, "setmetatable({}, {__close = print})"},
	{1, 0, "setmetatable({}, {__close = $errorHandler})"},
	{1, risky, "$any"},
}
