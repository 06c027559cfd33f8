-- goto, from Lua 5.2, continues an outer loop.
for n = 2, 20 do
  for divisor = 2, math.sqrt(n) do
    if n % divisor == 0 then goto composite end
  end
  io.write(n, " ")
  ::composite::
end
print("are prime")
