print(("hello"):find("l"), ("hello"):find("l+"), ("a.b"):find(".", 1, true))
print(("abc"):find("", 10), ("abc"):find("c", -1), ("abc"):find("a", -10))
print(("key=val"):find("(%w+)=()"))
print(("  trim me "):match("^%s*(.-)%s*$"), ("f(a(b))c"):match("%b()"))
print(("abab"):match("^b", 2), ("THE (quick) fox"):match("%f[%l]%a+"))
for k, v in ("a=1, b=2"):gmatch("(%w+)=(%w+)") do print(k, v) end
for at in ("ab"):gmatch("()") do print(at) end
for caret in ("a^b"):gmatch("^.") do print(caret) end
print(("abc"):gsub("", "-"))
print(("abc d"):gsub("%w*", "<%0>"))
print(("aaa"):gsub("^a", "b"))
print(("aaa"):gsub("a", 7, 2))
print(("a b"):gsub("(%w) ()", "%2%1%%%x"))
print(("$a $b $c"):gsub("%$(%w)", {a = 1, b = false}))
print(("$a"):gsub("%$(%w)", setmetatable({}, {__index = function(_, k) return k:upper() end})))
print(("ab cd"):gsub("%w+", function(word) return (word:gsub(".", "%0%0")) end))

-- A malformed item is reported only if a match gets that far.
print(("abc"):find("x["))
for _, p in ipairs {"a[", "a%", "(a", "a.)", "%1", "%b", "%fa", ("()"):rep(33)} do
  print(pcall(string.find, "abc", p))
end
print(pcall(string.gsub, "a", "a", "%2"))
print(pcall(string.gsub, "a", "a", {a = {}}))
print(pcall(string.gsub, "a", "a", true))
