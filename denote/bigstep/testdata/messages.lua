-- Each error names its variable and its line as lua5.1 does.
local function try(text)
  print(select(2, pcall(assert(loadstring("local up; return function() " .. text .. " end", "=m"))())))
end
for _, text in ipairs {
  "x.y = 1", "local x; x.y = 1", "up.y = 1", "local t = {} t.a.b = 1", "local t = {} t[1].b = 1", "local t = {} t['a']()",
  "local t = {} t:m()", "up:m()", "return (up)()", "return (up or x).y", "return (true and x).y", "return (nil or up) + 1",
  "return 1 + up", "return 'a' + 1", "local s = 'a' return 1 + s", "local s = '1' return s + x", "return -up", "return #up",
  "return {} .. 'a'", "return 'a' .. 'b' .. up", "return x .. up", "return 1 < 'a'", "return 1 > up", "return {} <= {}",
  "return 'a' < coroutine.create(function() end)", "local t = {} t[up] = 1", "return {[0/0] = 1}",
  "setmetatable({}, {__newindex = print})[up] = 1",
  "local t = setmetatable({}, {__concat = function() return {} end}) local u = t return 'a' .. u .. t",
  "for i = up, 1 do end", "for i = 1, 'x' do end", "for i = 1, 2, {} do end", "for k in up do end", "for k in next, 1 do end",
  "local t = {} setmetatable(t, {__index = t}) return t.x", "local t = {} setmetatable(t, {__newindex = t}) t.x = 1",
  "return setmetatable({}, {__index = 1}).x", "setmetatable({}, {__call = {}})()", "return setmetatable({}, {__add = 1}) + 1",
  "local t = setmetatable({}, {__index = function(t, k) return t[k + 1] end}) return t[1]",
  "('x'):rep()", "local f = string.rep f()", "return string.rep()", "local t = {m = string.rep} t:m()",
  "local t = {}\nreturn t\n.a\n.b\n+ 1", "x(\n1,\n2)", "for i = 1,\nup\ndo\nend", "up.x,\ny\n=\n1",
  "local function f() error('two', 2) end\nf()", "local function f() error('gone', 2) end\nreturn f()",
  "local function f() error('far', 3) end\nlocal function g() return f() end\ng()",
  "coroutine.create(print)", "coroutine.resume(1)", "coroutine.status()", "coroutine.yield()", "pcall()", "xpcall(print)",
  "local f = coroutine.wrap(function() end) f()\nf()", "coroutine.wrap(function()\nerror('in') end)()",
  "coroutine.wrap(function() error(7, 0) end)()",
  "coroutine.wrap(function() table.sort({1, 2}, function() coroutine.yield() end) end)()",
} do
  try(text)
end

print(xpcall(function() error("a") end, function(m) return m .. " at " .. debug.getinfo(3, "l").currentline end))
print(xpcall(nil, function(m) return "handled: " .. m end))
print(xpcall(error, nil))
print(xpcall(error, error))
print(xpcall(function() error("first", 0) end, function(m) if m == "first" then error("second", 0) end return m .. "!" end))
print(xpcall(function() return pcall(error, "inner") end, print))
