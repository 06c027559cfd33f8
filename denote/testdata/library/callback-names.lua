-- A function that the library calls has no name, whatever was called before.
local function same(x) return x end
local callable = setmetatable({}, { __call = same })
local function forward() return callable() end
for _ = 1, 2 do
  forward()
  print(pcall(string.gsub, "a", "a", string.rep))
  forward()
  table.sort({ 1, 2 }, function() print(debug.getinfo(1, "n").name) end)
end
