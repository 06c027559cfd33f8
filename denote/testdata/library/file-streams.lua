local name = os.tmpname()
local f = assert(io.open(name, "w+"))
print(f:write("first\n", 12, " 0x1F -2.5e1 .5 nope\n\nlast"), f:seek("cur"), f:seek("set"))
print(f:read("*l", "*n", "*n", "*n", "*n"))
print(f:read("*n", "*l"))

-- Reading and writing share one position.
f:seek("set", 1); print(f:read(2)); f:seek("cur"); f:write("ST"); f:seek("set")
print(f:read(0), f:read(), f:seek("end", -4), f:read("*a"), f:read("*a"), f:read(0), f:read(1))
print(io.type(f), f:close(), io.type(f), tostring(f), io.type(42), pcall(f.read, f))

for line in io.lines(name) do print("[" .. line .. "]") end
local lines = io.lines(name)
while lines() do end
print(pcall(lines))

local reader, appender = io.open(name), io.open(name, "a")
print(reader:write("x")); print(appender:read()); print(reader:seek("set", -1))
reader:seek("end")
appender:write("held"); print(reader:read("*a"))
appender:setvbuf("line"); appender:write(" and sent\n"); print(reader:read("*a"))
appender:setvbuf("no"); appender:write("at once"); print(reader:read("*a"))
reader:close(); appender:close()

-- A dropped file is flushed and closed by a collection.
local function drop() io.open(name, "w"):write("dropped") end
drop(); collectgarbage()
io.input(name); print(io.read("*a")); io.close(io.input()); print(pcall(io.read))

local long = ("0123456789"):rep(20000)
io.output(name); io.write(long, "\n", long); io.close(); print(pcall(io.write, ""))
f = io.open(name); print(f:read() == long, f:read(150000) .. f:read(1e6) == long); f:close()

print(os.remove(name), io.open("no-such-file"))
print(os.rename("no-such-file", "other")); print(io.open(".", "w")); print(io.open("."):read())
print(io.open("x", "q")); print(io.stdout:close())
f = io.tmpfile(); f:write("kept"); f:seek("set"); print(f:read("*a"), f:close())
