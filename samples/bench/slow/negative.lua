-- Lookups of negative keys.
local heights = {}
for x = -200, 200 do heights[x] = x % 7 end
local sum = 0
for _ = 1, 20000 do
  for x = -200, -1 do sum = sum + heights[x] end
end
print(sum)
