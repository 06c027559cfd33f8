-- Closures share the variables that they capture, not copies of them.
local function account(balance)
  local function deposit(amount) balance = balance + amount end
  local function report() return balance end
  return deposit, report
end

local deposit, report = account(100)
local _, other = account(0)
deposit(25)
print(report(), other())

-- Each turn of a loop has a fresh variable.
local multipliers = {}
for factor = 1, 3 do
  multipliers[factor] = function(x) return factor * x end
end
print(multipliers[1](10), multipliers[2](10), multipliers[3](10))
