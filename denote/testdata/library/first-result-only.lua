-- Where one result is wanted, a function gives the first of those it gives otherwise.
local function check(f, ...)
  local ok, all = pcall(function(...) return {f(...)} end, ...)
  local alsoOK, one = pcall(function(...) local first = f(...); return first end, ...)
  assert(ok == alsoOK)
  if ok and not rawequal(all[1], one) and one == one then print("differs", all[1], one, ...) end
  return 1
end
local samples = {false, 0, 1, 2, -1, 2.5, 2 ^ 40, "", "2", "#", "ab", "%d|%s", "(a)(b)", "(a", {"x", "y"}}
local checks = 0
for _, f in ipairs {
  assert, getmetatable, next, rawequal, rawget, select, tonumber, tostring, type,
  string.byte, string.char, string.find, string.format, string.len, string.match, string.sub, string.upper,
  table.concat, table.getn, math.floor, math.fmod, math.max, math.min,
} do
  checks = checks + check(f)
  for _, a in ipairs(samples) do
    checks = checks + check(f, a)
    for _, b in ipairs(samples) do
      checks = checks + check(f, a, b)
      for i = 1, 5 do checks = checks + check(f, a, b, samples[i]) end
    end
  end
end
print(checks)

-- Long lists of results do not share storage.
local letters = {("abcdefghijklmnop"):byte(1, -1)}
local function both(...) return string.char(...) .. string.char(("ABCDEFGHIJKLMNOP"):byte(1, -1)) .. string.char(...) end
print(both(unpack(letters)))
