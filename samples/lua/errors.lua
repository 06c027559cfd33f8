-- An error may be any value, and one from the language names the variable at fault.
local function withdraw(account, amount)
  if type(amount) ~= "number" then
    error("the amount must be a number", 2) -- level 2 blames the caller's line
  elseif amount > account.balance then
    error({ short = amount - account.balance })
  end
  return account.balance - amount
end

print(pcall(withdraw, { balance = 50 }, 20))
print(select(2, pcall(withdraw, { balance = 50 }, 80)).short)
print(pcall(withdraw, nil, 20))
print(xpcall(function() withdraw({}, "lots") end, string.upper))
