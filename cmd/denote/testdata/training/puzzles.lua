-- Training for the compiler's profile: search, grids and arithmetic.
local function queens(n)
  local columns, rising, falling = {}, {}, {}
  local function place(row)
    if row > n then return 1 end
    local found = 0
    for column = 1, n do
      if not (columns[column] or rising[row + column] or falling[row - column + n]) then
        columns[column], rising[row + column], falling[row - column + n] = true, true, true
        found = found + place(row + 1)
        columns[column], rising[row + column], falling[row - column + n] = false, false, false
      end
    end
    return found
  end
  return place(1)
end

local function life(size, generations)
  local function grid(cell)
    local rows = {}
    for y = 1, size do
      rows[y] = {}
      for x = 1, size do rows[y][x] = cell(x, y) end
    end
    return rows
  end
  local world = grid(function(x, y) return (x * x + 3 * y) % 7 < 3 and 1 or 0 end)
  local alive
  for _ = 1, generations do
    alive = 0
    world = grid(function(x, y)
      local around = -world[y][x]
      for dy = -1, 1 do
        local row = world[(y + dy - 1) % size + 1]
        for dx = -1, 1 do around = around + row[(x + dx - 1) % size + 1] end
      end
      local cell = (around == 3 or around == 2 and world[y][x] == 1) and 1 or 0
      alive = alive + cell
      return cell
    end)
  end
  return alive
end

local function knapsack(capacity)
  local best = {}
  for room = 0, capacity do best[room] = 0 end
  for item = 1, 300 do
    local weight, worth = item * 37 % 91 + 1, item * 53 % 67
    for room = capacity, weight, -1 do best[room] = math.max(best[room], best[room - weight] + worth) end
  end
  return best[capacity]
end

local function integrate(f, a, b, tolerance)
  local middle = (a + b) / 2
  local coarse, fine = (b - a) * (f(a) + f(b)) / 2, (b - a) * (f(a) + 2 * f(middle) + f(b)) / 4
  if math.abs(coarse - fine) < tolerance then return fine end
  return integrate(f, a, middle, tolerance) + integrate(f, middle, b, tolerance)
end

local function digitSums(limit)
  local n, total = 0, 0
  repeat
    n = n + 1
    local rest = n
    while rest > 0 do
      local digit = rest % 10
      total, rest = total + digit * digit, (rest - digit) / 10
    end
  until n >= limit
  return total
end

print(queens(9), life(48, 70), knapsack(3000), digitSums(200000))
print(string.format("%.5f", integrate(function(x) return math.sin(x) ^ 2 / math.sqrt(1 + x) end, 0, 20, 1e-12)))
