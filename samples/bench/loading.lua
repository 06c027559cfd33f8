-- Loading a module of 50,000 lines, and calling each of its functions once.
local templates = {
  [[
function M.sum@(list, scale)
  local total, count = 0, 0
  for i = 1, #list do
    if list[i] % 2 == @ % 2 then
      total = total + list[i] * scale
      count = count + 1
    end
  end
  return total + count -- of the items that matched
end
]],
  [[
function M.describe@(list, scale)
  local record = { id = @, name = "record @", size = #list, ratio = scale / 4 }
  if record.size > 10 and not record.closed then
    record.name = record.name .. " (large)"
  elseif record.ratio >= 1.5 then
    record.name = string.format("%s x%d", record.name, scale)
  end
  registry[record.id % 16] = record
  return #record.name
end
]],
  [[
-- Counts the steps from @ down to the scale.
function M.steps@(list, scale)
  local n, steps = @, 0
  local function halve(x) return floor(x / 2) end
  while n > scale do
    n, steps = halve(n), steps + 1
  end
  return steps + (list[steps] or 0)
end

]],
  [[
function M.search@(list, scale)
  local best = -math.huge
  for index, value in ipairs(list) do
    local score = (value - @) * (index + scale) % 97
    if score > best then best = score end
    if best == 96 then break end
  end
  M.last = { best, 'search', tostring(best):len() }
  return best
end
]],
}

local parts, names = { "local M, registry, floor = {}, {}, math.floor\n" }, {}
local group = table.concat(templates)
for i = 1, 1250 do
  parts[#parts + 1] = group:gsub("@", tostring(i))
  for name in parts[#parts]:gmatch("function M%.(%w+)") do names[#names + 1] = name end
end
parts[#parts + 1] = "return M\n"
local source = table.concat(parts)

local total, list = 0, { 3, 8, 5 }
for round = 1, 12 do
  local module = assert((loadstring or load)(source, "=module"))()
  for _, name in ipairs(names) do total = total + module[name](list, round) end
end
print(#source, total)
