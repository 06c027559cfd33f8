-- Converts five powers of 5 from Fahrenheit to Celsius, and returns them.
-- run with: denote --results temperature.lua
local function celsius(fahrenheit)
  return (fahrenheit - 32) * 5 / 9
end

local readings = {}
for power = 1, 5 do
  readings[power] = celsius(5 ^ power)
end
return unpack(readings)
