package.path, package.cpath = "./?.none;lib/?/init.none", "./?.nothing"
print(pcall(require, "a.b"))

package.preload.counter = function(name) loads = (loads or 0) + 1; return {name = name} end
print(require("counter").name, require("counter") == package.loaded.counter, loads)
package.preload.silent = function() end
print(require("silent"))
package.preload.circular = function() return (require("circular")) end
print(pcall(require, "circular"))

table.insert(package.loaders, function(name) return name == "made" and function() return "made here" end or "\n\tnor here" end)
print(require("made"), pcall(require, "unmade"))

package.preload["shapes.circle"] = loadstring [[
  module(..., package.seeall)
  function area(r) return math.floor(math.pi * r * r) end
]]
require("shapes.circle")
print(shapes.circle.area(10), shapes.circle._NAME, shapes.circle._PACKAGE, shapes.circle._M == shapes.circle, area)
print(pcall(loadstring("module('loads.inner')", "=conflict")))
print(pcall(module, "direct"))

local file = os.tmpname()
local function save(text) local f = io.open(file, "w"); f:write(text); f:close() end
package.path = file
save("#!/usr/bin/lua\nreturn ... or 'nothing', debug.getinfo(1).currentline")
print(require("from.disk"), dofile(file))
save("return +")
print((select(2, pcall(require, "broken")):gsub(file:gsub("%p", "%%%0"), "FILE")))
os.remove(file)
print(loadfile("no-such-file")); print(loadfile("."))
