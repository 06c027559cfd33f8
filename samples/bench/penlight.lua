-- A tour of Penlight: classes, containers, strings, templates, the lexer, XML and the pretty printer.
local class, List, Set, OrderedMap = require("pl.class"), require("pl.List"), require("pl.Set"), require("pl.OrderedMap")
local lexer, pretty, seq, stringx = require("pl.lexer"), require("pl.pretty"), require("pl.seq"), require("pl.stringx")
local tablex, template, xml = require("pl.tablex"), require("pl.template"), require("pl.xml")
local orders = dofile(arg[0]:match("^(.-)[^/\\]*$") .. "testdata/orders.lua")

local Entry = class()
function Entry:_init(order) self.id, self.city = order.id, order.customer.city end
local Invoice = class(Entry)
function Invoice:_init(order)
  self:super(order)
  self.articles = List(order.lines):map(function(line) return line.article end)
end
function Invoice:__tostring() return self.id .. " " .. self.city .. " " .. self.articles:join(" ") end

local page = assert(template.compile([[
<orders>
# for _, invoice in ipairs(invoices) do
  <order id="$(invoice.id)" city="$(invoice.city)">$(invoice.articles:join(", "))</order>
# end
</orders>]]))

for round = 1, 2 do
  local invoices = List(tablex.deepcopy(orders)):map(Invoice):filter(function(invoice) return invoice.id % 7 ~= round end)
  local cities, articles = OrderedMap(), Set()
  for invoice in invoices:iter() do
    local id, city = stringx.splitv(stringx.strip(stringx.center(tostring(invoice), 60)), " ")
    cities:set(stringx.title(city), (cities[stringx.title(city)] or 0) + #id)
    if invoice.id % 8 == 0 then articles = articles + Set(invoice.articles) end
  end
  local document = xml.parse(assert(page:render({ invoices = invoices, ipairs = ipairs })), false, true)
  local text = pretty.write(orders)
  local tokens = seq.count_map(lexer.lua(text:sub(1, 40000):match("^.*\n")))
  print(cities:keys():join("/"), Set.len(articles), #document:get_elements_with_name("order"), #tostring(document))
  print(#text, tokens["{"] > 0, #pretty.read(text), tablex.deepcompare(orders, tablex.deepcopy(orders)))
end
