local function count(t)
  local n = 0
  for _ in pairs(t) do n = n + 1 end
  return n
end
local function garbage(make) coroutine.wrap(make)() end
collectgarbage("stop")

print("finalisers run once, in reverse order of marking")
garbage(function()
  local meta = { __gc = function(o) print("", o[1], collectgarbage()) end }
  local first, second = { "made first" }, { "made second" }
  setmetatable(setmetatable(second, meta), meta)
  setmetatable(first, meta)
  getmetatable(setmetatable({}, {})).__gc = function() print("too late") end
end)
collectgarbage()
collectgarbage()

print("a value does not keep its own key alive")
local ephemerons, root = setmetatable({}, { __mode = "k" }), {}
garbage(function()
  local key = root
  for _ = 1, 20 do
    local lost, link = {}, {}
    ephemerons[lost], ephemerons[key], key = { lost }, link, link
  end
end)
collectgarbage()
print("", count(ephemerons))

print("a resurrected object is gone as a weak value, and stays as a weak key")
local keys, values, saved = setmetatable({}, { __mode = "k" }), setmetatable({}, { __mode = "v" }), nil
garbage(function()
  local o = { part = {} }
  keys[o], values[1], values[2] = { "note" }, o, o.part
  setmetatable(o, { __gc = function(self) saved = self end })
end)
collectgarbage()
print("", keys[saved][1], count(values))
saved = nil
collectgarbage()
print("", count(keys))

print("an error in a finaliser is a warning")
io.stdout:flush()
warn("@on")
garbage(function() setmetatable({}, { __gc = function() error("refused", 0) end }) end)
collectgarbage()

print(collectgarbage("isrunning"), collectgarbage("restart"), collectgarbage("isrunning"))
collectgarbage("generational")
print(collectgarbage("incremental"), collectgarbage("incremental"))
print(pcall(function() return collectgarbage("setpause", 123), collectgarbage("setpause", 200) end))
print(pcall(function() return collectgarbage("param", "pause", 123), collectgarbage("param", "pause") end))

last = setmetatable({}, { __gc = function() print("closed with the state") end })
