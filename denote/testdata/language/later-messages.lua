-- What run-time errors say after 5.1.
named = setmetatable({}, { __name = "Point" })
for text in ([[
return "3" | 0
return 1.5 | "1"
local a = 1.5 return 1 | a
local a = {} return 1.5 | a
return math.pi | 0
return ~named
return 1 // 0
return 1 % 0
local a = "x" return a + 1
local a, b = {}, {} return "x" .. a .. b
return named < named
return 1 <= named
return "a" < coroutine.running()
return #print
local t = {} t[nil] = 1
local t = {} t[0/0] = 1
return { [nil] = 1 }
local t = setmetatable({}, { __newindex = function(_, k) got = k ~= k end }) t[0/0] = 1 return got
local t = {} setmetatable(t, { __index = t }) return t.x
local t = {} setmetatable(t, { __newindex = t }) t.x = 1
return setmetatable({}, { __index = 10 }).x
local t = {} return t[1].x
local t = {} return t[256].x
local t, k = {}, "a" return t[k].x
local k <const> = "a" local t = {} return t[k].x
local k <const> = "a" k()
local k <const> = 1 k()
local k <const> = {} k()
local u return (function() return u.x end)()
local u return (function() u.x = 1 end)()
local a = {} a:m()
local a a:m()
return _ENV.x.y
local k = "x" return _ENV[k].y
local _ENV = nil return x
local _ENV = nil return (function() x = 1 end)()
local _ENV <const> = nil return x
local _ENV <const> = "s" x = 1
for k in 1 do end
for k in next, {}, nil, 1 do end
local x <close> = {}
local x <close> = setmetatable({}, { __close = 1 })
for _ in 1, 1, 1, setmetatable({}, { __close = 1 }) do end
return setmetatable({}, { __add = 1 }) + 1
local t = setmetatable({}, { __call = 1 }) t()
local t = type for _ = 1, 16 do t = setmetatable({}, { __call = t }) end return t()
local t = setmetatable({}, { __lt = function() return false end }) return t <= t
return setmetatable({}, { __index = function(t, k) return t[k + 1] end })[1]
local function f() return 1 + f() end f()
return xpcall(error, error)
return xpcall(error, function(e) return type(e) end)
return xpcall(print)
return xpcall(select, print, "#", 1, nil)
error()
return coroutine.resume(1)
return coroutine.wrap()
return coroutine.close(coroutine.running())
return coroutine.resume(coroutine.running())
coroutine.yield()
coroutine.wrap(table.sort)({ 1, 2 }, coroutine.yield)
coroutine.wrap(error)(1)
coroutine.wrap(error)("text")
local co = coroutine.wrap(type) co(1) co()
load(string.dump(function(a) return a + 1 end, true))({})
]]):gmatch("[^\n]+") do
  print(text, "-->", select(2, pcall(load(text, "=line"))))
end
