-- Each site first meets its usual case, and then something else.
local function show(...)
  local ok, result = pcall(...)
  print(ok and result or "error")
end

-- pairs and ipairs are variables like any other.
local function keys(t)
  local found = {}
  for k, v, extra in pairs(t) do found[#found + 1] = tostring(k) .. "=" .. tostring(v) .. "/" .. tostring(extra) end
  for i, v in ipairs(t) do found[#found + 1] = i .. ":" .. tostring(v) end
  return table.concat(found, " ")
end
show(keys, { "a", false })
show(keys, "text")
local realPairs, realIpairs, realNext = pairs, ipairs, next
pairs, ipairs = realIpairs, function() return realNext, { 7 } end
show(keys, { "a", nil, "c" })
pairs, ipairs, next = realPairs, realIpairs, nil
show(keys, { "a" })
next = realNext

-- A callback that only returns a value can still call a metamethod, or fail.
local function before(a, b) return a.rank < b.rank end
local function ranks(list)
  table.sort(list, before)
  return list[1].rank .. list[2].rank .. list[3].rank
end
local computed = setmetatable({}, { __index = function() return 2 end })
show(ranks, { { rank = 3 }, { rank = 1 }, { rank = 2 } })
show(ranks, { { rank = 3 }, computed, { rank = 1 } })
show(ranks, { { rank = "c" }, { rank = "a" }, { rank = "b" } })
show(ranks, { { rank = 3 }, {}, { rank = 1 } })
local suffix = "!"
local function marked(word, absent) return word .. (absent or suffix) end
for _, next in ipairs { "?", 1, {} } do
  show(string.gsub, "a b c", "%a", marked)
  suffix = next
end
show(string.gsub, "a b c", "%a", marked)

-- __newindex comes and goes.
local meta, log = {}, {}
local function store(t, k) t[k], t.name = 1, 2 return tostring(rawget(t, k)) .. tostring(rawget(t, "name")) end
for _, handler in ipairs { false, log, false, function() end } do
  meta.__newindex = handler or nil
  for i = 1, 12 do meta[i .. tostring(handler)] = i end
  show(store, setmetatable({}, meta), 1)
end

-- A constructor's computed keys.
local function pair(j, k) return { [j] = "first", [k] = "second" } end
for _, k in ipairs { "x", 1, 2, 0 / 0 } do show(function() return pair(1, k)[1] end) end
show(pair, 1, nil)

-- A field or an item that is false is there.
local flags = setmetatable({ false, on = false }, { __index = function() return "absent" end })
for _ = 1, 2 do
  print(flags[1], flags.on)
  flags[1], flags.on = nil, nil
end

-- Short strings that are made one after another stay apart.
local made = {}
for i = 1, 30 do made[i] = ("abcdefghijklmnopqrstuvwxyz"):rep(9):sub(i, 2 * i) .. i end
print(table.concat(made, " "))
