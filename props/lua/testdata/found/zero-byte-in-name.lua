-- A name in a message ends at its first zero byte.
print(pcall(function() return ({})["a\0b"].c end))
