local shared = { 10, [2.5] = true, [false] = 0, ["two words"] = "a\0\n", end_ = string }
local alias, shadowed = shared, 1
local shadowed = shadowed + 1
do local gone = {} end
local key = {}
shared[key] = key
local count = 0
function up() count = count + 1; return shared end
function down(by, ...) count = count - by end
up()
object = setmetatable({}, { __tostring = error, __index = shared })
worker = coroutine.create(down)
function string.shout(s) return s:upper() end
dofile, unpack, _G[1] = nil, select, 1
boxed = setfenv(function() end, key)
return up()
