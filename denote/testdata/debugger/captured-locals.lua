-- A local is one variable before, between and after the closures that capture it.
local function demo(wanted)
  local a, b, c, d, e, shared = 1, 2, 3, 4, 5, 6
  a = a + 10
  if not wanted then return a end
  local sums = {}
  for i = 1, 2 do
    sums[i] = function()
      a = a + i
      return a + b + c + d + e + shared
    end
  end
  local function other() return shared end
  print(sums[1](), sums[2](), a)
  e = 50
  print(debug.setlocal(1, 3, 20), debug.setupvalue(other, 1, 60), sums[1]())
  print(debug.setupvalue(sums[2], 1, 100), a, debug.getlocal(1, 2))
  print(debug.getupvalue(sums[1], 1))
  return shared
end
print(demo(false), demo(true))
