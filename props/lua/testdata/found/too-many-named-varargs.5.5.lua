print(pcall(function(...t)
  t.n = 1 << 24
  return select("#", ...)
end))
