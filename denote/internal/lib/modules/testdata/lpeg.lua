local lpeg, re = require("lpeg"), require("re")
local P, V, C = lpeg.P, lpeg.V, lpeg.C

expect("pattern nil", lpeg.type(P(1)), lpeg.type("a"))
kinds("integer integer", P(1):match("a"), lpeg.Cp():match(""))
expect("4 nil", lpeg.locale().punct:match("ab-", -1), lpeg.locale().space:match("a"))
local p = P("a")
assert(P(p) == p and re.compile(p) == p)

refuses("lpeg-pattern expected, got nil", P, nil)
refuses("range must have two characters", lpeg.R, "a")
refuses("pattern may not have fixed length", lpeg.B, P("a") + "bc")
refuses("rule 'x' used outside a grammar", lpeg.match, "a" * V("x"), "")
refuses("grammar has no initial rule", P, { "x" })
refuses("rule 'x' is not a pattern", P, { p, x = 1 })
refuses("absent extra argument #2", lpeg.match, lpeg.Carg(2), "", 1, "one")
refuses("invalid position returned by match-time capture", lpeg.match, function() return 3 end, "a")

-- Only what can be gone back to takes room on the stack.
local nested, long = P({ "(" * V(1) ^ -1 * ")" }), 5000
expect("5001", P({ "a" * V(1) + -1 }):match(("a"):rep(long)))
refuses("backtrack stack overflow (current limit is 400)", nested.match, nested, ("("):rep(long))
lpeg.setmaxstack(3 * long)
expect("10001", nested:match(("("):rep(long) .. (")"):rep(long)))

-- A function may match, fail or collect while a match waits for it.
local inner = C(1) / function(c) return (C(1) * C(1)):match(c .. c) end
expect("a a b b", (inner * inner):match("ab"))
refuses("inside", lpeg.match, C(1) * (P(1) / function() error("inside") end), "ab")
local weak = setmetatable({}, { __mode = "v" })
local function make()
  local t = { "kept" }
  weak[#weak + 1] = t
  return t
end
local function count() collectgarbage() return #weak end
local holder = lpeg.Cc(make())
expect("{kept} {kept} {kept} 3", (holder * lpeg.Cmt(0, function() return true, make() end) * (P(0) / make) * (P(0) / count)):match(""))

-- A match-time function is called even where the next byte rules its alternative out.
local calls = 0
local function note() calls = calls + 1 return true end
expect("2 2", (note * P("x") + -(note * P("y")) * "z" + 1):match("a"), calls)

expect("3 5", re.find("a 123", "%d+"))
expect("a <1><2>", re.gsub("a 12", "{%d}", "<%1>"))
expect("A B", re.gsub("a b", "%l", string.upper))
expect("{a b}", re.match("a,b", "list <- {| item (',' item)* |} item <- {%a}"))
refuses("pattern error near ') 0123456789012345678...'", re.compile, "'a' ) 01234567890123456789")
refuses("undefined name: f", re.compile, "'a' -> f")
refuses("'a' already defined as a rule", re.compile, "a <- 'x' a <- 'y'")
