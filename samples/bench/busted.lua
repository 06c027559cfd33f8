-- busted runs a few hundred tests, with assertions, spies and stubs.
local here = arg[0]:match("^(.-)[^/\\]*$")
local tool = dofile(here .. "testdata/tool.lua")
tool.run("busted", "--ignore-lua", "--output", "TAP", here .. "testdata/shop_spec.lua")
