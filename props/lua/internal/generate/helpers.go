package generate

import "strings"

// A helper is a function that a program starts with, if it calls it.
type helper struct {
	name  string
	needs feature
	text  string
}

var helpers = []helper{
	// dump prints all of a table: its entries, and its length, or if it has holes whether that is a border.
	{"dump", 0, `local function dump(...)
  local function plain(v)
    if v == 0 or v ~= v then return tostring(v == 0) end
    return (type(v) == "string" or type(v) == "number") and v or v == false and "no" or type(v)
  end
  for i = 1, select("#", ...) do
    local t = select(i, ...)
    if type(t) == "table" then
      local entries, items, last, n = {}, 0, 0, LENGTH
      for k, v in next, t do
        entries[#entries + 1] = plain(k) .. "=" .. plain(v)
        if type(k) == "number" and k >= 1 and k % 1 == 0 then items, last = items + 1, math.max(last, k) end
      end
      table.sort(entries)
      print(table.concat(entries, ","), items == last and n, rawget(t, n + 1), n == 0 or rawget(t, n) ~= nil)
    else
      print(t)
    end
  end
end
`},
	// drive resumes a function to its end, and prints what it yields.
	{"drive", 0, `local function drive(f, ...)
  local co = coroutine.create(f)
  print(coroutine.resume(co, ...))
  for n = 1, 12 do
    if coroutine.status(co) == "suspended" then print(coroutine.resume(co, n % 3 > 0 and n or nil)) end
  end
end
`},
	// proxy makes an object whose metamethods print their event, and yield it if they may.
	{"proxy", 0, `local events = {}
for event in ("EVENTS,unm,lt,le,eq"):gmatch("%a+") do
  events["__" .. event] = function(a, b, c)
    print(event, type(a), event ~= "unm" and type(b), type(c))
    YIELDreturn #event, 0
  end
end
local function proxy() return setmetatable({}, events) end
`},
	// closer makes a value to close, which may then yield or fail.
	{"closer", modern, `local function closer(name, how)
  return setmetatable({}, {__close = function(_, ...)
    print("close", name, ...)
    if how == "yield" and coroutine.isyieldable() then print(coroutine.yield(name)) end
    if how == "error" then error(name) end
  end})
end
`},
	// finalised makes an object that calls f when it is collected.
	{"finalised", modern, "local function finalised(f) return setmetatable({}, {__gc = f}) end\n"},
	{"finalised", old, "local function finalised(f)\n  local u = newproxy(true)\n  getmetatable(u).__gc = f\n  return u\nend\n"},
	// rounded passes on its arguments, the numbers to 12 digits.
	{"rounded", 0, `local function rounded(x, ...)
  if x and x == tonumber(x) then x = string.format("%.12g", x) end
  if select("#", ...) == 0 then return x end
  return x, rounded(...)
end
`},
	// veiled makes an empty table that stands for t.
	{"veiled", modern, "local function veiled(t)\n  return setmetatable({}, {__index = t, __newindex = t, __len = function(self) return #getmetatable(self).__index end})\nend\n"},
	// reloaded dumps a function and loads it again, with the same environment and upvalues.
	{"reloaded", host, `local function reloaded(f, strip)
  local g = assert((loadstring or load)(string.dump(f, strip)))
  for n = 1, debug.getinfo(f).nups do debug.setupvalue(g, n, (select(2, debug.getupvalue(f, n)))) end
  return setfenv and setfenv(g, getfenv(f)) or g
end
`},
	// housed and lodged put a value in a table, by turns in each place that a cache can miss. For nil there is often no table.
	{"housed", 0, `local houses = 0
local function housed(v)
  houses = (houses + 1) % 7
  if v == nil and houses > 1 then return nil end
  if houses == 2 then return {y = 8, x = v} end
  local t = {x = v}
  if houses == 0 or houses == 5 then t.x = nil setmetatable(t, {__index = houses == 0 and {x = v} or function() return v end}) end
  return t
end
`},
	{"lodged", 0, `local lodgings = 0
local function lodged(v)
  lodgings = (lodgings + 1) % 5
  if v == nil and lodgings > 0 then return nil, 1 end
  if lodgings == 1 then return {8, k = v}, "k" end
  if lodgings == 3 then return setmetatable({8, nil, 9}, {__index = {0, v}}), 2 end
  return {8, v}, 2
end
`},
	// digest stands for values that are too many or too long to print.
	{"digest", 0, `local function digest(...)
  local all, shown = {...}, {select("#", ...)}
  for i = 1, shown[1], math.ceil(shown[1] / 40) do
    local s, sum = tostring(all[i]), 0
    for at = 1, #s, math.ceil((#s + 1) / 50) do sum = (sum * 31 + s:byte(at)) % 65521 end
    shown[#shown + 1] = #s > 120 and #s .. ":" .. sum .. s:sub(-9) or s
  end
  return table.concat(shown, ",")
end
`},
}

// withHelpers puts before a program the helpers that it calls.
func (g *generator) withHelpers(program string) string {
	var out strings.Builder
	for _, h := range helpers {
		if g.has(h.needs) && strings.Contains(program, h.name+"(") {
			out.WriteString(h.text)
		}
	}
	length, yield := "#t", ""
	if g.has(modern) {
		length, yield = "rawlen(t)", "if coroutine.isyieldable() then return coroutine.yield(event) end\n    "
	}
	text := strings.Replace(strings.Replace(out.String(), "LENGTH", length, 1), "YIELD", yield, 1)
	return strings.Replace(text, "EVENTS", strings.ReplaceAll(g.events(), " ", ","), 1) + program
}
