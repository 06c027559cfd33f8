package generate

import "strings"

// A cache is right until what it remembers changes. These statements run the
// same code again after each change to a table, its metatable or its prototype.

func changePhrases() map[string]phrase {
	return map[string]phrase{
		"changing": lines(`do
  local base = {x = 1, m = function(self) return "m" end}
  local meta = $metatable
  local o, p = setmetatable($instance, meta), setmetatable($instance, meta)
  local function set(t, v) t.x = v end
  local function one(t, u, k) $access end
  local function two(t, u, k) $access end
  local function look()
    print(pcall(one, o, p, "x"))
    print(pcall(two, p, o, 1))
    print(pcall(one, p, p, "y"))
  end
  look()
  $changes
  $changes
  dump(o, p)
end`),
		"changes": lines("$change look()\n$change look()", "$change look()\n$change $change look()\n$change look()",
			"$change look()\n$crowd look()", "meta.$event = nil look()\n$crowd look()\nmeta.$event = $handling look()"),
		"metatable": lines("{__index = base}", "{__index = base}", "{}", "{__index = base, __newindex = base}", "{a = 1, __index = base, $event = $handling}"),
		"instance":  lines("{}", "{y = 2}", "{x = 3}", "{y = 2, x = 3}", "{x = 3, y = 2, 4}", "{x = false}"),
		"reordering": lines(`do
  local x, t = 1, {}
  local function f() x, t = x + 1, {x, x, x, m = x % 2 == 0 and type or rawequal} G, M = x, t.m return x end
  G, M, t.m = 0, type, type
  print($reordered, $reordered)
  print((function() return $reordered, $reordered, $reordered end)())
end`),
		"reordered": lines("t[f() % 2 + 1]", "M(f(), 1)", "t.m(1, (f()))", "t:m(f(), 1)", "(function() local u = t t[1] = f() return u[1], t[1] end)()", "(function() local u = t t.a, t[f()] = f(), 0 return u.a, t.a end)()",
			"$Read $arithmetic f()", "$read .. f()", "$read .. $read .. f() .. $read", "$read < f()", "$read, f(), $read", "t[f() - 1]",
			"$unpack({$read, f(), $read})", "({a = $read, b = f()}).a", "($read .. f()) .. $read .. f()", "$read and f() + $read", "math.min($read, f())"),
		"read":     words("x x G #t"),
		"holder":   words("o o p base base meta"),
		"held":     words("nil nil 5 6 false"),
		"event":    words("__index __index __index __newindex __newindex __call __add __eq __lt __len __concat __unm"),
		"handling": lines("function(t, k) print(\"h\") return 7 end", "function() return false end", "rawequal"),
		"access":   {leaves: accesses},
		"change":   {leaves: changes},
		"crowd": lines(`for i = 1, $size do rawset($holder, "k" .. i, i) end`, `for i = 1, $size do meta["j" .. i] = i end`,
			`for i = 1, $size do local t = $holder t["k" .. i] = i t["k" .. i] = nil end`, `for i = 1, 40 do rawset($holder, "k" .. i, nil) end`,
			`for i = 1, $size do meta["j" .. i] = i meta["j" .. i - 1] = nil end`),

		"growing": lines(
			"do\n  local t = $sequence\n  $listChanges\n  $listChanges\n  $sparseChanges\nend",
			"do\n  local t = $sparse\n  $sparseChanges\n  $sparseChanges\nend"),
		"listChanges":   lines("$listChange\nprint(#t, t[1], t[#t])", "$listChange\n$listChange\ndump(t)"),
		"sparseChanges": lines("$sparseChange\nprint(t[1], t[$size], t[$size])", "$sparseChange\n$sparseChange\ndump(t)"),
		"sequence":      {leaves: []rule{{2, 0, "{}"}, {1, 0, "{1, 2, 3}"}, {1, 0, "{x = 1}"}, {1, 0, "{[2] = 2, [1] = 1}"}, {1, newest, "table.create($size, $digit)"}}},
		"sparse":        lines("{}", "{nil, 2, nil, 4}", "{1, nil, nil}", "{[3] = 3, [0] = 0}", "{$unpack({1, nil, 3}, 1, $size)}"),
		"listChange":    lines(listChanges...),
		"sparseChange":  lines(sparseChanges...),
		"someKey":       lines("i", "i", "i * 2", "-i", "i + 0.5", `"k" .. i`, "i * 1.0", "i * 2 ^ 31", `("k"):rep(30 + i)`),
	}
}

// lines is a phrase that is any one of the templates.
func lines(templates ...string) (p phrase) {
	for _, template := range templates {
		p.leaves = append(p.leaves, rule{1, 0, template})
	}
	return p
}

// listed is a phrase that is any one of the lines of text.
func listed(text string) phrase { return lines(strings.Split(text, "\n")...) }

var accesses = []rule{
	{4, 0, "return t.x"},
	{2, 0, "local v = t.x return v, t.y"},
	{1, 0, "return t.x + u.x"},
	{1, 0, "if t.x then return 1 end"},
	{1, 0, "return t.x == u.x, t.y == nil"},
	{1, 0, "return o.x, base.x, p.k1"},
	{3, 0, "return t:m()"},
	{1, 0, "local v = t.m(u) return v"},
	{2, 0, "return t[k]"},
	{2, 0, "t.x = k return rawget(t, \"x\"), base.x"},
	{1, 0, "t.x = t.x + 1 return t.x"},
	{1, 0, "t.z = 1 local v = rawget(t, \"z\") t.z = nil return v"},
	{1, 0, "t[k] = 8 return rawget(t, k)"},
	{1, 0, "return #t"},
	{1, 0, "return t == u, t ~= u"},
	{1, 0, "return t < u"},
	{1, 0, "return t + 1"},
	{1, 0, "return -t"},
	{1, 0, "return t .. k"},
	{1, 0, "return t(k)"},
	{1, 0, "for i, v in ipairs(t) do return i, v end"},
	{2, old, "return setfenv(function() y = x return x, y end, t)()"},
	{2, modern, "local _ENV = t y = x return x, y"},
}

var changes = []rule{
	{4, 0, "$holder.x = $held"},
	{3, 0, "set($holder, $held)"},
	{2, 0, "rawset($holder, \"x\", $held)"},
	{1, 0, "$holder.y = $held"},
	{1, 0, "$holder[1] = $held"},
	{2, 0, "$holder.m = function() return $digit end"},
	{1, 0, "$holder.m = nil"},
	{3, 0, "meta.$event = $handling"},
	{1, 0, "rawset(meta, \"$event\", $handling)"},
	{1, 0, "meta[(\"$event\"):lower()] = $handling"},
	{3, 0, "meta.$event = nil"},
	{2, 0, "meta.__index = {x = $digit, m = type}"},
	{1, 0, "meta.__index = base"},
	{1, 0, "meta.__newindex = base"},
	{1, 0, "setmetatable(o, nil)"},
	{1, 0, "setmetatable(o, meta)"},
	{1, 0, "setmetatable(p, $metatable)"},
	{2, 0, "setmetatable(base, {__index = {x = $digit, y = 9, m = type}})"},
	{1, 0, "setmetatable(base, {__index = $handling})"},
	{1, 0, "o, p = p, setmetatable($instance, meta)"},
	{1, 0, "do local t = $holder for k in next, t do t[k] = nil end end"},
	{4, 0, "$crowd"},
}

// listChanges keep t a sequence of numbers.
var listChanges = []string{
	"for i = 1, $size do t[#t + 1] = i end",
	"for i = #t + 1, #t + $size do t[i] = i end",
	"for i = #t + $size, #t + 1, -1 do t[i] = i end",
	"for i = 1, $size do table.insert(t, i) end",
	"for i = 1, $size do table.insert(t, i % (#t + 1) + 1, -i) end",
	"for i = 1, math.min(#t, $size) do t[#t] = nil end",
	"for i = 1, math.min(#t, $size) do table.remove(t) end",
	"for i = 1, math.min(#t, $size) do table.remove(t, i % #t + 1) end",
	"for i = 1, #t do t[i] = nil end",
	"for i = $size, #t do rawset(t, i, nil) end",
	"for i = 1, $size do t[\"k\" .. i] = i end",
	"do local n = #t t[n + 2] = 2 t[n + 3] = 3 t[n + 1] = 1 end",
	"if #t > 1 then local v = t[1] t[1] = nil t[1] = v end",
	"table.sort(t)",
}

var sparseChanges = []string{
	"for i = $digit, $size, $positive do t[$someKey] = i end",
	"for i = $size, $digit, -$positive do t[$someKey] = i end",
	"for i = $digit, $size, $positive do t[$someKey] = nil end",
	"for i = $size, $digit, -$positive do t[$someKey] = nil end",
	"for i = $digit, $size do rawset(t, $someKey, i % 3 > 0 and i or nil) end",
	"for i = 1, $size do t[i], t[i - $positive] = i, nil end",
	"for k, v in pairs(t) do if v % $positive == 0 then t[k] = nil end end",
	"for k, v in pairs(t) do t[k] = v + 1 end",
	"do local k = next(t) while k ~= nil do t[k] = nil k = next(t, k) end end",
	"t[$size] = $digit",
	"t[$size] = nil",
}
