-- A queue whose keys move on, so that they leave the array part.
local queue, first, sum = {}, 1, 0
for last = 1, 2000000 do
  queue[last] = last % 7
  if last - first > 50 then
    sum = sum + queue[first]
    queue[first], first = nil, first + 1
  end
end
print(sum)
