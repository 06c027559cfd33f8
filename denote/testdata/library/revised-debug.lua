local shared, other = 1, 2
function first(a, b, ...) return shared end
function second() return other, shared end
function fields(f, options)
  local list = {}
  for k, v in pairs(debug.getinfo(f, options)) do list[#list + 1] = k .. "=" .. tostring(v) end
  table.sort(list)
  return table.concat(list, " ")
end
local function deep(n)
  if n == 0 then return debug.traceback("deep", 0) end
  return (deep(n - 1))
end
function trace(n) return coroutine.wrap(function() return deep(n) end)() end

dofile("support/show.lua")[==[
fields(first, "uSt"), fields(print, "unr"), fields(first, "uSt") == fields(first, "tSuu")
debug.getinfo(100), debug.getinfo(-1)
debug.getinfo(1, ">")
debug.getlocal(first, 2), debug.getlocal(first, 3), debug.getlocal(print, 1)
debug.upvalueid(first, 1) == debug.upvalueid(second, 2), debug.upvalueid(first, 1) == debug.upvalueid(second, 1), debug.upvalueid(first, 2)
debug.upvaluejoin(first, 1, second, 1), first(), debug.setupvalue(first, 1, 3), second()
debug.upvaluejoin(first, 2, second, 1)
debug.setuservalue(debug.upvalueid(first, 1), 1)
debug.getuservalue(io.stdin), debug.setmetatable(10, nil), debug.gethook()
debug.getregistry()[2] == _G, debug.getregistry()._PRELOAD == package.preload
debug.traceback({}), debug.traceback(1.0, 100), debug.traceback(nil, 100)
]==]
print(trace(1))
print(trace(20))
print(trace(30))
