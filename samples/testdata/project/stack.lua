--- A stack with a limit.
-- @module stack
local stack = {}
stack.__index = stack

local unused = 1

--- Makes a stack.
-- @tparam[opt=8] int limit the most items that it may hold
-- @treturn stack
-- @usage local s = stack.new(2)
function stack.new(limit)
  return setmetatable({ limit = limit or 8 }, stack)
end

--- Adds an item.
-- @param item anything but `nil`
-- @raise "full"
-- @see pop
function stack:push(item)
  if #self == self.limit then error("full") end
  self[#self + 1] = item
  pushed = item
end

--- Takes the last item off.
-- @return the item
function stack:pop()
  return table.remove(self)
end

return stack
