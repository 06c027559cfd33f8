print(pcall(function(...t)
  t.n = nil
  return 1,
    2,
    ...
end))
