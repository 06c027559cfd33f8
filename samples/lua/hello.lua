-- A script's arguments are its `...`.
-- run with: denote hello.lua Lua
local name = ... or "world"
print("Hello, " .. name .. "!")
