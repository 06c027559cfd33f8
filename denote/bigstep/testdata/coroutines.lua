-- Values and statuses as control passes between coroutines.
local outer
outer = coroutine.create(function(...)
  print("started", coroutine.running() == outer, coroutine.status(outer), ...)
  print(coroutine.resume(outer))
  coroutine.wrap(function() print(coroutine.status(outer), coroutine.resume(outer)) end)()
  print("resumed", coroutine.yield(1, nil))
  return coroutine.yield()
end)
for i = 1, 4 do print(coroutine.status(outer), coroutine.resume(outer, i, nil)) end
print(coroutine.running())

local failing = coroutine.create(function() error({ code = 7 }) end)
print(xpcall(function() return select(2, coroutine.resume(failing)).code end, print))

local function dive(n)
  if n == 0 then return coroutine.yield("bottom") end
  return 1 + dive(n - 1)
end
local diver = coroutine.wrap(dive)
print(diver(10000), diver(5))

local function nest() return coroutine.wrap(nest)() end
print(select(2, pcall(nest)):match("C stack overflow$"))
