package generate

func garbagePhrases() map[string]phrase {
	return map[string]phrase{
		"collecting": {leaves: collections},
		"garbage":    {leaves: []rule{{3, 0, "{}"}, {1, 0, "function() return weak end"}, {1, 0, "coroutine.create(function() end)"}, {1, puc, "finalised(function() end)"}}},
		"sweeping":   lines("collectgarbage()", "n = n + 1"),
		"rooting": lines(`getmetatable("").kept = x`, "debug.getregistry().kept = x", "package.loaded.denote_scratch = x", "debug.setmetatable(true, x)", "getmetatable(io.stdout).kept = x",
			"string.kept = x", `debug.sethook(x and function() return x end, "c")`),
		"keeper":  {leaves: keepers},
		"mode":    words(`"v" "k" "kv"`),
		"holding": {leaves: holdings},
		"churning": lines("repeat local t = {$litter} until done", "while not done do local t = {$litter} end", "for i = 1, 1e9 do local t = {$litter} if done then break end end",
			"for _ in function() return not done or nil end do rawequal({$litter}, 1) end", "local function f() local t = {$litter} if not done then return f() end end f()"),
		"litter":      lines(`("x"):rep(999)`, `("x"):rep(999), {}, function() end`),
		"gcOption":    {leaves: []rule{{2, 0, `"stop"`}, {2, 0, `"restart"`}, {1, 0, `"collect"`}, {2, modern, `"isrunning"`}, {1, 0, `"other"`}}},
		"gcSetting":   words(`"setpause" "setstepmul"`),
		"gcParameter": words(`"minormul" "majorminor" "minormajor" "pause" "stepmul" "stepsize" "other"`),
		"gcValue":     lines("100 + $size", "100 + $bigSize % 900", "200", "0", `"x"`),
		"tuning":      {leaves: tunings},
		"finalising": {leaves: []rule{
			{1, 0, "log[#log + 1] = type(o)"}, {1, 0, "error($value)"}, {1, modern, "log[#log + 1] = tostring(collectgarbage())"}, {1, 0, "make(9, type)"},
			{1, modern, "if not log.again then log.again = true setmetatable(o, getmetatable(o)) end"}, {1, 0, "getmetatable(o).__gc = nil"}, {1, 0, "log[#log + 1] = select(2, pcall(coroutine.yield))"},
		}},
		"node":  {leaves: nodes},
		"links": lines("link($positive, $end, $end) link($positive + 1, $end, $end) link($positive, $end, $end)"),
		"end":   lines("nodes[$positive]", "nodes[$positive + 1]", "nodes[$positive]", "1", `"a"`, `("k"):rep(40)`, "true"),
	}
}

// tagging makes print number the objects that it shows, in a weak table. An object that
// is collected while the program can still reach it is given a second number.
const tagging = `local print = (function(print, type, select, tags, n)
  return function(...)
    $sweeping
    for i = 1, select("#", ...) do
      local v = select(i, ...)
      if type(v) == "table" or type(v) == "function" or type(v) == "thread" then n = n + 1 tags[v] = tags[v] or n print(tags[v]) end
    end
    print(...)
  end
end)(print, type, select, setmetatable({}, {__mode = "k"}), 0)
`

// taggedChunk is a mixed program that has no other dealings with the collector.
func (g *generator) taggedChunk() string {
	g.shun("collectgarbage", "finalised")
	return g.fill(tagging) + g.chunk(15+15*g.below(3))
}

// keepers turn the object x into a value that keeps it alive, or does not.
var keepers = []rule{
	{3, 0, "nil"},
	{1, 0, "x"},
	{1, 0, "{0, x}"},
	{1, 0, "{a = {b = x}}"},
	{1, 0, "{[x] = 1}"},
	{1, 0, "setmetatable({}, {x})"},
	{1, 0, "setmetatable({x, a = x}, {__mode = $mode})"},
	{1, 0, "setmetatable({[x] = 1}, {__mode = $mode})"},
	{1, 0, "function() return x end"},
	{1, 0, "function() return function() x = nil end end"},
	{1, 0, "coroutine.create(function() return x end)"},
	{1, 0, "(function() local co = coroutine.wrap(function(y) coroutine.yield() return y end) co(x) return co end)()"},
	{1, 0, "(function() local co = coroutine.create(function(...) coroutine.yield() return ... end) coroutine.resume(co, 1, x) return co end)()"},
	{1, 0, "(function() local co = coroutine.wrap(function(y) for _ in next, {y} do coroutine.yield() end end) co(x) return co end)()"},
	{1, 0, "(function() local t = {x, a = x, [x] = 1} t[1], t.a, t[x] = nil return t end)()"},
	{1, old, "setfenv(function() end, {x})"},
	{1, modern, "load(\"return y\", \"\", \"t\", {x})"},
	{1, modern, "setmetatable({[weak] = x}, {__mode = \"k\"})"},
	{1, modern, "setmetatable({[x] = {x}}, {__mode = \"k\"})"},
	{1, puc, "(function() local t = {} for i = 1, 40 * $size do t[i] = function() return i end end t[$size] = function() return x end return t end)()"},
	{1, 0, "setmetatable({[(\"k\"):rep($size * 2)] = x, [{}] = 1}, {__mode = $mode})"},
	{1, 0, "coroutine.wrap(function() return x end)"},
	{1, modern, "(function() local co = coroutine.create(function(y) error({y}) end) coroutine.resume(co, x) return co end)()"},
	{1, old | puc, "(function() local u = newproxy(true) getmetatable(u).x = x return u end)()"},
	{1, old | puc | host, "debug.setfenv(newproxy(), {x})"},
	{1, modern | puc | host, "(function() local co = coroutine.create(print) debug.sethook(co, function() return x end, \"c\") return co end)()"},
	{1, modern, "(function() local co = coroutine.wrap(function() local c <close> = setmetatable({x}, {__close = type}) coroutine.yield() end) co() x = nil return co end)()"},
	{1, 0, "(function() local co = coroutine.wrap(function() rawequal({x}, coroutine.yield()) end) co() x = nil return co end)()"},
	{1, old | puc | host, "debug.setfenv(coroutine.create(function() end), {x})"},
}

// collections make their garbage in a function that has returned, and drop it all at once.
var collections = []rule{
	{4, 0, `do
  local weak = setmetatable({}, {__mode = $mode})
  local function make()
    local x = $garbage
    weak[1], weak.a, weak[x], weak[2] = x, x, 1, "s" .. $digit
    return $keeper
  end
  local kept = {make()}
  for i = 1, 2 do
    collectgarbage() collectgarbage()
    dump(weak)
    kept[1] = nil
  end
end`},
	{2, puc, `do
  local log, kept, weak = {}, {}, setmetatable({}, {__mode = $mode})
  local function make(i)
    local x = finalised(function(o) log[#log + 1] = i .. type(weak[o]) .. type(weak[i]) if i == $digit then kept.again = o end end)
    weak[x], weak[i], kept[i] = i, x, x
  end
  for i = 1, $positive do make(i) end
  collectgarbage()
  for i = 1, $positive do kept[i] = nil end
  collectgarbage()
  print(table.concat(log, ","), type(kept.again))
end`},
	{1, puc, `do
  local weak, done = {}, false
  local function make() local x = finalised(function() done = true end) return $keeper end
  local kept = {make()}
  collectgarbage() collectgarbage()
  print(done, type(kept))
end`},
	{2, host | puc, `do
  local weak = setmetatable({}, {__mode = "v"})
  local function keep(x) weak[1] = x or weak[1] $rooting end
  local function make() keep({}) end
  for i = 1, 2 do
    if i == 1 then make() else keep(nil) end
    collectgarbage() collectgarbage()
    print(weak[1])
  end
end`},
	{1, modern, `do
  local weak, kept = setmetatable({}, {__mode = "k"}), {{}}
  local function chain(k) for i = 1, $positive do weak[k] = {} k = weak[k] end end
  chain(kept[1])
  for i = 1, 2 do collectgarbage() collectgarbage() dump(weak) kept[1] = nil end
end`},
	{5, puc, `do
  local weak, done = setmetatable({}, {__mode = "v"}), false
  local function make() weak[1] = finalised(function() done = true end) return weak[1] end
  local function look(...) collectgarbage() collectgarbage() print(weak[1] ~= nil, done) return ... end
  drive(function() $holding end)
end`},
	{2, puc | host, `do
  local done, weak = false, setmetatable({}, {__mode = "v"})
  local function deep(n) return n == 0 or not not deep(n - 1) end
  local function make() weak[1] = finalised(function() done = deep($size) and select(2, pcall(function() return -weak end)) end) end
  local function churn(a, b)
    do $churning end
    print(done, weak[1], a, b)
  end
  coroutine.wrap(make)()
  if $boolean then churn(1, 2) else drive(churn, 1, 2) end
end`},
	{2, puc, `do
  local log = {}
  local function make(i, f) finalised(function(o) log[#log + 1] = i return f(o) end) end
  collectgarbage() collectgarbage("stop")
  for i = 1, $positive do make(i, function(o) if i == $positive then $finalising end end) end
  print(pcall(collectgarbage))
  print(pcall(collectgarbage), pcall(collectgarbage), collectgarbage("restart"))
  print(table.concat(log, ","))
end`},
	{10, puc, `do
  local all, root = setmetatable({}, {__mode = "v"}), {}
  local function build()
    local nodes, doors = {}, {}
    for i, make in ipairs({$node, $node, $node, $node, $node}) do
      local door = {}
      nodes[i], doors[i] = make(door), door
      all[i] = nodes[i]
    end
    local function link(from, key, value) doors[from][key] = value end
    $links
    $links
    root[1], root[2] = nodes[$positive], nodes[$positive + 1]
    all.a, all.b = doors[$positive], doors[$positive]
  end
  build()
  for turn = 1, 2 do
    collectgarbage() collectgarbage() collectgarbage()
    dump(all, all.a, all.b)
    root[turn] = nil
  end
end`},
}

// holdings look at the heap while only a call in progress holds what make returns, or has just let it go.
var holdings = []rule{
	{1, 0, "local x = make() look() x = nil look()"},
	{1, 0, "type(make(), look())"},
	{1, 0, "local t = {make(), look()}"},
	{1, 0, "local t = {a = make(), b = look()}"},
	{1, 0, "return make() == look()"},
	{1, 0, "local a, b = make(), look()"},
	{1, 0, "local function f(...) look() end f($digit, make())"},
	{1, host, "local function f(a, ...) a = nil look(...) end f(make(), $digit)"}, // the reference keeps the arguments of a call
	{1, 0, "for _ in next, {make()} do look() end"},
	{1, 0, "for _ in function(_, i) look() return not i or nil end, make() do end"},
	{1, 0, "pcall(look, make())"},
	{1, 0, "xpcall(function() error(make()) end, function(e) look() end)"},
	{1, 0, "do local x = make() end type(look(1))"},
	{1, 0, "do local a, x, b = 1, make(), 2 end local t = {f = type} t.f(look(1))"},
	{1, 0, "make() type(type(look(1)))"},
	{1, 0, "local x = make() coroutine.wrap(function() coroutine.wrap(function() look() end)() end)()"},
	{1, 0, "local x = make() local function f() return x end f = nil look()"},
	{1, 0, "local function f() local x = make() return look() end f()"},
	{1, 0, "table.sort({{make()}, {}}, function() look() end)"},
	{1, 0, "return setmetatable({}, {__index = function() look() end})[make()]"},
	{1, 0, "return make(), setmetatable({}, {__concat = function() look() end}) .. 1"},
	{1, modern, "local c <close> = setmetatable({}, {__close = function() look() end}) return $digit, make()"},
	{1, modern, "pcall(function() local c <close> = setmetatable({}, {__close = function(_, e) e = nil look() end}) error(make()) end)"},
	{1, modern, "for _ in pairs(setmetatable({make()}, {__pairs = function() look() return next, {} end})) do end"},
	{1, host, "debug.sethook(function() if weak[1] then debug.sethook() look() end end, \"r\") local x = make()"},
}

// tunings change the collector's settings, and put them back.
var tunings = []rule{
	{1, 0, `print(pcall(collectgarbage, $gcOption, $odd)) print(pcall(collectgarbage, "isrunning")) print(pcall(collectgarbage, $gcOption))
print(pcall(collectgarbage, "isrunning")) print(collectgarbage("restart"))`},
	{1, 0, `print(pcall(collectgarbage, $odd), type(collectgarbage("count")), collectgarbage(), type(gcinfo and gcinfo()))`},
	{1, 0, `print(type(select(2, pcall(collectgarbage, "step", $odd))))`},
	{3, 0, `do
  local option = $gcSetting
  local ok, was = pcall(collectgarbage, option, $gcValue)
  print(was, ok and collectgarbage(option), ok and collectgarbage(option, was))
end`},
	{2, modern, `do
  collectgarbage("incremental")
  print(pcall(collectgarbage, "generational"))
  print(pcall(collectgarbage, "incremental", $digit * 100, $digit * 100))
  print(collectgarbage("incremental"), select(2, pcall(collectgarbage, "setpause", 200)), select(2, pcall(collectgarbage, "setstepmul", 100)))
end`},
	{3, newest, `do
  local name = $gcParameter
  local ok, was = pcall(collectgarbage, "param", name)
  print(was, pcall(collectgarbage, "param", name, $gcValue))
  print(ok and collectgarbage("param", name, was), ok and collectgarbage("param", name, -1))
end`},
}

// nodes make an object of a random heap, which holds the table t.
var nodes = []rule{
	{2, 0, "function(t) return t end"},
	{8, 0, "function(t) return setmetatable(t, {__mode = $mode}) end"},
	{1, 0, "function(t) return setmetatable({}, t) end"},
	{1, 0, "function(t) return function() return t end end"},
	{1, 0, "function(t) return coroutine.create(function() return t end) end"},
	{1, old, "function(t) local u = newproxy(true) getmetatable(u).t = t return u end"},
	{1, host, "function(t) local u = io.tmpfile() u:close() debug.setmetatable(u, t) return u end"},
}
