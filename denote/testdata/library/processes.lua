io.write("before\n"); io.flush()
print(os.execute("echo from the shell"), os.execute("exit 3"), os.execute())
local pipe = io.popen("echo one; echo two")
for line in pipe:lines() do print(line) end
print(pipe:close(), io.popen("true", "rw"))
pipe = io.popen("tr a-z A-Z", "w")
pipe:write("shouted\n")
print(pipe:close(), os.getenv("NO_SUCH_VARIABLE"))
