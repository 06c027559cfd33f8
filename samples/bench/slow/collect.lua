-- Full collections, with some data live.
local live = {}
for i = 1, 5000 do live[i] = { name = "item " .. i, i } end
for i = 1, 300 do
  live[i] = { name = "new " .. i }
  collectgarbage()
end
print(#live)
