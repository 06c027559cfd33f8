-- Everything that has no term of its own, in the ways that a translation could get wrong.
local function say(x) print("say", x) return x end

local _index1, _limit1, _step1, _next1, _state1, _control1, _key1 = 1, 2, 3, 4, 5, 6, 7
for i = say(1), say("3") do print(i, _index1, _limit1); i = i * 10 end
for i = 3, 1, say(-1) do print(i, _step1) end
for i = 0.1, 1, 0.3 do print(("%.17g"):format(i)) end
for _ = 1, 0 do print("never") end
for _ = 1, 0 / 0 do print("never") end
for i = 2, 1, 0 do print("zero step", i) break end
local closures = {}
for i = 1, 2 do for j = 1, 2 do closures[#closures + 1] = function() return i, j end end end
for _, f in ipairs(closures) do print(f()) end
for _, _ in ipairs({ "a", "b" }) do print(_, _next1, _state1, _control1, _key1) end
for k, v in ipairs({ 5, 6 }) do k = nil print(v) end
for k in function(_, c) if c == nil then return false end end do print(k) end

local self, method, a, b = "self", "method", "a", "b"
local object = { name = "object" }
function object:show(...) return self.name, ... end
local function get() print("receiver") return object, "extra" end
local function replace() object.show = nil return 1, 2 end
print(get():show(self, method, replace()))

print(say(1) > say(2), say(2) >= say(2), a > b, say(3) > 2, 1 ~= 2, 1 > 2 == false)
local function none() end
print(pcall(function() return say(1) > none() end) == false)

local function pair() return 1, 2 end
print(#{ pair() }, #{ (pair()) }, #{ x = 1, pair() }, #{ pair(), x = 1 }, ({ "b", [1] = "a" })[1], ({ [1] = "a", [2] = pair() })[3])

local function fact(n) if n == 0 then return 1 elseif n < 0 then return nil else return n * fact(n - 1) end end
print(fact(5), 1e300, 1e999, 0.1, 2 ^ 53, 123456789012345678, 5e-324, ("\0\255'\\\n"):byte(1, -1))
repeat local done = true until done
