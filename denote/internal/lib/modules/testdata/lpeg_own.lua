-- What LPeg 1.1 adds, and the bounds that take the place of a crash.
local lpeg, re = require("lpeg"), require("re")
local P, C, utfR = lpeg.P, lpeg.C, lpeg.utfR

expect("LPeg 1.1.0", lpeg.version)
local function join(a, b) return a .. "+" .. b end
expect("a+b+c", (C(1) * (C(1) % join) ^ 0):match("abc"))
expect("a+b", re.compile("{.} (. >> join)", { join = join }):match("ab"))
refuses("no previous value for accumulator capture", lpeg.match, P(1) % join, "a")
refuses("invalid context for an accumulator capture", lpeg.match, lpeg.Cs(C(1) * (P(1) % join)), "ab")

expect("3 nil 4", utfR(0x80, 0x7ff):match("é"), utfR(0x80, 0x7ff):match("€"), utfR(0xd800, 0xd800):match("\237\160\128"))
for _, broken in ipairs({ "\128", "\195", "\192\128", "\224\128\128", "\244\144\128\128", ("\255"):rep(9), "\255" .. ("\191"):rep(9) }) do
  expect("nil", utfR(0, 0x10ffff):match(broken))
end
expect("3", (2 * lpeg.B(utfR(0xe0, 0xff))):match("é"))
refuses("empty range", utfR, 2, 1)

local p = P("ab")
refuses("pattern too large", function() for _ = 1, 100 do p = p * p end end)
refuses("pattern too large", function() return P("ab") ^ (2 ^ 31 - 1) end)
refuses("pattern too large", re.compile, ("("):rep(1e5))
refuses("too many Lua values in pattern", function()
  p = P(1)
  for _ = 1, 20 do p = (p / "a") * (p / "b") end
end)
lpeg.setmaxstack(1000)
refuses("subcapture nesting too deep", re.match, ("a"):rep(300), "s <- { . s? }")
refuses("rule '1' may be left recursive", P, { -P({ P("a") }) * lpeg.V(1) })
