-- These files were written by string.dump in format 1, and must load for ever.
local add = assert(loadfile("format-1-method.dump"))
print(add("self", 2)); print(add("self", 3)); print(debug.getinfo(add).source)
local chunk = assert(loadfile("format-1-chunk.dump"))
print(chunk(nil, nil)); print(debug.getinfo(chunk).what)

-- No prefix of a dump, and no change of one byte, loads.
local whole = io.open("format-1-method.dump", "rb"):read("*a")
for i = 2, #whole do
  assert(not loadstring(whole:sub(1, i - 1)))
  assert(not loadstring(whole:sub(1, i - 1) .. string.char((whole:byte(i) + 1) % 256) .. whole:sub(i + 1)))
end
