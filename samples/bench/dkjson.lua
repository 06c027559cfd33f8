-- dkjson, which is all in Lua, writes and reads a list of orders.
local json = require("dkjson")
local orders = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "testdata/orders.lua")
local bytes, articles = 0, 0
for round = 1, 8 do
  local text = json.encode(orders, { indent = round % 2 == 0 })
  bytes = bytes + #text
  for _, order in ipairs(json.decode(text)) do articles = articles + #order.lines end
end
print(bytes, articles)
