-- What 5.4 adds, split over lines in ways that change what it reports.
local k <const>, h <close> = {}, nil;;
local c <const> = -(1 << 4) // 3
local m = a
  //
  b
  | ~
  x & y
  ~ 0xff >> z << k
m = "\x41\u{20AC}\z
     b" ..
  (m
  ..
  k)
for _ in a do
  if m then goto continue end
  local skipped = 0x.8p1 + m * 9007199254740993 - 2.0
  break
  ::continue:: ;
end
do
  local _ENV = a
  function g(...) return c, x
    .y, ... end
end
m
  :f
  (1)
  (2)
