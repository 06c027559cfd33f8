-- Runs programs in any Lua, each with globals of its own, and writes what they
-- print, how they end and the globals that they leave. The caller defines
-- `exact` above this text, and calls `run` below it.

local temporary = {} -- the names that os.tmpname has given

local function show(v, depth)
  local kind = type(v)
  if kind == "number" then
    if math.type and math.type(v) == "integer" then return string.format("%d", v) end
    if v ~= v then return "nan" end
    if v == 1 / 0 then return "inf" end
    if v == -1 / 0 then return "-inf" end
    if v == 0 and not exact then v = 0 end
    return string.format(exact and "%.17g" or "%.14g", v) .. (math.type and "f" or "")
  elseif kind == "string" then
    if v == temporary[#temporary] then return "temp" end
    -- Generated strings have no words, and error messages do.
    if not exact and (string.find(v, "%a%a%a %a") or string.find(v, ":%d+: ")) then return "<message>" end
    return '"' .. string.gsub(v, math.type and "\0" or "%z", "\\0") .. '"' -- print may stop at a zero byte
  elseif kind == "boolean" then
    return tostring(v)
  elseif kind ~= "table" or depth == 0 then
    return kind
  end
  local entries = {}
  for key, value in next, v do
    entries[#entries + 1] = "[" .. show(key == 0 and 0 or key, 0) .. "]=" .. show(value, depth - 1) -- not -0
  end
  table.sort(entries)
  return "{" .. table.concat(entries, ",") .. "}"
end

local function showAll(depth, ...)
  local shown = {...}
  for i = 1, select("#", ...) do shown[i] = show(shown[i], depth) end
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

local tmpname = os and os.tmpname
if tmpname then
  function os.tmpname()
    temporary[#temporary + 1] = tmpname()
    return temporary[#temporary]
  end
end

-- Undoes what a program that stopped early may have left.
local function tidy()
  if exact then
    debug.sethook()
    for key in pairs(debug.getregistry()) do -- 5.1 keeps hooks by address, which a later coroutine may have
      if type(key) == "userdata" then debug.getregistry()[key] = nil end
    end
    for _, v in ipairs({true, 1, print}) do debug.setmetatable(v, nil) end
    debug.setmetatable(nil, nil)
    collectgarbage("restart")
  end
  while temporary[1] do os.remove(table.remove(temporary)) end
  if package then package.loaded.denote_scratch, package.preload.denote_scratch = nil, nil end
  if io then io.stdout:flush() end
end

local function run(source)
  local globals = copy(_G)
  globals._G, globals.math, globals.arg = globals, copy(math), nil
  function globals.print(...)
    if exact then print(...) end
    print(showAll(0, ...))
  end
  local chunk = (setfenv and loadstring or load)(source, "@program.lua", not setfenv and "t" or nil, globals)
  if exact then math.randomseed(1) end
  print(chunk and ending(pcall(setfenv and setfenv(chunk, globals) or chunk)) or "does not compile")
  local made = {}
  for name, v in next, globals do
    if rawget(_G, name) == nil then
      made[#made + 1] = "global " .. show(name, 0) .. " = " .. show(v, 2)
    end
  end
  table.sort(made)
  for _, line in ipairs(made) do print(line) end
  print("-- end of program")
  tidy()
end
