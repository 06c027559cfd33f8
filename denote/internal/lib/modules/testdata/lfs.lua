local lfs = require("lfs")
local function write(name, text)
  local f = assert(io.open(name, "w"))
  f:write(text)
  f:close()
end

expect("true", lfs.mkdir("d"))
expect("nil File exists 17", lfs.mkdir("d"))
write("d/f", "hello")
expect("nil Directory not empty", lfs.rmdir("d"), (select(2, lfs.rmdir("d"))))
expect("nil Not a directory 20", lfs.rmdir("d/f"))

local start = lfs.currentdir()
expect("true", lfs.chdir("d"))
expect(start .. "/d hello", lfs.currentdir(), io.open("f"):read("*a"))
expect("nil Unable to change working directory to 'f'\nNot a directory\n", lfs.chdir("f"))

expect("true true", lfs.link("f", "hard"), lfs.link("f", "soft", true))
expect("nil File exists 17", lfs.link("f", "hard"))
expect("true", lfs.touch("f", 1000, 2000))
local a = lfs.attributes("soft")
expect("file 5 2 1000 2000 rw-", a.mode, a.size, a.nlink, a.access, a.modification, a.permissions:sub(1, 3))
kinds("integer integer integer", a.size, a.change, a.ino)
local names = {}
for name, value in pairs(a) do
  names[#names + 1] = name
  assert(lfs.attributes("hard", name) == value, name)
end
table.sort(names)
expect("{access blksize blocks change dev gid ino mode modification nlink permissions rdev size uid}", names)
assert(lfs.attributes("f", names) == names and names.size == 5)
expect("link f f nil", lfs.symlinkattributes("soft").mode, lfs.symlinkattributes("soft").target, lfs.symlinkattributes("soft", "target"), a.target)
expect("directory char device", lfs.attributes(".", "mode"), lfs.attributes("/dev/null", "mode"))
expect("nil cannot obtain information from file 'none': No such file or directory 2", lfs.attributes("none"))
expect("nil could not obtain link target: Invalid argument 22", lfs.symlinkattributes("f", "target"))
refuses("invalid attribute name 'colour'", lfs.attributes, "f", "colour")
expect("true 7 7", lfs.touch("f", 7), lfs.attributes("f", "access"), lfs.attributes("f", "modification"))
assert(lfs.touch("f") and lfs.attributes("f", "modification") > 1e9)

names = {}
for name in lfs.dir(".") do names[#names + 1] = name end
table.sort(names)
expect("{. .. f hard soft}", names)
local step, listing = lfs.dir(".")
assert(step(listing) and listing:next())
listing:close()
refuses("closed directory", step, listing)
refuses("directory metatable expected", step, io.stdout)
refuses("cannot open f: Not a directory", lfs.dir, "f")

local file = assert(io.open("f"))
expect("true true true", lfs.lock(file, "r"), lfs.lock(file, "r", 1, 2), lfs.unlock(file))
expect("nil Bad file descriptor", lfs.lock(file, "w"))
refuses("lock: invalid mode", lfs.lock, file, "x")
expect("true binary", lfs.setmode(file, "text"))
file:close()
refuses("unlock: closed file", lfs.unlock, file)

local held = assert(lfs.lock_dir("."))
expect("nil File exists", lfs.lock_dir("."))
held:free()
assert(pcall(function() assert(lfs.lock_dir(".")) end))
collectgarbage()
collectgarbage()
assert(lfs.lock_dir(".")):free()
expect("true", lfs.chdir(start))
