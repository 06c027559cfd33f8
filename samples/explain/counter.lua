-- A closure and a cycle; run with: denote --env counter.lua
local function counter(n)
  return function() n = n + 1; return n end
end
local tick = counter(10)
ring = { tick(), name = "ring", say = print }
ring.next = ring
