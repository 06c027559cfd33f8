local t, x = {}, 1
print(pcall(function() return (5 and t.v):len() end))
print(pcall(function() return (nil or t.v) + 1 end))
local function set() x = 2 return 0 end
print((true and x) + set())
