-- Each operator on integers, floats and numeric strings, at the edges of both kinds.
local operands = { 0, 7, -2, math.maxinteger, math.mininteger, 2.0, -0.5, 2^63, 1/0, "3" }
local function show(ok, v)
  if not ok then return "!" end
  return v ~= v and "nan" or tostring(v)
end
for op in ("+ - * / // % & | ~ << >> < <= == .."):gmatch("%S+") do
  local apply = load("local a, b = ... return a " .. op .. " b")
  for _, a in ipairs(operands) do
    local row = {}
    for i, b in ipairs(operands) do row[i] = show(pcall(apply, a, b)) end
    print(op, table.concat(row, " "))
  end
end
print(-math.mininteger, ~0, ~2.0, 2^2, 2^53 + 1 == 2^53, (1 << 53) + 1 > 2^53, 0xffffffffffffffff, 9223372036854775808)

local t = { [1.0] = "one", [2^53] = "big" }
t[2.0] = "two"
print(t[1], t[1 << 53], #t, math.type((next({ [3.0] = 1 }))))

local function turns(...)
  local list, a, b, d = {}, ...
  for i = a, b, d do
    list[#list + 1] = i
    if #list == 4 then break end
  end
  return table.concat(list, " ")
end
for _, loop in ipairs {
  { 1, 2.5, 1 }, { 1.0, 2, 1 }, { 1, 2, 0.5 }, { 3, 0.5, -1 }, { 1, 1/0, 1 }, { 1, -1/0, 1 }, { 1, 0/0, 1 }, { 1, 0/0, -1 },
  { 1.0, 0/0, 1 }, { math.maxinteger - 1, 1e100, 1 }, { math.mininteger + 1, -1e100, -1 }, { 0, math.mininteger, math.mininteger },
  { math.mininteger, math.maxinteger, math.maxinteger }, { "1", 2, 1 }, { 1, "2", 1 }, { 1, 2, 0 }, { 1, 2, 0.0 }, { 1, {}, 0 },
  { {}, {}, {} }, { {}, 1, {} }, { io.stdout, 1, 1 },
} do
  print(pcall(turns, table.unpack(loop)))
end
