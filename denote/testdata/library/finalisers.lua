local function proxy(finaliser)
  local u = newproxy(true)
  getmetatable(u).__gc = finaliser
  return u
end
local function drop(finaliser) proxy(finaliser) end

collectgarbage("stop")
for i = 1, 3 do drop(function() print("newest first", i) end) end
collectgarbage()

-- A finaliser runs once, and still finds its object as a weak key but not as a weak value.
local keys, vals, saved = setmetatable({}, {__mode = "k"}), setmetatable({}, {__mode = "v"}), nil
local function register()
  local u = proxy(function(u) print(keys[u], vals[1]); saved = u end)
  keys[u], vals[1] = "key kept", u
end
register(); collectgarbage(); print(type(saved))
saved = nil
collectgarbage(); print(next(keys))

drop(function() error("from a finaliser", 0) end)
print(pcall(collectgarbage))
local model = newproxy(true)
print(getmetatable(newproxy(model)) == getmetatable(model), getmetatable(newproxy()))

print(collectgarbage("setpause", 150), collectgarbage("setpause", 200), collectgarbage("setstepmul", 200))
collectgarbage()
local before, big = collectgarbage("count"), {}
for i = 1, 20000 do big[i] = {} end
print(collectgarbage("count") > before + 500)
big = nil
repeat until collectgarbage("step")
collectgarbage(); print(gcinfo() < before + 100)

last = proxy(function() print("at the end") end)
failing = proxy(function() error("ignored at the end") end)
