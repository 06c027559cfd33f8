-- What hooks and the debug library see after 5.1.
local function variables(level, from, count, step)
  local list = {}
  for n = from, from + (count - 1) * step, step do
    local name, v = debug.getlocal(level + 1, n)
    list[#list + 1] = name and (type(v) == "number" and v or name)
  end
  return table.concat(list, " ")
end

local function last(a, ...) return a + 1, ... end
local function first(a, b) return last(b, a) end
local events = {}
debug.sethook(function(event)
  local info = debug.getinfo(2, "ftr")
  if info.func ~= debug.sethook then
    events[#events + 1] = ("%s %s (%s) %s"):format(event, info.istailcall, variables(2, info.ftransfer, info.ntransfer, 1), debug.getinfo(1).namewhat)
  end
end, "cr")
first(10, 20)
math.max(1, 2)
debug.sethook()
print(table.concat(events, "\n"));

(function(...)
  print(debug.getlocal(1, -2))
  print(debug.setlocal(1, -1, 5), debug.getlocal(1, -3), ...)
end)(1, 2)
print(debug.getlocal(0, 1))

local stripped = load(string.dump(function(a) return debug.getinfo(1, "l").currentline, debug.getlocal(1, 1) end, true))
print(debug.getupvalue(stripped, 1) == "(no name)", stripped(7))

local function closer()
  return setmetatable({}, { __close = function()
    print(debug.getinfo(1, "n").name, debug.getinfo(2, "S").what)
  end })
end
pcall(function() local x <close> = closer() end)
pcall(function() local x <close> = closer() error "over" end)

local closed = 0
local counter = setmetatable({}, { __close = function() closed = closed + 1 end })
local depth = 0
local function dive() local x <close> = counter depth = depth + 1 dive() end
print(pcall(dive) == false, closed >= depth - 1)
local function nest(n) return select(2, pcall(nest, n + 1)) end
print(nest(1))
