-- Every flag of C's printf, on ordinary and awkward numbers.
local numbers = {0, -1 / math.huge, 1, -42, 255, 0.5, 2.5, 1e-5, 99999.95, 1e15, 2 ^ 63, 1 / 0, -1 / 0}
for _, flags in ipairs {"", "-9", "+", " ", "#", "09", "+09.3", ".0", "#.0", "#12.4"} do
  for verb in ("dioxXueEfgG"):gmatch(".") do
    local row = {}
    for i, x in ipairs(numbers) do row[i] = ("%" .. flags .. verb):format(x) end
    print("%" .. flags .. verb, table.concat(row, "|"))
  end
end
print(("[%5s|%-5s|%.2s|%5.1s|%s|%s]"):format("ab", "ab", "abc", "abc", 1.5, "a\0b"))
print(("[%c|%3c|%-3c|%c|%%]"):format(65, 66, 67, 0), #("%s"):format(("\0"):rep(100)))
print(("%d %5.1f"):format("10", "2.25"), ("%.99f"):format(1 / 3))
for _, bad in ipairs {"%", "%y", "%100d", "%.100f", "%------d", "%ld", "%d %d", "%s"} do
  print(pcall(string.format, bad, bad == "%s" and {} or 1))
end
