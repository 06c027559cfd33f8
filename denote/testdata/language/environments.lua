-- A global is a field of whichever _ENV is in scope, when the operation is done.
local print, load, debug = print, load, debug
local function sandboxed(_ENV) x = (x or 0) + 1 return function() return x end end
local a, b = sandboxed {}, sandboxed { x = 10 }
print(a(), b(), x)

do
  local _ENV = { v = "first" }
  local first = _ENV
  local function get() return v end
  local function switch() _ENV = { v = "second" } return "stored" end
  local function store() w = switch() end
  store()
  print(get(), first.w, w)
  local second = _ENV
  w, _ENV = "before", {}
  print(second.w, w)
end

local up = { "old" }
local function replace() up = { "new" } return 1 end
print((function() return up[replace()] end)())
local old = up;
(function() up.field = replace() end)()
print(old.field, up.field);
(function() old = up; up.field, up = "kept", {} end)()
print(old.field, up.field)

print(load("return x, _ENV.x", "", "t", { x = 1 })())
print(load("return _ENV", "", "t", 42)())
local constant <const>, variable <const> = {}, 2 * 21
local function f() return variable, constant, y end
print(debug.getupvalue(f, 1) == "constant", (debug.getupvalue(f, 2)), (debug.getupvalue(f, 3)))

local own = { y = "joined" }
debug.upvaluejoin(f, 2, function() return own end, 1)
print(select(3, f()), y, debug.upvalueid(f, 2) == debug.upvalueid(function() return own end, 1))
print(load(string.dump(function() return type(variable), variable end))())
print((function(...) return arg == _G.arg end)(1))
