-- Each way out of a statement is a continuation: next, break, return and error.
-- See which each statement takes: denote explain --style cps control.lua
local function firstSquareOver(limit)
  for n = 1, 3 do
    if n * n > limit then return n * n end
  end
  error("no square over " .. limit)
end

local limit = 2
while true do
  local found, answer = pcall(firstSquareOver, limit)
  print(found, answer)
  if not found then break end
  limit = limit * 5
end
