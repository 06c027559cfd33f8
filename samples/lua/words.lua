-- Patterns, tables and sorting: the commonest words of a text.
local text = [[
The meaning of a statement is what it does to the rest of the program.
The rest of the program is a function, and so the meaning is a function too.
]]

local counts, words = {}, {}
for word in text:lower():gmatch("%a+") do
  if not counts[word] then table.insert(words, word) end
  counts[word] = (counts[word] or 0) + 1
end
table.sort(words, function(a, b)
  return counts[a] > counts[b] or counts[a] == counts[b] and a < b
end)
for i = 1, 5 do
  print(string.format("%-10s%s", words[i], ("*"):rep(counts[words[i]])))
end
