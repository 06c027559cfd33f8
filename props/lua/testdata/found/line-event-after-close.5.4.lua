local log = {}
local function f()
  for i = 1, 2 do
    local c <close> = setmetatable({}, {__close = function() log[#log + 1] = "closed" end})
  end
end
if debug then
  local co = coroutine.create(f)
  debug.sethook(co, function(_, line) log[#log + 1] = line end, "l")
  coroutine.resume(co)
end
print(table.concat(log, ","))
