-- A function as __newindex.
local store = {}
local proxy = setmetatable({}, { __newindex = function(_, k, v) store[k] = v end })
for i = 1, 1500000 do proxy[i % 100 + 1] = i end
print(#store, store[1])
