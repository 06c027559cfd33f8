-- Training for the compiler's profile: classes, coroutines, varargs and errors.
local function class(parent)
  local c = setmetatable({}, {
    __index = parent,
    __call = function(self, ...)
      local object = setmetatable({}, self)
      object:init(...)
      return object
    end,
  })
  c.__index = c
  return c
end

local Emitter = class()
function Emitter:init() self.listeners = {} end

function Emitter:on(event, listener)
  self.listeners[event] = self.listeners[event] or {}
  table.insert(self.listeners[event], listener)
end

function Emitter:emit(event, ...)
  for _, listener in ipairs(self.listeners[event] or {}) do listener(...) end
end

local Tons = {}
local function tons(n) return setmetatable({ n = n }, Tons) end
Tons.__add = function(a, b) return tons(a.n + b.n) end
Tons.__lt = function(a, b) return a.n < b.n end

local Harbour = class(Emitter)
function Harbour:init(berths)
  Emitter.init(self)
  self.free, self.landed, self.ready = berths, tons(0), {}
end

function Harbour:dock(ship)
  if self.free == 0 then error({ reason = "full", ship = ship }) end
  if tons(95) < ship:cargo() then error("too heavy: " .. ship.name) end
  self.free = self.free - 1
end

function Harbour:release(ship)
  self.free, self.landed = self.free + 1, self.landed + ship:cargo()
  self:emit("left", ship.name, (unpack or table.unpack)(ship.holds))
end

local Ship = class()
function Ship:init(name, ...) self.name, self.holds = name, { ... } end

function Ship:cargo()
  local total = 0
  for i = 1, #self.holds do total = total + self.holds[i] end
  return tons(total)
end

function Ship:visit(harbour)
  for _ = 1, 6 do
    local docked, why = pcall(harbour.dock, harbour, self)
    if docked then
      for _ = 1, #self.holds do coroutine.yield("unloading") end
      return harbour:release(self)
    end
    if type(why) == "string" then return harbour:emit("refused", why) end
    coroutine.yield(why.reason)
  end
end

local harbour, log = Harbour(5), setmetatable({}, { __index = function() return 0 end })
harbour:on("left", function(_, ...) log.holds = log.holds + select("#", ...) end)
harbour:on("refused", function() log.refused = log.refused + 1 end)
for tide = 1, 20000 do
  for i = 1, 2 do
    local ship = Ship("ship " .. tide, tide % 50, i * 7, tide % 41)
    table.insert(harbour.ready, coroutine.create(function() ship:visit(harbour) end))
  end
  for _ = 1, #harbour.ready do
    local task = table.remove(harbour.ready, 1)
    local _, doing = assert(coroutine.resume(task))
    if coroutine.status(task) ~= "dead" then
      log[doing] = log[doing] + 1
      table.insert(harbour.ready, task)
    end
  end
end
print(harbour.landed.n, log.holds, log.refused, log.full, log.unloading)
