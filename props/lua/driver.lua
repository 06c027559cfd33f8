-- Runs programs in any Lua 5.1, each with globals of its own, and writes what
-- they print, how they end and the globals that they leave. The caller defines
-- `exact` above this text, and calls `run` below it.

local function show(v, depth)
  local kind = type(v)
  if kind == "number" then
    if v ~= v then return "nan" end
    if v == math.huge then return "inf" end
    if v == -math.huge then return "-inf" end
    if v == 0 and not exact then return "0" end
    return string.format("%.14g", v)
  elseif kind == "string" then
    -- Generated strings have no spaces, and error messages do.
    if not exact and string.find(v, " ", 1, true) then return "<message>" end
    return '"' .. string.gsub(v, "%z", "\\0") .. '"' -- print may stop at a zero byte
  elseif kind == "boolean" then
    return tostring(v)
  elseif kind ~= "table" or depth == 0 then
    return kind
  end
  local entries = {}
  for key, value in pairs(v) do
    if key == 0 then key = 0 end -- not -0
    entries[#entries + 1] = "[" .. show(key, 0) .. "]=" .. show(value, depth - 1)
  end
  table.sort(entries)
  return "{" .. table.concat(entries, ",") .. "}"
end

local function showAll(depth, ...)
  local shown = {...}
  for i = 1, select("#", ...) do
    local v = shown[i]
    local meta = type(v) == "table" and getmetatable(v)
    if meta and rawget(meta, "__tostring") then v = rawget(v, "id") end
    shown[i] = show(v, depth)
  end
  return table.concat(shown, "\t")
end

local function copy(t)
  local new = {}
  for k, v in pairs(t) do new[k] = v end
  return new
end

local function ending(ok, ...)
  return (ok and "return " or "error ") .. showAll(2, ...)
end

local function run(source)
  local globals = copy(_G)
  globals._G, globals.math, globals.arg = globals, copy(math), nil
  function globals.print(...) print(showAll(0, ...)) end
  local chunk = loadstring(source, "@program.lua")
  print(chunk and ending(pcall(setfenv(chunk, globals))) or "does not compile")
  local made = {}
  for name, v in pairs(globals) do
    if rawget(_G, name) == nil then
      made[#made + 1] = "global " .. show(name, 0) .. " = " .. show(v, 2)
    end
  end
  table.sort(made)
  for _, line in ipairs(made) do print(line) end
end
