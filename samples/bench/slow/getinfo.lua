-- debug.getinfo, as a logger uses it.
local function where()
  local info = debug.getinfo(2, "Sl")
  return info.currentline + #info.what
end
local sum = 0
for _ = 1, 120000 do sum = sum + where() end
print(sum)
