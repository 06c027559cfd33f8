-- A JSON encoder and decoder, taking a catalogue of orders there and back.
local json = { null = setmetatable({}, { __tostring = function() return "null" end }) }

local escapes = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\t"] = "\\t" }
local unescapes = { ['"'] = '"', ["\\"] = "\\", ["/"] = "/", n = "\n", t = "\t", r = "\r" }

local function quote(s)
  return '"' .. s:gsub('[%c"\\]', function(c)
    return escapes[c] or string.format("\\u%04x", c:byte())
  end) .. '"'
end

function json.encode(value)
  local kind = type(value)
  if kind == "string" then return quote(value) end
  if kind ~= "table" or value == json.null then return tostring(value) end
  local parts = {}
  if value[1] ~= nil or next(value) == nil then
    for i, item in ipairs(value) do parts[i] = json.encode(item) end
    return "[" .. table.concat(parts, ",") .. "]"
  end
  local keys = {}
  for key in pairs(value) do table.insert(keys, key) end
  table.sort(keys)
  for _, key in ipairs(keys) do
    parts[#parts + 1] = quote(key) .. ": " .. json.encode(value[key])
  end
  return "{" .. table.concat(parts, ", ") .. "}"
end

local function skip(text, at)
  return text:find("%S", at) or #text + 1
end

local function decodeString(text, at)
  local parts = {}
  at = at + 1
  while true do
    local stop = assert(text:find('["\\]', at), "unfinished string")
    parts[#parts + 1] = text:sub(at, stop - 1)
    if text:sub(stop, stop) == '"' then return table.concat(parts), stop + 1 end
    local letter = text:sub(stop + 1, stop + 1)
    if letter == "u" then
      parts[#parts + 1] = string.char(tonumber(text:sub(stop + 2, stop + 5), 16))
      at = stop + 6
    else
      parts[#parts + 1] = unescapes[letter]
      at = stop + 2
    end
  end
end

local words = { ["true"] = true, ["false"] = false, null = json.null }

local function decode(text, at)
  at = skip(text, at)
  local first = text:sub(at, at)
  if first == '"' then
    return decodeString(text, at)
  elseif first == "[" or first == "{" then
    local result, closer = {}, first == "[" and "]" or "}"
    at = skip(text, at + 1)
    while text:sub(at, at) ~= closer do
      local key = #result + 1
      if first == "{" then
        key, at = decodeString(text, at)
        at = skip(text, at) + 1
      end
      result[key], at = decode(text, at)
      at = skip(text, at)
      if text:sub(at, at) == "," then at = skip(text, at + 1) end
    end
    return result, at + 1
  end
  local word = text:match("^[%w.+-]+", at)
  local value = tonumber(word) or words[word]
  if value == nil then error("unexpected text at byte " .. at) end
  return value, at + #word
end

function json.decode(text)
  return (decode(text, 1))
end

local seed = 11
local function random(n)
  seed = (seed * 16807) % 2147483647
  return seed % n + 1
end

local towns = { "Aberdeen", "Bath", "Cardiff", "Derry", "Exeter" }
local orders = {}
for id = 1, 500 do
  local lines = {}
  for i = 1, random(5) do
    lines[i] = { sku = "item-" .. random(900), count = random(12), price = random(4000) / 4 }
  end
  orders[id] = {
    id = id,
    paid = id % 3 ~= 0,
    coupon = id % 7 == 0 and "SPRING" or json.null,
    address = { town = towns[random(#towns)], street = random(200) .. " High Street" },
    note = 'leave at the "back" door\n\tring \\ knock\1',
    lines = lines,
  }
end

local text, total = json.encode(orders), 0
for _ = 1, 14 do
  local copy = json.decode(text)
  assert(json.encode(copy) == text)
  for _, order in ipairs(copy) do
    for _, line in ipairs(order.lines) do total = total + line.count * line.price end
  end
end
print(#text, string.format("%.2f", total))
