-- Shortest routes between named places, with a priority queue and dictionaries.
local Queue = {}
Queue.__index = Queue

function Queue.new(before)
  return setmetatable({ items = {}, size = 0, before = before }, Queue)
end

function Queue:push(item)
  self.size = self.size + 1
  local items, at = self.items, self.size
  while at > 1 do
    local parent = math.floor(at / 2)
    if not self.before(item, items[parent]) then break end
    items[at], at = items[parent], parent
  end
  items[at] = item
end

function Queue:pop()
  local items = self.items
  local first, last = items[1], table.remove(items)
  self.size = self.size - 1
  if self.size == 0 then return first end
  local at = 1
  while at * 2 <= self.size do
    local child = at * 2
    if child < self.size and self.before(items[child + 1], items[child]) then child = child + 1 end
    if not self.before(items[child], last) then break end
    items[at], at = items[child], child
  end
  items[at] = last
  return first
end

local seed = 5
local function random(n)
  seed = (seed * 16807) % 2147483647
  return seed % n + 1
end

local function place(x, y) return x .. ":" .. y end

local roads = {}
local function connect(a, b, length)
  roads[a], roads[b] = roads[a] or {}, roads[b] or {}
  roads[a][b], roads[b][a] = length, length
end

local side = 70
for x = 1, side do
  for y = 1, side do
    if x < side then connect(place(x, y), place(x + 1, y), random(20)) end
    if y < side then connect(place(x, y), place(x, y + 1), random(20)) end
    if random(25) == 1 then connect(place(x, y), place(random(side), random(side)), 40 + random(60)) end
  end
end

local function distancesFrom(start)
  local distance, settled = { [start] = 0 }, {}
  local queue = Queue.new(function(a, b) return a.cost < b.cost end)
  queue:push({ place = start, cost = 0 })
  while queue.size > 0 do
    local nearest = queue:pop()
    if not settled[nearest.place] then
      settled[nearest.place] = true
      for neighbour, length in pairs(roads[nearest.place]) do
        local cost = nearest.cost + length
        if cost < (distance[neighbour] or math.huge) then
          distance[neighbour] = cost
          queue:push({ place = neighbour, cost = cost })
        end
      end
    end
  end
  return distance
end

local total, furthest = 0, 0
for _ = 1, 20 do
  for _, cost in pairs(distancesFrom(place(random(side), random(side)))) do
    total, furthest = total + cost, math.max(furthest, cost)
  end
end
print(total, furthest)
