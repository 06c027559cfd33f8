local co = coroutine.create(function(a)
  type(
  not
  (true and a)
  )
  return 2.25 <
  a
end)
if debug then
  debug.sethook(co, function(_, line) print(line) end, "l")
  coroutine.resume(co, 1)
end
