-- Large constructors of literals, as in data files.
local function show(v)
  if type(v) ~= "table" then return tostring(v) end
  local parts = {}
  for k, item in pairs(v) do parts[#parts + 1] = tostring(k) .. "=" .. show(item) end
  table.sort(parts)
  return "{" .. table.concat(parts, ",") .. "}#" .. #v
end

local wide = {}
for i = 1, 40 do wide[i] = "k" .. i .. "=" .. i end

for _, item in ipairs {
  "{id = 1, name = 'a', tags = {'x', 'y'}, ok = true, off = false, gone = nil}",
  "{-1, (2), nil, 4, n = -0.5}",
  "{a = 1, a = 2, b = 3, b = nil}",
  "{[1] = 'p', [2] = 'q', [0.5] = 'r', s = {}}",
  "{'item', [1] = 'key'}",
  "{[1] = 'key', 'item'}",
  "{" .. table.concat(wide, ",") .. "}",
} do
  local build = assert(loadstring("return {" .. (item .. ","):rep(200) .. "size = 200}"))
  local data = build()
  print(#data, data.size, show(data[1]), show(data[200]) == show(data[1]))
  data[1].added, data[2][1] = 1, "changed"
  print(data[3].added, show(build()[2]) == show(data[3]), data[3] ~= data[4])
end
