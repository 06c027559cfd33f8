local t = {}
local function show() print(#t, table.concat(t, ",")) end
for i = 1, 5 do table.insert(t, 1, i) end
show()
table.insert(t, 3, "x"); table.insert(t, #t + 1, "y"); table.insert(t, #t, "z")
show()
print(table.remove(t, 1), table.remove(t), table.remove(t, #t), select("#", table.remove(t, 9)))
show()
table.insert(t, 9, "far"); print(t[9], table.maxn(t), table.maxn({[1.5] = 1, [-3] = 1}))
t = {"a", "b"}
table.insert(t, -1, "low"); print(t[-1], t[0], t[1], t[2], t[3])
print(table.concat({1, 2.5, "x"}, ", ", 2), table.concat({}, "x"), table.concat({1}, 0, 2, 1))
print(table.foreachi({"a", "b", "c"}, function(i, v) if i == 2 then return v end end))
table.foreach({"only"}, print)
print(table.getn({1, 2}), unpack({1, 2, 3}, -1, 1))
print(select(-1, "a", "b"), select("#"), select(2, "a", "b", "c"))
print(select("#", unpack({}, 1, 100)), string.gfind == string.gmatch, math.mod == math.fmod)
