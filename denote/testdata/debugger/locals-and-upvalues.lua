local function list(co, level)
  local seen = {}
  for i = 1, math.huge do
    local name, value
    if co then name, value = debug.getlocal(co, level, i) else name, value = debug.getlocal(level + 1, i) end
    if not name then break end
    if name:sub(1, 1) ~= "(" then seen[#seen + 1] = name .. "=" .. tostring(value) end
  end
  print(table.concat(seen, " "))
end

local function f(a, b)
  do local gone = 1 end
  local c = 3
  for i = 7, 7 do list(nil, 1) end
  print(debug.setlocal(1, 3, "changed"), c, debug.setlocal(1, 50, 0))
end
f(1)
print(pcall(debug.getlocal, 50, 1))

local co = coroutine.create(function(x) local y = x * 2; coroutine.yield(); return y end)
coroutine.resume(co, 4)
list(co, 1)
debug.setlocal(co, 1, 2, "set while suspended")
print(coroutine.resume(co))

local shared, other = 1, 2
local function reader() return other, shared end
local function writer() shared = shared + 1 end
print(debug.getupvalue(reader, 1)); print(debug.getupvalue(reader, 3)); print(debug.getupvalue(print, 1))
print(debug.setupvalue(writer, 1, 10)); writer(); print(shared, reader())

local copy = loadstring(string.dump(reader))
print(debug.setupvalue(copy, 2, "fresh"), copy())
