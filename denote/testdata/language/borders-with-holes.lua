-- Which border # finds depends on how the array part has grown.
local function border(...)
  local t = {}
  for _, k in ipairs({ ... }) do t[math.abs(k)] = k > 0 or nil end
  return #t
end
print(border(1, 3), border(1, 4), border(1, 2, 4), border(2), border(2, 1), border(4, 3, 2, 1))
print(border(1, 2, 3, 4, -2), border(1, 2, 3, 4, -2, -4), border(1, 2, 3, 4, 5, -4), border(1, 2, 3, 4, 5, 7))
print(border(1, 2, 3, 4, 5, 8), border(1, 2, 3, 4, 6), border(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, -8), border(1, 2, 3, -1))
print(border(1, 2, -1), border(1, -1, 2), border(1, 2, 3, 4, 6, 7, 8))
