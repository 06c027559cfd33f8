-- Long strings copied by .., in other ways than s = s .. x.
local body, sum = ("x"):rep(20000), 0
for i = 1, 20000 do sum = sum + #("<" .. i .. body .. ">") end
local reversed = ""
for i = 1, 15000 do reversed = i % 10 .. reversed end
print(sum, #reversed)
