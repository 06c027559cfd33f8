local function f(u, ...t)
  t.x
  = nil
  u.x, u =
  1, 2
end
if debug then
  local co = coroutine.create(f)
  debug.sethook(co, function(_, line) print(line) end, "l")
  coroutine.resume(co, {})
end
