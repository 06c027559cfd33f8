-- Arithmetic on NaN.
local x, count = 0 / 0, 0
for i = 1, 5000000 do
  x = x * 0.5 + i
  if x ~= x then count = count + 1 end
end
print(count)
