local function fact(n)
  if n == 0 then return 1 elseif n < 0 then return nil end
  return n * fact(n - 1)
end
local function tail(n) return fact(n) end
total = tail(1)
local gen = coroutine.wrap(function(a)
  local b = coroutine.yield(a)
  return b
end)
local x = gen(1)
x = gen(2)
for i = 1, 2 do
  if i == 1 then goto continue end
  total = total + i
  ::continue::
end
repeat x = x - 1 until x == 0
local t = setmetatable({}, {__index = function(_, k) return k end})
local y = t.k
table.sort({2, 1}, function(a, b) return a < b end)
loadstring("local z = 1")()
local last = y + 1
