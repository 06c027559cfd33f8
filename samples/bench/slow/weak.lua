-- Weak tables, filled with objects that are mostly dropped.
local labels, cache = setmetatable({}, { __mode = "k" }), setmetatable({}, { __mode = "v" })
local kept = {}
for i = 1, 200000 do
  local object = { i }
  labels[object], cache[i] = i, object
  kept[i % 100 + 1] = object
end
print(labels[kept[1]], cache[200000][1])
