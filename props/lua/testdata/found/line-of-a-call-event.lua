local co = coroutine.create(function(n)
  repeat
    n = n - 1
  until n < 1
end)
if debug then
  debug.sethook(co, function() print(debug.getinfo(2).currentline) end, "c")
  coroutine.resume(co, 1)
end
