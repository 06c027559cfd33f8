-- Where lua5.1 would do something that denote cannot, the message says so.
print(loadstring("\27Lua\81\0\1\4\8\4\8\0"))
print(package.loadlib("lfs.so", "luaopen_lfs"))
package.path, package.cpath = "", "?.lua"
print(pcall(require, "refusals"))

-- A string above 2 GiB fails before it is made.
print(pcall(string.rep, "x", 2 ^ 31))
print(pcall(string.rep, "xy", 2 ^ 40))
local part, parts = ("x"):rep(2 ^ 20), {}
for i = 1, 2048 do parts[i] = part end
print(pcall(table.concat, parts))

local dumped = string.dump(function() return "intact" end)
print(loadstring((dumped:gsub("intact", "broken"))))
print(loadstring((dumped:gsub("Denote\1", "Denote\9"))))
