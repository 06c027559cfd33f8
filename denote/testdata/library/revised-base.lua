named = setmetatable({}, { __name = "Point" })
squares = setmetatable({}, { __index = function(_, i) return i <= 3 and i * i or nil end })
function collect(...)
  local items = {}
  for k, v in ... do items[#items + 1] = k .. "=" .. v end
  return table.concat(items, " ")
end
function yielding() return setmetatable({}, { __pairs = function() return coroutine.yield("asked") end }) end

dofile("support/show.lua")[==[
_VERSION, unpack, setfenv, loadstring, module, table.getn, string.gfind, math.mod
assert(false)
assert(nil, 1.0)
assert()
select(2, pcall(error, 12)), select(2, pcall(error, 1.0, 2))
select("#"), select(-1, "a", "b"), select(2.0, "a", "b")
select(1.5, "a")
rawlen("abc"), rawlen(setmetatable({ 1 }, { __len = error }))
rawlen(named, 1), rawlen(1)
tostring(named):match("^Point: 0x"), ("%s"):format(named):match("^Point"), tostring(-0.0), tostring(1e15), tostring(2^53), tostring(0.1 + 0.2)
tostring(setmetatable({}, { __tostring = function() return 1.0 end }))
tostring(setmetatable({}, { __tostring = function() end }))
("x"):rep(named)
setmetatable({}, 1)
tonumber("10"), tonumber("1e1"), tonumber(" 0x10 "), tonumber("0x.8p1"), tonumber("inf"), tonumber("1\0"), tonumber("")
tonumber("9223372036854775807"), tonumber("9223372036854775808"), tonumber("-9223372036854775808"), tonumber("0x1ffffffffffffffff")
tonumber("-ff", 16), tonumber("zz", 36), tonumber("8", 8), tonumber("0x1", 16), tonumber("10", 10), tonumber("1.0", 10)
tonumber(10, 16)
collect(ipairs(squares)), collect(pairs(setmetatable({}, { __pairs = function() return ipairs({ 7 }) end })))
pairs({}) == next, select("#", pairs({})), coroutine.wrap(function() pairs(yielding()) end)()
load("return x", "=text", "t", { x = 5 })(), load("return _ENV", "=text", "t", 7)(), load("return _ENV", nil, nil, nil)()
load("return 1", "=text", "b")
load(string.dump(collect), "=dump", "t")
load("x =", ("n"):rep(44)), select(2, load("x =", ("n"):rep(45))), select(2, load("x =", "@" .. ("f"):rep(70)))
"10" + 1, "1.5" * "2", "7" // "2", "7" % -2, "2" ^ 2, -"3", "1" / "2"
"a" + 1
{} * "1"
"1" // 0
"1" + setmetatable({}, { __add = function(a) return a end })
package.searchpath("support.show", "?.x;?.lua"), package.searchpath("a-b", "?.x;;?", "-", "+")
package.config, package.searchers[1]("none")
select(2, require("support.show")), select("#", require("support.show"))
]==]

io.stdout:flush()
warn("unheard")
warn("@on")
warn("in ", 2, " pieces")
warn("@unknown")
warn("@off")
warn("unheard")
