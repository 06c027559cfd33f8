local function size(t)
  local n = 0
  for _ in pairs(t) do n = n + 1 end
  return n
end
local kept = {}
local function fill(mode)
  local t = setmetatable({}, {__mode = mode})
  t[{}], t[kept], t[function() end] = 1, {}, kept
  t[1], t[2], t.text, t.thread = {}, kept, ("x"):rep(50), coroutine.create(function() end)
  return t
end
for _, mode in ipairs {"", "k", "v", "kv"} do
  local t = fill(mode)
  collectgarbage()
  print(mode, size(t), t[1] ~= nil, t[2] == kept, #t.text)
end

-- In 5.1 the value of a weak key is strong, even if it refers to the key.
local cycles = setmetatable({}, {__mode = "k"})
local function addCycle() local key = {}; cycles[key] = {key} end
addCycle(); collectgarbage(); print(size(cycles))

-- Upvalues and suspended coroutines keep their values alive.
local watched = setmetatable({}, {__mode = "v"})
local function hold()
  local a = {}
  watched.upvalue = a
  local co = coroutine.wrap(function() local b = {}; watched.suspended = b; coroutine.yield(); return b end)
  co()
  return {function() return a end, co}
end
local holders = hold()
collectgarbage(); print(size(watched))
holders[1], holders[2] = nil, nil
collectgarbage(); print(size(watched))

-- Collection also happens unasked.
local function plant() watched[1] = {} end
plant()
local garbage
while watched[1] do garbage = {garbage and 1} end
print("collected")
