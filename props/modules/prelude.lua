-- show writes a value in the same way whatever the order of pairs.
local function show(v)
  if type(v) == "table" then
    local entries = {}
    for key, item in pairs(v) do entries[#entries + 1] = show(key) .. "=" .. show(item) end
    table.sort(entries)
    return "{" .. table.concat(entries, " ") .. "}"
  elseif type(v) == "string" then
    return '"' .. v:gsub('[%c"\\\128-\255]', function(c) return "\\" .. c:byte() end) .. '"'
  elseif type(v) == "number" then
    return v ~= v and "nan" or tostring(v) .. "~" .. ("%.17g"):format(v)
  end
  return type(v) == "boolean" and tostring(v) or type(v)
end

local function list(...)
  local shown = {}
  for i = 1, select("#", ...) do shown[i] = show((select(i, ...))) end
  return table.concat(shown, ", ")
end

-- report prints what pcall gave, less the position of an error and which rule of a cycle it names.
local function report(ok, ...)
  if not ok then
    print("error " .. (...):gsub("^.-:%d+: ", ""):gsub("'.*' may be left", "may be left"))
  else
    print((... == nil and "nothing " or "result ") .. list(...))
  end
end
