-- Training for the compiler's profile: loading code, closures and linked data.
local function insert(node, key, value)
  if node == nil then return { key = key, value = value } end
  if key < node.key then
    return { key = node.key, value = node.value, left = insert(node.left, key, value), right = node.right }
  elseif key > node.key then
    return { key = node.key, value = node.value, left = node.left, right = insert(node.right, key, value) }
  end
  return { key = key, value = value, left = node.left, right = node.right }
end

local function fold(node, f, result)
  if not node then return result end
  return fold(node.right, f, f(fold(node.left, f, result), node.key, node.value))
end

local function range(from, to)
  return function()
    from = from + 1
    if from <= to + 1 then return from - 1 end
  end
end

local function map(f, source)
  return function()
    local item = source()
    return item and f(item)
  end
end

local formulas = {
  "return (c%d + c%d * 3) %% 1000",
  "local a, b = c%d, c%d\nif a < b then return b - a elseif a == b then return 1 else return a - b end",
  "local t = { c%d, c%d, n = 2 }\nlocal s = 0\nfor i = 1, t.n do s = s + t[i] end\nreturn s %% 777",
  "local function mean(x, y) return floor((x + y) / 2) end\nreturn mean(c%d, #('' .. c%d)) + 5",
}

local function recalculate(size)
  local cells = {}
  local sheet = setmetatable({ c1 = 1, c2 = size, floor = math.floor }, {
    __index = function(known, name)
      local value = cells[name]()
      rawset(known, name, value)
      return value
    end,
  })
  for i in range(3, size) do
    local formula = formulas[i % #formulas + 1]:format(i - 1, math.ceil(i / 3))
    cells["c" .. i] = setfenv and setfenv(loadstring(formula), sheet) or load(formula, formula, "t", sheet)
  end
  local index
  for value in map(function(i) return sheet["c" .. i] end, range(1, size)) do
    index = insert(index, value, size)
  end
  return fold(index, function(total, key, value) return total + key * value end, 0)
end

local total = 0
for size = 2000, 2011 do total = total + recalculate(size) end
print(total)
