for _, name in ipairs {"=plain", "@file.lua", "two\nlines", ("long"):rep(30), "@" .. ("dir/"):rep(30), "=" .. ("x"):rep(90)} do
  print(select(2, loadstring("x x", name)))
  print(select(2, pcall(loadstring("error('here')", name))))
end

local function bytes(text)
  local read = 0
  return function() read = read + 1; return text:sub(read, read) end, function() return read end
end
print(load((bytes("local t = {a == 1, [[x]]} --[==[ long ]==] return #t .. 1e+2")))())
local reader, count = bytes(")" .. (" "):rep(100))
print(load(reader)); print(count())
print(pcall(load, function() error("from the reader", 0) end))
print(pcall(load, function() return {} end))

-- A dumped function keeps its lines and its name, and gets fresh upvalues.
local up = 1
local object = {}
function object --[[ ( ]] :method(x, ...)
  up = (up or 10) + x
  return self, up, select("#", ...), debug.getinfo(1, "l").currentline
end
local copy = loadstring(string.dump(object.method))
print(copy("self", 5, nil, nil)); print(up, debug.getinfo(copy).linedefined, debug.getinfo(copy).short_src)
print(loadstring(string.dump(copy))("again", 1))
print(loadstring(string.dump(loadstring("return ...")))("whole", "chunk"))
print(loadstring(string.dump(copy):sub(1, 20)))
