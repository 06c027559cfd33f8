#!/usr/bin/env lua5.4
-- However the block is left, its <close> variable is closed first.
local lock = setmetatable({}, { __close = function(_, err)
  print("released", err)
end })

local function attempt(n)
  while true do
    local held <close> = lock
    if n == 1 then break end
    if n == 2 then return n end
    error("failed", 0)
  end
end

attempt(1)
attempt(2)
pcall(attempt, 3)
