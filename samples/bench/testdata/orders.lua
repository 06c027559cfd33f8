-- A list of orders, as a web service might send it.
local cities = { "Oslo", "São Paulo", "Kraków", "Nairobi", "Osaka" }
local orders = {}
for i = 1, 400 do
  local lines = {}
  for j = 1, i % 5 + 1 do
    lines[j] = { article = "A-" .. i * j % 977, count = j, price = i * j % 9973 / 100 + 0.005 }
  end
  orders[i] = {
    id = 100000 + i,
    paid = i % 3 == 0,
    customer = { name = "Customer " .. i, city = cities[i % 5 + 1], place = { i / 7 + 0.01, -i / 11 - 0.01 } },
    note = i % 4 == 0 and 'Leave it "by the door",\nand ring twice' or "Nothing to add to this order",
    lines = lines,
  }
end
return orders
