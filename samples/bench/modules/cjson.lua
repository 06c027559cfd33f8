-- cjson writes and reads a list of orders, whole and one by one.
local json = require("cjson")
local orders = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "../testdata/orders.lua")
local bytes, articles = 0, 0
for _ = 1, 40 do
  local text = json.encode(orders)
  bytes = bytes + #text
  for _, order in ipairs(json.decode(text)) do
    articles = articles + #json.decode(json.encode(order)).lines
  end
end
print(bytes, articles)
