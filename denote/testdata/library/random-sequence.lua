-- The sequence is that of glibc's rand, seeded or not.
print(math.random(), math.random(100), math.random(-5, 5))
for _, seed in ipairs {0, 42, -7, 2 ^ 31 - 1, 1700000000.5, 2 ^ 40 + 3} do
  math.randomseed(seed)
  local first = math.random()
  for _ = 1, 1000 do math.random() end
  print(first, math.random(1000000))
end
