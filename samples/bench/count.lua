-- A counting loop; count.while is the same loop in While, and prints the same.
local i = 0
local sum = 0
while i < 50000000 do
  sum = sum + i
  i = i + 1
end
print(string.format("i = %.0f\nsum = %.0f", i, sum))
