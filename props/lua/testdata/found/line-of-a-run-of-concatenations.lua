local function none() end
print(pcall(function() return none() .. ("a"
  and 3 .. none() .. "b") end))
print(pcall(function() return none() .. (nil
  or 3 .. "b"
) end))
print(pcall(function() return none() .. (
  3 .. "b"
) end))
print(pcall(function() return none() .. (print
  and 3 .. "b"
) end))
