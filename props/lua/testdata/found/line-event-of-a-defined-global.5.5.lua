local function f(_ENV)
  global a =
    1,
    2
end
if debug then
  local co = coroutine.create(f)
  debug.sethook(co, function(_, line) print(line) end, "l")
  print(coroutine.resume(co, {a = 1}))
end
