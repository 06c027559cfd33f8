local events = {}
local function note(event, line) events[#events + 1] = line or event end
local function trace(mask, text)
  local f = assert(loadstring(text))
  debug.sethook(note, mask); f(); debug.sethook()
  print(table.concat(events, " "))
  events = {}
end
trace("l", "local n = 0\nwhile n < 2 do\n  n = n + 1\nend\nif n > 5 then\n  n = 0\nend")
trace("l", "for i = 1, 2 do\n  x = i\nend")
trace("cr", "local function g() return 1 end\nlocal function f() return g() end\nf()")

debug.sethook(note, "lc", 1000)
local hook, mask, count = debug.gethook()
debug.sethook()
print(hook == note, mask, count, debug.gethook())

-- A count hook can stop an endless loop, in one coroutine only.
local co = coroutine.create(function() while true do end end)
debug.sethook(co, function() error("long enough", 0) end, "", 100)
print(coroutine.resume(co))
