-- Each way out of a statement; run with: denote explain --style cps search.lua
local function root(n)
  if n < 0 then error("negative") end
  local r = 0
  while true do
    if r * r >= n then break end
    r = r + 1
  end
  return r
end
local two = root(4)
local ok = pcall(root, -1)
