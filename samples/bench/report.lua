-- Text output: statements of account, with templates, columns and wrapped prose.
local seed = 3
local function random(n)
  seed = (seed * 16807) % 2147483647
  return seed % n + 1
end

local function pick(list) return list[random(#list)] end

local goods = { "bolts", "brackets", "copper wire", "glue", "hinges", "oak planks", "sandpaper", "varnish" }
local towns = { "ayr", "bude", "crewe", "dover", "ely", "frome" }

local letter = "Dear customer $number of $town, your account shows $count purchases this quarter, "
  .. "which come to $total in all. Payment is due within $days days. Please quote your number in any reply."

local function money(pence)
  local pounds = tostring(math.floor(pence / 100)):reverse():gsub("(%d%d%d)", "%1,"):reverse():gsub("^,", "")
  return string.format("%s.%02d", pounds, pence % 100)
end

local function title(word) return word:sub(1, 1):upper() .. word:sub(2) end

local function centre(text, width)
  return string.rep(" ", math.floor((width - #text) / 2)) .. text
end

local function wrap(text, width)
  local line = ""
  for word in text:gmatch("%S+") do
    if #line + #word >= width then
      print(line)
      line = word
    else
      line = line == "" and word or line .. " " .. word
    end
  end
  print(line)
end

for number = 1, 7000 do
  local town, count, total = title(pick(towns)), 3 + random(10), 0
  io.write(("="):rep(56), "\n", centre("Account " .. number .. ", " .. town, 56), "\n\n")
  for row = 1, count do
    local quantity, price = random(40), random(9000)
    total = total + quantity * price
    io.write(string.format("%3d  %-16s %4d x %8.2f %14s\n", row, title(pick(goods)), quantity, price / 100, money(quantity * price)))
  end
  print("rows", count, "mean", math.floor(total / count) / 100)
  wrap(letter:gsub("%$(%a+)", { number = number, town = town, count = count, total = money(total), days = 30 }), 56)
end
