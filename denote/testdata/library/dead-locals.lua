-- A local that has gone out of scope keeps nothing alive, even while calls wait for their arguments.
local weak = setmetatable({}, { __mode = "k" })
local function remains()
  collectgarbage()
  return next(weak) ~= nil
end
local function same(...) return ... end
local object = { same = function(_, v) return v end }

do local a = {}; weak[a] = true end
print(remains())
do local a, b = {}, {}; weak[a], weak[b] = true, true end
local first = same(remains())
do local a, b, c, d = {}, {}, {}, {}; weak[a], weak[b], weak[c], weak[d] = 1, 2, 3, 4 end
print(first, object:same(same(remains())))
