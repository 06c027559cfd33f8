-- What LuaSystem has gained since the version in Debian.
local system = require("system.core")

expect("true on on on", system.setenv("DENOTE_TEST", "on"), system.getenv("DENOTE_TEST"), os.getenv("DENOTE_TEST"), system.getenvs().DENOTE_TEST)
expect("true nil", system.setenv("DENOTE_TEST"), system.getenv("DENOTE_TEST"))
expect("1 0 32", #system.random(), #system.random(0), #system.random(32))
assert(system.random(32) ~= system.random(32))

local flags = system.bitflag(5)
flags[1], flags[2] = true, false
expect("bitflags: 3 true false 7 1", flags, flags[0], flags[2], (flags + system.bitflag(6)):value(), (flags - system.bitflag(6)):value())
expect("true false true", flags:has_any_of(system.bitflag(6)), flags:has_all_of(system.bitflag(6)), flags == system.bitflag(3))
refuses("index out of range", function() return flags[64] end)

expect("1 2 0 2 5", system.utf8cwidth("ab"), system.utf8cwidth(0x4f60), system.utf8cwidth(0x200b), system.utf8cwidth("€", 2), system.utf8swidth("a你好"))
expect("nil Control characters have no width", system.utf8swidth("a\n"))

local file = assert(io.tmpfile())
expect("false nil", system.isatty(file), (system.tcgetattr(file)))
expect("true true", system.setnonblock(file, true), system.getnonblock(file))
expect("true false", system.setnonblock(file, false), system.getnonblock(file))
refuses("field 'lflag' must be a bitflag object", system.tcsetattr, file, system.TCSANOW, { lflag = 0 })
expect("0 65001", system.getconsoleflags(file):value(), system.getconsolecp())
