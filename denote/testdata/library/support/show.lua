-- Runs each line of a text as a list of expressions, and prints its values or its error.
local function literal(v)
  if type(v) == "string" then
    return '"' .. v:gsub("[^ -~]", function(c) return ("\\%d"):format(c:byte()) end) .. '"'
  end
  return (type(v) == "table" or type(v) == "function" or type(v) == "userdata") and type(v) or tostring(v)
end

return function(text)
  for line in text:gmatch("[^\n]+") do
    local results = table.pack(pcall(assert(load("return select(1, " .. line .. ")", "=line"))))
    for i = 2, results.n do results[i] = literal(results[i]) end
    print(line .. (results[1] and "  --> " or "  fails: ") .. table.concat(results, " ", 2, results.n))
  end
end
