-- A function as __index.
local squares = setmetatable({}, { __index = function(_, k) return k * k end })
local sum = 0
for i = 1, 1500000 do sum = sum + squares[i % 100] end
print(sum)
