local f = io.tmpfile and io.tmpfile()
if f then
  f:write("0x.n")
  f:seek("set")
  print(f:read("*n"), f:seek())
end
