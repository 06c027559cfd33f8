print(xpcall(function() undefined() end, function() return debug and debug.getinfo(1).name end))
