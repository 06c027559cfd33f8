-- The lines that a hook hears of, in code that is spread over several.
local function trace(text)
  local f, lines = assert((loadstring or load)(text, "=traced")), {}
  debug.sethook(function(_, line)
    if debug.getinfo(2, "S").source == "=traced" then lines[#lines + 1] = line end
  end, "l")
  pcall(f, 1, 2)
  debug.sethook()
  local active = {}
  for line in pairs(debug.getinfo(f, "L").activelines) do active[#active + 1] = line end
  table.sort(active)
  print(table.concat(lines, " "), "|", table.concat(active, " "))
end

function id(...) return ... end
local function three() return 3 end
magic = setmetatable({}, { __index = three, __add = three, __concat = three, __newindex = three })

trace [[
local t = {
  a = 1,
  b = "x",
  { 1 },
  id(2),
  f = function()
  end,
  ...
}]]
trace [[
local a
local b
local c = id(
  a,
  "text",
  b
)
c = id(
)
return a,
  b]]
trace [[
local no, yes = false, 1
local x = no and
  yes or
  "default"
x = yes and
  id(no) or
  yes <
  2
x = (yes < 0 and yes < 2) or (yes > 0 and yes < 2) or
  (yes < 3 and yes < 4) or yes == 5
x = not (no or
  yes)
if no or
  x == 1 and
  yes
then
  x = 1
elseif not
  x then
  x = {
  }
else
  x = 3
end]]
trace [[
local m = setmetatable({}, { __index = function()
  return 1
end })
local x = m.a +
  m.b
x = "a" ..
  magic ..
  x
magic.k, x =
  m.c,
  magic
  + 1]]
trace [[
local n = 0
while n < 3 do
  n = n + 1
  if n == 1 then
    id()
  elseif n == 3 then
    break
  end
end
repeat
  local m = n
  n = n - 1
  id(function() return m end)
until
  n == 1
for i = 1,
  2 do
  local f = function() return i end
end
for i = 1, 0 do id() end
for i = 1, 2 do id() end
for _, v in ipairs {
  1, 2
} do
  if v == 2 then break end
end
while true do
  if n then break end
end]]
trace [[
local function fails()
  local t = {
    1,
    nil .. "x",
    3,
  }
end
pcall(
  fails
)
local co = coroutine.wrap(id)
return id(co(
))]]

-- A count hook can end a loop that does nothing.
print(pcall(function()
  debug.sethook(function() debug.sethook() error("enough", 0) end, "", 100)
  while true do end
end))
