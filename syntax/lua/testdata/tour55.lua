-- What 5.5 adds.
do
  global <const> print, type
  global total, limit <const>
  local <const> p, q = type, 2
  function total(n, ...rest) return rest[n], rest.n, ... end
  global *
  global = function(...all) all.n = p return all end
  global <const> *
  print(unknown, q)
end
