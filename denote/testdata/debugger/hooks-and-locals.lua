-- A hook takes effect in the calls that are already in progress.
local events = {}
local function record(event, line) events[#events + 1] = line or event end
local function start() debug.sethook(record, "l") end
for i = 1, 2 do
  if i == 1 then start() end
  for _ in pairs({ 1 }) do
    last = i
  end
end
debug.sethook()
print(table.concat(events, " "))

events = {}
local function leaf() return 1 end
local function tail() return leaf() end
debug.sethook(record, "cr")
pcall(tail)
debug.sethook()
print(table.concat(events, ", "))

local shared = "before"
local function read() return shared end
print(debug.setupvalue(read, 1, "after"), read(), shared)
local function outer(a, ...)
  local b = a
  local function peek()
    debug.setlocal(2, 1, "set")
    return debug.getlocal(2, 3)
  end
  print(peek())
  return a, b, ...
end
print(outer("given", "extra"))
print(pcall(function()
  debug.sethook(function() error("stopped", 0) end, "", 100)
  while true do end
end))
debug.sethook()
