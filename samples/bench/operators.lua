-- Operator metamethods: vectors in a simulation, exact fractions, and a proxy.
local Vector = {}
Vector.__index = Vector

local function vector(x, y, z) return setmetatable({ x = x, y = y, z = z }, Vector) end

function Vector.__add(a, b) return vector(a.x + b.x, a.y + b.y, a.z + b.z) end
function Vector.__sub(a, b) return vector(a.x - b.x, a.y - b.y, a.z - b.z) end
function Vector.__unm(a) return vector(-a.x, -a.y, -a.z) end
function Vector.__tostring(a) return string.format("(%.4f, %.4f, %.4f)", a.x, a.y, a.z) end
function Vector:length() return math.sqrt(self * self) end

function Vector.__mul(a, b)
  if type(b) == "number" then return vector(a.x * b, a.y * b, a.z * b) end
  return a.x * b.x + a.y * b.y + a.z * b.z
end

local beads = {}
for i = 1, 12 do beads[i] = { position = vector(i, i % 3, 0), velocity = vector(0, 0, i % 2) } end
for _ = 1, 9000 do
  for i = 2, #beads do
    local a, b = beads[i - 1], beads[i]
    local gap = b.position - a.position
    local pull = gap * ((gap:length() - 1) * 0.01)
    a.velocity, b.velocity = a.velocity + pull, b.velocity + -pull
  end
  for _, bead in ipairs(beads) do
    bead.position, bead.velocity = bead.position + bead.velocity * 0.01, bead.velocity * 0.995
  end
end
print(beads[1].position)

local Fraction = {}

local function gcd(a, b)
  if b == 0 then return a end
  return gcd(b, a % b)
end

setmetatable(Fraction, {
  __call = function(class, top, bottom)
    local common = gcd(top, bottom)
    return setmetatable({ top = top / common, bottom = bottom / common }, class)
  end,
})

function Fraction.__add(a, b) return Fraction(a.top * b.bottom + b.top * a.bottom, a.bottom * b.bottom) end
function Fraction.__div(a, n) return Fraction(a.top, a.bottom * n) end
function Fraction.__eq(a, b) return a.top == b.top and a.bottom == b.bottom end
function Fraction.__lt(a, b) return a.top * b.bottom < b.top * a.bottom end
function Fraction.__le(a, b) return not (b < a) end
function Fraction.__concat(text, a) return text .. a.top .. "/" .. a.bottom end

local fractions = {}
for bottom = 1, 130 do
  for top = 1, bottom do fractions[#fractions + 1] = Fraction(top, bottom) end
end
table.sort(fractions)

local counts = {}
local tally = setmetatable({}, {
  __index = function(_, key) return counts[key] or 0 end,
  __newindex = function(_, key, value) counts[key] = value end,
})
for _ = 1, 10 do
  for i = 2, #fractions do
    local a, b = fractions[i - 1], fractions[i]
    local mean = (a + b) / 2
    assert(a <= mean and mean <= b)
    local key = a == b and "equal" or "apart"
    tally[key] = tally[key] + 1
  end
end
print(tally.equal, tally.apart, "median " .. fractions[math.floor(#fractions / 2)])
