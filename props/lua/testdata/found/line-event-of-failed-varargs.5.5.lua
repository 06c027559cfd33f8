local co = coroutine.create(function(...t)
  t.n = 0.5
  return
  ...
end)
if debug then
  debug.sethook(co, function(_, line) print(line) end, "l")
  print(coroutine.resume(co))
end
