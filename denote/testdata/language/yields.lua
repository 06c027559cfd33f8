-- A coroutine may yield inside any metamethod that Lua code sets off, and in pcall and iterators.
local meta = {}
for event in ("add sub mul div mod pow idiv band bor bxor shl shr unm bnot len concat eq lt le index newindex call pairs"):gmatch("%a+") do
  meta["__" .. event] = function(...)
    local info = debug.getinfo(1, "n")
    return coroutine.yield(event .. "/" .. select("#", ...) .. (info.namewhat == "metamethod" and "" or "*"))
  end
end
a, b = setmetatable({}, meta), setmetatable({}, meta)

local function drive(text)
  local co, events = coroutine.create(load(text, "=line")), {}
  local _, v = coroutine.resume(co)
  while coroutine.status(co) == "suspended" do
    events[#events + 1] = v
    _, v = coroutine.resume(co, #events)
  end
  print(text, "-->", table.concat(events, " "), v)
end
for text in ([[
return (a + 1) * (2 - a) + a * a + a / 1 + a % 1 + a ^ 1 + a // 1
return (a & 1) + (1 | a) + (a ~ 1.5) + (a << 1) + ("x" >> a)
return -a + ~a + #a
return "x" .. a .. "y" .. 1 .. b .. "z"
return a == b and a ~= 1 and a < 1 and 1 <= a and not (a > b) or a >= b
if a ~= b then return "differ" elseif a < b then return "less" end
a.x, b[a.k] = a.y, 1 return a.z
return ({ a.x, [a.y] = a.z, a.w })[2]
local _ENV = a x = y return z
return a(1, 2) + a.x
a:method()
local n = 0 while a.x < 3 do n = n + a.y end return n
for i = a.x, a.y do local _ = b[i] end
for k in a do if k == 2 then return k end end
for k in pairs(a) do end
return select(2, xpcall(function(k) return a[k] + nil end, string.upper, 1))
return table.concat(a)
return tostring(coroutine.isyieldable()) .. ("x"):gsub(".", function() return tostring(coroutine.isyieldable()) end)
]]):gmatch("[^\n]+") do
  drive(text)
end
