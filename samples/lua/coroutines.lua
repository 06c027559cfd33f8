-- A coroutine turns a recursive search into an iterator.
local function permute(rest, chosen)
  if rest == "" then coroutine.yield(chosen) end
  for i = 1, #rest do
    permute(rest:sub(1, i - 1) .. rest:sub(i + 1), chosen .. rest:sub(i, i))
  end
end

for word in coroutine.wrap(function() permute("tea", "") end) do
  print(word)
end

-- Values pass both ways.
local averager = coroutine.wrap(function(first)
  local sum, count = first, 1
  while true do
    sum, count = sum + coroutine.yield(sum / count), count + 1
  end
end)
print(averager(10), averager(20), averager(60))
