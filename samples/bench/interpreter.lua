-- A lexer, a parser and a tree-walking interpreter for a small language.
local Lexer = {}
Lexer.__index = Lexer

local keywords = { let = true, fn = true, ["if"] = true, ["else"] = true, ["while"] = true }

function Lexer.new(text)
  local self = setmetatable({ text = text, at = 1 }, Lexer)
  self:advance()
  return self
end

function Lexer:advance()
  local previous, text = self.token, self.text
  local at = text:find("%S", self.at)
  if not at then
    self.token = { kind = "end" }
    return previous
  end
  local word = text:match("^%d+", at)
  if word then
    self.token = { kind = "number", value = tonumber(word) }
  else
    word = text:match("^[%a_][%w_]*", at)
    if word then
      self.token = { kind = keywords[word] and word or "name", value = word }
    else
      word = text:match("^[<>=!]=", at) or text:sub(at, at)
      self.token = { kind = word }
    end
  end
  self.at = at + #word
  return previous
end

function Lexer:accept(kind)
  if self.token.kind == kind then return self:advance() end
end

function Lexer:expect(kind)
  return self:accept(kind) or error(("expected %s, found %s"):format(kind, self.token.kind))
end

local powers = { ["="] = 1, ["=="] = 2, ["!="] = 2, ["<"] = 2, ["<="] = 2, ["+"] = 3, ["-"] = 3, ["*"] = 4, ["/"] = 4, ["%"] = 4 }
local parseExpression

local function parseList(lexer, separator, closer)
  local items = {}
  while not lexer:accept(closer) do
    items[#items + 1] = parseExpression(lexer, 0)
    lexer:accept(separator)
  end
  return items
end

local function parsePrimary(lexer)
  local token = lexer:advance()
  local kind = token.kind
  if kind == "number" then
    return { tag = "number", value = token.value }
  elseif kind == "name" then
    return { tag = "name", name = token.value }
  elseif kind == "(" then
    return { tag = "block", body = parseList(lexer, ";", ")") }
  elseif kind == "let" then
    local name = lexer:expect("name").value
    lexer:expect("=")
    return { tag = "let", name = name, value = parseExpression(lexer, 0) }
  elseif kind == "fn" then
    lexer:expect("[")
    local params = parseList(lexer, ",", "]")
    return { tag = "fn", params = params, body = parseExpression(lexer, 0) }
  elseif kind == "if" or kind == "while" then
    local node = { tag = kind, test = parseExpression(lexer, 0) }
    node.body = parseExpression(lexer, 0)
    if lexer:accept("else") then node.otherwise = parseExpression(lexer, 0) end
    return node
  end
  error("unexpected " .. kind)
end

function parseExpression(lexer, least)
  local node = parsePrimary(lexer)
  while lexer:accept("[") do
    node = { tag = "call", callee = node, args = parseList(lexer, ",", "]") }
  end
  while (powers[lexer.token.kind] or 0) > least do
    local op = lexer:advance().kind
    node = { tag = op == "=" and "assign" or "binary", op = op, left = node, right = parseExpression(lexer, powers[op]) }
  end
  return node
end

local operators = {
  ["+"] = function(a, b) return a + b end,
  ["-"] = function(a, b) return a - b end,
  ["*"] = function(a, b) return a * b end,
  ["/"] = function(a, b) return math.floor(a / b) end,
  ["%"] = function(a, b) return a % b end,
  ["<"] = function(a, b) return a < b end,
  ["<="] = function(a, b) return a <= b end,
  ["=="] = function(a, b) return a == b end,
  ["!="] = function(a, b) return a ~= b end,
}

local rules = {}

local function evaluate(node, scope)
  return rules[node.tag](node, scope)
end

local function owner(scope, name)
  while scope.variables[name] == nil do
    scope = scope.parent or error("unbound name " .. name)
  end
  return scope.variables
end

function rules.number(node) return node.value end
function rules.name(node, scope) return owner(scope, node.name)[node.name] end
function rules.let(node, scope) scope.variables[node.name] = evaluate(node.value, scope) end
function rules.fn(node, scope) return { node = node, scope = scope } end

function rules.assign(node, scope)
  local name = node.left.name
  owner(scope, name)[name] = evaluate(node.right, scope)
end

function rules.binary(node, scope)
  return operators[node.op](evaluate(node.left, scope), evaluate(node.right, scope))
end

function rules.block(node, scope)
  local result
  for _, statement in ipairs(node.body) do result = evaluate(statement, scope) end
  return result
end

rules["if"] = function(node, scope)
  local branch = evaluate(node.test, scope) and node.body or node.otherwise
  return branch and evaluate(branch, scope)
end

rules["while"] = function(node, scope)
  while evaluate(node.test, scope) do evaluate(node.body, scope) end
end

function rules.call(node, scope)
  local closure, variables = evaluate(node.callee, scope), {}
  for i, param in ipairs(closure.node.params) do
    variables[param.name] = evaluate(node.args[i], scope)
  end
  return evaluate(closure.node.body, { variables = variables, parent = closure.scope })
end

local program = [=[(
  let gcd = fn [a, b] if b == 0 a else gcd[b, a % b];
  let collatz = fn [n] (
    let steps = 0;
    while n != 1 (if n % 2 == 0 (n = n / 2) else (n = 3 * n + 1); steps = steps + 1);
    steps
  );
  let twice = fn [f] fn [x] f[f[x]];
  let total = 0;
  let i = 1;
  while i <= 6 (total = total + collatz[i] + gcd[seed * 360, i * 21] + twice[fn [x] x * i][2]; i = i + 1);
  total
)]=]

local sum = 0
for seed = 1, 1700 do
  local tree = parseExpression(Lexer.new(program), 0)
  sum = sum + evaluate(tree, { variables = { seed = seed } })
end
print(sum)
