print(pcall(function()
  local d <close> = setmetatable({}, {__close = 1})
end))
