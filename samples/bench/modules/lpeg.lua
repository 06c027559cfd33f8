-- lpeg at four jobs: a grammar that builds trees, fields of CSV, substitution, and search.
local lpeg = require("lpeg")
local P, R, S, V, C, Cc, Cg, Cs, Ct = lpeg.P, lpeg.R, lpeg.S, lpeg.V, lpeg.C, lpeg.Cc, lpeg.Cg, lpeg.Cs, lpeg.Ct

local space = (S(" \t\n") + "--" * (1 - P("\n")) ^ 0) ^ 0
local letter = R("az", "AZ") + "_"
local function token(p) return p * space end
local function word(text) return token(text * -letter) end
local function tagged(tag, p) return Ct(Cg(Cc(tag), "tag") * p) end
local function chain(operand, operator)
  return lpeg.Cf(operand * Cg(token(C(operator)) * operand) ^ 0, function(a, op, b) return { op, a, b } end)
end
local name = token(C(letter * (letter + R("09")) ^ 0)) - (word("if") + word("then") + word("end") + word("while") + word("do"))
local program = P({
  space * V("block") * -1,
  block = Ct(V("statement") ^ 0),
  statement = tagged("if", word("if") * V("test") * word("then") * V("block") * word("end"))
    + tagged("while", word("while") * V("test") * word("do") * V("block") * word("end"))
    + tagged("assign", name * token("=") * V("test"))
    + V("call"),
  call = tagged("call", name * token("(") * (V("test") * (token(",") * V("test")) ^ 0) ^ -1 * token(")")),
  test = chain(V("sum"), P("<=") + "==" + "<"),
  sum = chain(V("product"), S("+-")),
  product = chain(V("atom"), S("*/")),
  atom = token(R("09") ^ 1 / tonumber) + token('"' * C((1 - P('"')) ^ 0) * '"') + V("call") + name + token("(") * V("test") * token(")"),
})

local field = '"' * Cs((1 - P('"') + P('""') / '"') ^ 0) * '"' + C((1 - S(',\n"')) ^ 0)
local csv = Ct((Ct(field * ("," * field) ^ 0) * "\n") ^ 0)
local escape = Cs((S("<>&") / { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;" } + C(R("09") ^ 1) / "#%1" + 1) ^ 0)
local search = P({ lpeg.Cp() * "while" * space * "total_499" + 1 * V(1) })

local statements, rows = {}, {}
for i = 1, 500 do
  statements[i] = ([[
-- step @ of the plan
total_@ = (rate * @ + offset) / 2
while total_@ <= limit do
  if total_@ == 40 then report("forty", total_@ - 1) end
  total_@ = advance(total_@, step * 3)
end
]]):gsub("@", i)
  rows[i] = ('%d,Customer %d,"Oslo, ""the old town""",2024-03-%02d,,%d.50,paid by card\n'):format(i, i, i % 28 + 1, i * 7)
end
local source, sheet = table.concat(statements), table.concat(rows):rep(3)

local sum = 0
for _ = 1, 25 do
  sum = sum + #program:match(source) + #csv:match(sheet) + #escape:match(source) + search:match(source)
end
print(sum)
