-- A return closes its variables on its own last line, and the end of a block on the block's.
local function closable(name)
  return setmetatable({}, {__close = function() print(name, debug.getinfo(2, "l").currentline) end})
end

local function leave(way)
  local outer <close> = closable "outer"
  local none <close> = nil
  for _ in next, {1}, nil, closable "loop" do
    local inner <close> = closable "inner"
    if way == 1 then
      return 1
    elseif way == 2 then
      return type(
        way),
        2
    end
    print "block"
  end
  print "function"
end
for _, way in ipairs {1, 2, 3, 1} do print(leave(way)) end

-- 5.4 closes at the target of a jump.
if _VERSION ~= "Lua 5.4" then
  while true do
    local x <close> = closable "break"
    if x then
      break
    end
    print "not reached"
  end
  do
    local x <close> = closable "goto"
    if x then
      goto out
    end
    print "not reached"
  end
  ::out::
end

local turns = 0
repeat
  local x <close> = closable "until"
  turns = turns + 1
until turns >
  1
