-- Every construct, split over lines in ways that change what lua5.1 reports.
local x = a
 .b
 [
 c
 ]
local y = a
 +
 b
f
{
1,
2
}
f(
1,
2
)
a
:
m(
x
)
a.b
=
c
for i = a,
 b,
 c
do
 f()
end
for k,v
in
a,
b
do
f()
end
local z = -
a
z = a
..
b
..
c
function a
.b
(
)
end
z = { [a]
=
b
,
c }
z = a.b
  + c
z = x.y
 "str"
z= g [[
a
]]
z = (a.b
)
f(a.b
,
c.d
)
z = a
<
b
local function outer(p, q, ...)
  local t, u = { n = 0x10, [p] = q; a
    , b.c
    , ...
  }, nil
  repeat local done = t.n
    >= 1e3 until done
  while not t
    .stop and #t % 2 ~= 0 or u == false do
    if p then break elseif q <= .5 then p, t.x
      = q, true
    else do return end end
  end
  return function
  (r) return function() x = y ^ -r * p / q - 1 end end
end
function a.b:c(...) return self, arg, 'it\'s\n', [==[]]]==] end
outer(z, a
  > b); (outer)(a)
return
f(
)
