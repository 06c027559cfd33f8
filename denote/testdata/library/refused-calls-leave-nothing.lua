-- A proxy that was refused does not exist, so no finaliser meets it.
print(pcall(newproxy, io.stdout))
print(pcall(collectgarbage))

-- Libraries save, clear and restore the hook, whether or not there is one.
local hook, mask, count = debug.gethook()
print(hook, mask, count, pcall(debug.sethook))
print(pcall(debug.sethook, hook, mask, count))

-- Of the formats, only "*n" does not say that a file cannot be read.
local name = os.tmpname()
local f = io.open(name, "w")
print(f:read("*n"))
print(f:read("*l"))
f:close()
os.remove(name)
