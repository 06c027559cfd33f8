-- A loop that waits for a finaliser ends, whichever of its steps the collector meets it at.
debug.sethook(print, "", 1000000)
debug.sethook()
local done = nil
setmetatable({}, { __gc = function() done = debug.getinfo(1, "n").namewhat end })
repeat local _ = {} until done
print(done)
