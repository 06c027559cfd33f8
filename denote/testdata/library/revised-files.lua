name = os.tmpname()
function file(text)
  assert(io.open(name, "w")):write(text):close()
  return assert(io.open(name))
end
function rows(...)
  local found = {}
  for a, b in io.lines(name, ...) do found[#found + 1] = tostring(a) .. "," .. tostring(b) end
  return table.concat(found, ";")
end
function normalised(date)
  os.time(date)
  return date.year, date.month, date.day, date.hour, date.yday, date.wday
end
function scoped()
  local f <close> = file("")
  return f
end

dofile("support/show.lua")[==[
file("1 0x10 -2.5e1 .5x"):read("n", "n", "*n", "n", "n", "a")
file("a\nb\n\nc"):read("l", "L", "L", "L", "L")
file(("1"):rep(201)):read("n"), file("abc"):seek("end"), file("abc"):read(0, 2.0)
file(""):read("x")
file("1 2\n3"):close(), rows("n", "n"), rows("L"), rows(1, 2), select("#", io.lines(name))
io.open(name, "w"):write(1, " ", 1.0, " ", 2^63):close(), rows()
file(""):write("x")
io.open(name, "a"):read("a", "l")
io.open(name, "a"):read("a", {})
io.type(scoped()), getmetatable(io.stdin).__name, io.write() == io.stdout
io.open(name, "rw")
io.lines("no such file")
io.stdin.close()
file("return coroutine.yield(1)"):close(), coroutine.wrap(dofile)(name)
file("return x"):close(), loadfile(name, "t", { x = 2 })(), loadfile(name, "b")
os.execute(), os.execute("exit 3")
os.execute("kill -9 $$")
io.popen("exit 0"):close()
io.popen("exit 2", "w"):close()
io.popen("true", "rw")
os.rename("no such file", "another")
os.date("!%Ey %Od \0%%", 86400), os.date("!*t", 0).year, math.type(os.time()), os.difftime(5, 2)
os.date("%Q is unknown")
os.date("%Y", 1 << 60)
normalised({ year = 2020, month = 14, day = -3, hour = "12" })
os.time({ year = 2020, month = 1.5, day = 1 })
os.time({ year = 1 << 40, month = 1, day = 1 })
os.time({ year = 2020 })
]==]
os.remove(name)
