-- The twin of counting.while, which prints the same final state.
local i = 0
local sum = 0
while i < 30000000 do
  sum = sum + i
  i = i + 1
end
print(string.format("i = %.0f\nsum = %.0f", i, sum))
