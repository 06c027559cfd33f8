local strict = setmetatable({}, {__newindex = function() error("refused", 2) end})
print(pcall(function(_ENV)
  global a, b = 1,
    2
end, strict))
