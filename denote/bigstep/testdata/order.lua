-- What is read, called and stored, and in which order.
local a, t, u = 1, {}, {}
local function bump() a = a + 1 return 10 end
print(a + bump(), (a) * bump(), a .. bump(), a == bump() - 5, a, bump())
print((function() return a + bump() end)())

local first = t
local function swap() t = u return "v" end
t.k = swap()
print(first.k, u.k)
local i = 1
t[i], i = "at 1", 2
i, t[i] = 3, "at 2"
print(t[1], t[2], t[3], i)
a, a = "left", "right"
print(a)

local function say(x) io.write(x, " ") return x end
local loud = setmetatable({}, { __newindex = function(_, k, v) say(k .. "=" .. tostring(v)) end })
loud[say("k1")], loud[say("k2")], loud.k3 = say("v1"), say("v2")
loud.k = say("kept"), say("extra")
for n = say("1"), say("2"), say("1") do say(n) end
print(say(1) > say(2), ({ "item", [1] = "key" })[1], ({ [1] = "key", "item" })[1])

local function old(x, ...) return arg.n, arg[1], arg[2] end
local function new(...) return arg, ... end
print(old(1, nil, 3))
print(new(1, nil))
print((new()), #{ old(1, 2, 3) }, #{ old(1, 2, 3), old(1, 2, 3) })

local steps = {}
for x = 1, 0, -0.5 do steps[#steps + 1] = function() x = x + 10 return x end end
print(steps[1](), steps[1](), steps[3](), #steps)
repeat local done = a; a = nil until not done

local ordered = { __lt = function(x, y) return x[1] < y[1] end, __eq = function() return 0 end }
local low, high = setmetatable({ 1 }, ordered), setmetatable({ 2 }, ordered)
print(low <= high, low >= high, low == high, low ~= high, low == {})

local function maker() return function() return name end end
name = "outer"
setfenv(maker, { name = "inner" })
print(maker()(), name)
