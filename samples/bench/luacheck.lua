-- luacheck reads half of Penlight.
local here = arg[0]:match("^(.-)[^/\\]*$")
local tool = dofile(here .. "testdata/tool.lua")
local files = {}
for name in ("Date List data dir lapp lexer path pretty seq stringx tablex template utils xml"):gmatch("%a+") do
  files[#files + 1] = tool.penlight .. "/" .. name .. ".lua"
end
tool.run("luacheck", "--no-color", "--no-config", "--std", "min", (table.unpack or unpack)(files))
