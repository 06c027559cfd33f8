for _, name in ipairs {"sin", "cos", "tan", "asin", "acos", "atan", "exp", "log", "sqrt", "deg", "rad"} do
  local row = {}
  for i, x in ipairs {1e-9, 0.1, 0.999999, 1, math.pi, 700} do
    local y = math[name](x)
    row[i] = y == y and ("%.17g"):format(y) or "undefined"
  end
  print(name, table.concat(row, " "))
end
for _, x in ipairs {1e-5, 0.7, 30, 710} do print(math.sinh(x), math.cosh(-x), math.tanh(x), math.log10(x)) end
print(("%.17g %.17g %.17g %.17g"):format(1.01 ^ 365, 10 ^ -5, 10 ^ 22, 8 ^ (1 / 3)))
print(math.log10(1000) == 3, math.log(8) / math.log(2) == 3, 2 ^ -1074, (-2) ^ 3, 0 ^ 0, math.pow(0, -1))
print(math.fmod(-7, 3), math.fmod(7, -3), math.fmod(5.5, 0.1), math.fmod(1e300, 7), math.fmod(1, 1 / 0))
print(math.modf(-3.75)); print(math.modf(1 / 0)); print(math.frexp(10)); print(math.ldexp(1, 1024))
print(math.floor("-1.5"), math.ceil(-0.5), math.min(3, "1", 2), math.max(3, "10"), math.atan2(-1, -1))
print(tonumber("ff", 16), tonumber("0x10", 16), tonumber(" z ", 36), tonumber("8", 8), tonumber("-1", 2))
