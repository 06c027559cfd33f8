-- Short texts, each loaded and run once.
local load = loadstring or load
local sum = 0
for i = 1, 40000 do sum = sum + load("local x = ... return x * 2 + " .. i)(i) end
print(sum)
