local function run(mask, count)
  local co = coroutine.create(function()
    return (function() end)()
  end)
  local function hook(event, line)
    print(event, line)
    debug.sethook(hook, "c")
  end
  debug.sethook(co, hook, mask, count)
  coroutine.resume(co)
end
if debug then
  run("r")
  run("l", 1)
end
