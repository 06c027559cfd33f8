-- The collector sees just what a program can still reach.
local weak = setmetatable({}, { __mode = "v" })
local function watch(key)
  local object = {}
  weak[key] = object
  return object
end
local function survivors()
  collectgarbage()
  local keys = {}
  for key in pairs(weak) do keys[#keys + 1] = key end
  table.sort(keys)
  return table.concat(keys, " ")
end

local function closure()
  local captured, ignored, hidden = watch("captured"), watch("ignored"), watch("hidden")
  return function(hidden) return captured, hidden end
end
local kept = closure()
print(survivors())
print((select(2, { watch("operand") }, survivors())))
print((function(...) return (survivors()), select("#", ...) end)(watch("vararg")))

local paused = coroutine.wrap(function() local mine = watch("paused") coroutine.yield() end)
paused()
print(survivors())
kept, paused = nil, nil
print(survivors())

watch("tested")
while weak.tested do collectgarbage() end
