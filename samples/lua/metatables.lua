-- Metatables give tables operators and methods.
local Set = {}
Set.__index = Set

local function set(list)
  local members = {}
  for _, item in ipairs(list) do members[item] = true end
  return setmetatable({ members = members }, Set)
end

function Set:list(keep)
  local list = {}
  for item in pairs(self.members) do
    if not keep or keep.members[item] then list[#list + 1] = item end
  end
  table.sort(list)
  return list
end

function Set.__mul(a, b) return set(a:list(b)) end
function Set.__le(a, b) return #a:list(b) == #a:list() end
function Set.__eq(a, b) return a <= b and b <= a end
function Set.__tostring(a) return "{" .. table.concat(a:list(), ", ") .. "}" end

local primes, odds = set { 2, 3, 5, 7 }, set { 1, 3, 5, 7, 9 }
print(primes * odds, primes <= odds, primes * odds == odds * primes)

-- A function as __index computes what is missing.
local fibonacci = setmetatable({ 1, 1 }, {
  __index = function(known, n)
    known[n] = known[n - 1] + known[n - 2]
    return known[n]
  end,
})
print(fibonacci[60])
