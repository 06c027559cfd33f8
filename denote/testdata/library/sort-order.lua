-- The comparisons made, and so the order of equal elements, are lua5.1's.
for _, n in ipairs {2, 3, 4, 7, 40} do
  local t, comparisons = {}, 0
  for i = 1, n do t[i] = {key = i * 7 % 3, id = i} end
  table.sort(t, function(a, b) comparisons = comparisons + 1; return a.key < b.key end)
  for i = 1, n do t[i] = t[i].id end
  print(comparisons, table.concat(t, " "))
end

local function sorted(t, order)
  local ok, message = pcall(table.sort, t, order)
  for i = 1, #t do t[i] = tostring(t[i]) end
  print(ok, message, table.concat(t, " "))
end
sorted({"b", "a\0b", "B", "", "a"}, function(a, b) return #a < #b or #a == #b and a < b end)
sorted({"pear", "Fig", "apple", "10", "9"})
sorted({1, 0, -1 / math.huge, 0, -1})
sorted({3, "x", 1})
sorted({5, 4, 3, 2, 1}, function() return true end)
sorted({1, 1, 1, 1, 1}, function(a, b) return a <= b end)

local long, sum = {}, 0
for i = 1, 70000 do long[i] = i * 7919 % 1000 end
table.sort(long)
for i = 2, #long do assert(long[i - 1] <= long[i]); sum = sum + long[i] end
print(sum)
