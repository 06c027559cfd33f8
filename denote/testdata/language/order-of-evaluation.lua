-- The manual leaves the order open, but programs rely on lua5.1's: a local
-- operand is read when its operation runs, and all else in source order.
local x, t = 1, { 10, 20, 30 }
local function bump() x = x + 1; g = x; return 100 end
local function inner() return x + bump(), x end
print(x + bump(), (x) * bump(), x < bump(), x .. bump())
print(inner())
print(g + bump(), -x + bump(), x, bump(), x)
x = 1; t[x] = bump(); print(t[1], t[2])
x = 1; t[x + 0] = bump(); print(t[1], t[2])
x = 1; t[x], x = "first", 3; print(t[1], t[3])
x = 1; x, t[x] = 3, "second"; print(t[1], t[3])
t.a, t.a = 1, 2; print(t.a)
print(({ "item", [1] = "key" })[1], ({ [1] = "key", "item" })[1], ({ a = 1, a = 2 }).a)
x = 1; print(unpack({ x, bump(), x }))
x = 1; print(next({ [x] = bump() }))

local log = {}
local spy = setmetatable({}, {
  __index = function(_, k) log[#log + 1] = k; x = x + 1; return k == "f" and math.max or 1 end,
  __newindex = function(_, k) log[#log + 1] = k .. "=" end,
})
local function call(k) log[#log + 1] = k .. "()"; return 1 end
x = 1; print(x + spy.a, spy.b + x)
spy.p, spy.q, spy.r = spy.f(spy.c, call("d"), spy.e), spy.g > spy.h, call("i") .. spy.j
print(table.concat(log, " "))

local f = function() return "old" end
local function swap() f = function() return "new" end end
print(f(swap()), f())
local object = { m = function() return "old" end }
print(object:m((function() object.m = nil end)()))
