-- Only the last expression of a list keeps all its values.
local function divide(a, b) return math.floor(a / b), a % b end
print(divide(17, 5))
print(divide(17, 5), "and no remainder")
print((divide(17, 5)))

local function count(...) return select("#", ...) end
print(count(), count(nil, nil), count(divide(1, 1), divide(1, 1)))

-- A tail call takes no stack, however many follow it.
local function sum(n, total)
  if n == 0 then return total end
  return sum(n - 1, total + n)
end
print(sum(300000, 0))
