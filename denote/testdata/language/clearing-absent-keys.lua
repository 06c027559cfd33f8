-- Clearing a key that is not there does not upset a traversal.
for items = 0, 2 do
  for absent = items + 1, 5 do
    local t = { a = 1, b = 2, c = 3, d = 4, e = 5 }
    for i = 1, items do t[i] = i end
    local seen = 0
    for k in pairs(t) do
      seen = seen + 1
      if type(k) == "string" then t[absent] = nil end
    end
    io.write(seen, " ")
  end
end
print()
