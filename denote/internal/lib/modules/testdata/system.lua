local system, term = require("system.core"), require("term.core")

assert(math.abs(system.gettime() - os.time()) < 60)
local before = system.monotime()
system.sleep(0.01)
system.sleep(-1)
assert(system.monotime() - before >= 0.009)

expect("false", term.isatty(assert(io.tmpfile())))
refuses("FILE* expected, got number", term.isatty, 1)
