-- A <close> variable is closed however its scope ends.
local function closing(name, action)
  return setmetatable({}, { __close = function(_, ...)
    print("close " .. name, ...)
    if action then action(name) end
  end })
end
local function fail(name) error(name .. " failed", 0) end

do
  local a <close> = closing "a"
  local none <close> = nil
  local b <close> = closing "b"
  print "end"
end
for i = 1, 3 do
  local x <close> = closing("turn " .. i)
  if i == 1 then goto continue elseif i == 2 then break end
  ::continue::
end
do
  local n = 0
  ::again::
  local x <close> = closing("goto " .. n)
  n = n + 1
  if n < 2 then goto again end
end
local n = 0
repeat
  local x <close> = closing("repeat " .. n)
  n = n + 1
until print("until") or n == 2

local function results() print "called" return 1, nil, 3 end
print((function() local x <close> = closing "return" return results() end)())
print((function() local v = 1 local x <close> = closing("late", function() v = 2 end) return v end)())
print(pcall(function() local a <close> = closing "a" local b <close> = closing("b", fail) return 1 end))
print(pcall(function() local a <close> = closing("a", fail) local b <close> = closing "b" error("body", 0) end))
print(xpcall(function() local a <close> = closing("a", fail) return nil + 1 end, string.upper))
print(pcall(string.gsub, "x", ".", function() local a <close> = closing "callback" error(1) end))

local function items(name) return next, { 1, 2 }, nil, closing(name) end
for _ in items "exhausted" do end
for _ in items "broken" do for _ in items "inner" do goto out end end
::out::
print((function() for _ in items "returned" do return results() end end)())
print(pcall(function() for _ in fail, "iterator", nil, closing "failed" do end end))

local function waiting(action)
  return function() local a <close> = closing "a" local b <close> = closing("b", action) error(coroutine.yield(), 0) end
end
local co = coroutine.create(waiting())
coroutine.resume(co)
print(coroutine.close(co), coroutine.status(co))
co = coroutine.create(waiting())
coroutine.resume(co)
print(coroutine.resume(co, "dies"))
print(coroutine.close(co))
print(coroutine.close(co))
for _, action in ipairs { fail, coroutine.yield } do
  co = coroutine.create(waiting(action))
  coroutine.resume(co)
  print(coroutine.close(co))
end
co = coroutine.wrap(waiting(fail))
co()
print(pcall(co, "wrapped"))
co = coroutine.wrap(function() return pcall(waiting(coroutine.yield)) end)
co()
print(co "caught")
print(co())

local function where() return setmetatable({}, { __close = function() print(debug.getinfo(2, "l").currentline) end }) end;
(function()
  do
    local inner <close> = where()
  end
  local outer <close> = where()
end)();
(function()
  goto out
  local skipped <close> = where()
  ::out::
end)()
