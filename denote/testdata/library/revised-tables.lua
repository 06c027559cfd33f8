-- A list that is nothing but metamethods, and tells what is done to it.
local log = {}
function proxy(...)
  local items = { ... }
  return setmetatable({}, {
    __len = function() return #items end,
    __index = function(_, i) log[#log + 1] = "get" .. i return items[i] end,
    __newindex = function(_, i, v) log[#log + 1] = "set" .. i items[i] = v end,
  })
end
function done()
  local text = table.concat(log, " ")
  log = {}
  return text
end
function edited(...)
  local t = { ... }
  table.insert(t, 1, "first")
  table.insert(t, #t, "next to last")
  local removed, last = table.remove(t, 2), table.remove(t, #t)
  local joined = table.concat(t, ",")
  return joined, removed, last, #t
end
function sorted(t, order)
  table.sort(t, order)
  return table.concat(t, " ")
end

dofile("support/show.lua")[==[
table.insert(proxy(1, 2), 3), done(), table.insert(proxy(1, 2), 1, 0), done()
table.remove(proxy(1, 2, 3), 1), done(), table.remove(proxy(1, 2, 3)), done()
table.concat(proxy(1, 2.0, "c"), ","), done(), table.unpack(proxy(4, 5))
done(), table.move(proxy(1, 2, 3), 1, 3, 2), done(), table.move(proxy(1, 2, 3), 2, 3, 1), done()
table.sort(proxy(3, 1, 4, 2)), done()
edited(1, 2.0, 3, 4)
edited("only")
table.insert({ 1 }, 3, 0)
table.remove({}), table.remove({ 1 }, 2), table.remove({ [0] = "zero" }), select("#", table.remove({}))
table.pack(nil, nil).n, table.unpack({ 1, 2 }, 0, 3)
_VERSION ~= "Lua 5.4" or #{ 1, nil, 3, nil } .. #table.pack(nil, 2, nil)
table.unpack({ [math.maxinteger] = 1 }, math.maxinteger, math.maxinteger)
table.unpack({}, 1, 1e7)
table.unpack(1)
table.concat(table.move({ 1, 2, 3 }, 1, 3, 3, { 9, 9 })), table.concat(table.move({ 1, 2, 3 }, 1, 2, 2))
table.move({}, 1, 2, math.maxinteger)
table.concat(setmetatable({}, { __len = function() return 0.5 end }))
sorted({ 3, 1.5, 2, -1 }), sorted({ (1 << 53) + 1, 1 << 53, 2 }), sorted({ 1, 3, 2 }, function(a, b) return a > b end)
sorted({ 1, 2, 3, 4, 5 }, function() return true end)
table.create and #table.create(10, 10), table.create and select(2, pcall(table.create, -1))
math.floor(2.5), math.ceil(-0.5), math.floor(1e100), math.floor("3"), math.abs(math.mininteger), math.abs(-0.0), math.sqrt(4)
math.fmod(-7, 2), math.fmod(7, -2.0), math.fmod(math.mininteger, -1), math.modf(-2.5)
math.fmod(1, 0)
math.max(1, 1.0), math.min(1.0, 1), math.max(2^53, (1 << 53) + 1), math.max("a", "b")
math.tointeger(3.0), math.tointeger(3.5), math.tointeger(2^63), math.type(1), math.type(1.0), math.type("1"), math.ult(1, -1)
math.log(8, 2), math.log(1000, 10), math.log(81, 3), math.atan(1, -1), math.atan(1), math.deg(1), math.sin(1e22), 667^-2 == 1 / (667 * 667)
math.randomseed(42), math.random(), math.random(0), math.random(6), math.random(-5, 5), math.random(math.mininteger, math.maxinteger)
math.randomseed(-1, 7), math.random(1000), math.random(5), math.random(5), math.random(5), math.random(1 << 40)
math.random(1, 0)
]==]
