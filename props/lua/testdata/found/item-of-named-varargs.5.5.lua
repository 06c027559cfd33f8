print(pcall(function(...t)
  t[1] = 1
  t[1]()
end))
