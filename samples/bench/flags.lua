-- A tool loads its modules and reads its flags, and does no more.
local here = arg[0]:match("^(.-)[^/\\]*$")
local tool = dofile(here .. "testdata/tool.lua")
tool.run("luacheck", "--help")
