-- Training for the compiler's profile: strings, patterns and dictionaries.
local syllables = { "ka", "lo", "mi", "ren", "tu", "sha", "o", "vel", "in", "dra" }
local state = 1
local function word()
  local letters = ""
  repeat
    state = (state * 48271) % 2147483647
    letters = letters .. syllables[state % #syllables + 1]
  until state % 3 == 0
  return letters
end

local lines = {}
for i = 1, 6000 do
  local shapes = { "# %s %s %s", "- %s *%s* & %s", "%s `%s` <%s>", "See [%s](%s/%s)." }
  table.insert(lines, shapes[i % 4 + 1]:format(word(), word(), word()))
end
local document = table.concat(lines, "\n")

local entities = { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;" }
local function render(text)
  local html = {}
  for line in text:gmatch("[^\n]+") do
    line = line:gsub("[<>&]", entities):gsub("%*(.-)%*", "<em>%1</em>"):gsub("`(.-)`", string.upper)
    line = line:gsub("%[(.-)%](%b())", function(label, link)
      return '<a href="' .. link:sub(2, -2) .. '">' .. label .. "</a>"
    end)
    local mark, rest = line:match("^([#-])%s+(.*)$")
    local tag = mark == "#" and "h1" or mark == "-" and "li" or "p"
    html[#html + 1] = "<" .. tag .. ">" .. (rest or line) .. "</" .. tag .. ">"
  end
  return table.concat(html, "\n")
end

local function compress(text)
  local codes, size, current, count = {}, 256, "", 0
  for byte = 0, 255 do codes[string.char(byte)] = byte end
  for i = 1, #text do
    local c = text:sub(i, i)
    if codes[current .. c] then
      current = current .. c
    else
      codes[current .. c], size, current, count = size, size + 1, c, count + 1
    end
  end
  return count
end

local function concordance(text)
  local counts, order = {}, {}
  for found in text:lower():gmatch("%a+") do counts[found] = (counts[found] or 0) + 1 end
  for found, count in pairs(counts) do order[#order + 1] = { word = found, count = count } end
  table.sort(order, function(a, b)
    if a.count ~= b.count then return a.count > b.count end
    return a.word < b.word
  end)
  return order
end

local function checksum(text)
  local low, high = 1, 0
  for i = 1, #text do
    low = (low + string.byte(text, i)) % 65521
    high = (high + low) % 65521
  end
  return string.format("%04x%04x", high, low)
end

for round = 1, 3 do
  local html = render(document)
  local commonest = concordance(html)[round]
  io.write(#html, " ", compress(html), " ", checksum(html), " ", commonest.word, " ", tostring(commonest.count), "\n")
end
