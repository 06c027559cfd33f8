-- 5.5's global declarations and named varargs, and a coroutine that closes itself.
global <const> print, pcall, load, select, coroutine, setmetatable, table
local x = "local"
do
  global x, y = x .. "!", 2
  global function count(n) return n == 0 and 0 or 1 + count(n - 1) end
  print(x, y, count(3), (function() return x end)())
end
print(x, _ENV.x)
print(pcall(load("global first, y, last = 1, 2, 3", "=line")))
print(_ENV.first, _ENV.last)
print(pcall(load("global function count() end", "=line")))
print(load("global none; y = 1", "=line"))
print(load("for i = 1, 2 do i = 0 end", "=line"))
print(load("global = 1 return global")())

local function reads(k, ...t) return t[k], t.n, ... end
print(reads(2, "a", "b"))
print(reads(1.0, "a"))
print(reads("n"))
print(reads(0, nil))
local function writes(n, ...t) t[1], t.n = "changed", n return ... end
print(writes(3, 1, 2))
print(pcall(writes, -1))
print(pcall(writes, 1.0))
print((function(...t) return function() return table.concat(t, "+") end end)(1, 2)())
print(pcall(function(...t) return t[1].field end))

for _, action in _ENV.ipairs { print, _ENV.error } do
  local co = coroutine.create(function()
    local v <close> = setmetatable({}, { __close = function() action("closed", 0) end })
    pcall(pcall, coroutine.close)
    print "not reached"
  end)
  print(coroutine.resume(co))
  print(coroutine.status(co), coroutine.close(co))
  print(coroutine.close(co))
end
