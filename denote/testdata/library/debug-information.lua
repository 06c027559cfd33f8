local function show(info)
  print(info.what, info.short_src, info.currentline, info.linedefined, info.lastlinedefined, info.name, info.namewhat)
end
local t = {}
function t.field() show(debug.getinfo(1)) end
function t:method() show(debug.getinfo(1)); show(debug.getinfo(2)) end
t.field(); t:method(); show(debug.getinfo(0)); show(debug.getinfo(show))
local function replaced() return t:method() end
replaced()
print(debug.getinfo(replaced, "u").nups, debug.getinfo(100), debug.getinfo(print, "f").func == print)

local function descend(n)
  if n == 0 then coroutine.yield(debug.traceback("message")) else descend(n - 1) end
end
for _, depth in ipairs {1, 21, 22, 500} do
  local co = coroutine.create(descend)
  print(select(2, coroutine.resume(co, depth)))
  if depth == 1 then print(debug.traceback(co)) end
end
print(debug.traceback(t) == t, debug.traceback(nil))

debug.setmetatable(0, {__index = math})
print((2.5):floor(), debug.getmetatable(1).__index == math, debug.setmetatable(0, nil))
local env = {}
print(debug.getfenv(debug.setfenv(newproxy(), env)) == env, debug.getfenv(1), debug.getregistry()._LOADED == package.loaded)
