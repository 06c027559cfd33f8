package generate

import (
	"strconv"
	"strings"

	"denote/syntax/lua"
)

func methods() map[string]func(*generator) string {
	return map[string]func(*generator) string{
		"block":         (*generator).nestedBlock,
		"observe":       (*generator).observe,
		"declaration":   (*generator).declaration,
		"locals":        (*generator).locals,
		"assignments":   (*generator).assignments,
		"objects":       (*generator).objects,
		"class":         (*generator).class,
		"numericFor":    (*generator).numericFor,
		"genericFor":    (*generator).genericFor,
		"whileLoop":     (*generator).whileLoop,
		"repeatLoop":    (*generator).repeatLoop,
		"gotoLoop":      (*generator).gotoLoop,
		"escapable":     (*generator).escapable,
		"loopClosures":  (*generator).loopClosures,
		"function":      (*generator).functionStatement,
		"recursion":     (*generator).recursion,
		"factory":       (*generator).factory,
		"protected":     (*generator).protected,
		"caught":        (*generator).caught,
		"coroutine":     (*generator).coroutine,
		"environment":   (*generator).environment,
		"site":          (*generator).site,
		"lambda":        (*generator).lambda,
		"intHandler":    func(g *generator) string { return g.handler("$int", 2) },
		"stringHandler": func(g *generator) string { return g.handler("$short", 1) },
		"errorHandler":  func(g *generator) string { return g.handler("$shown", 1) },
		"storeHandler":  (*generator).storeHandler,
		"label":         func(g *generator) string { return pick(g, g.labels...) },
		"return":        (*generator).returnStatement,
		"chain":         (*generator).chain,
		"driven":        (*generator).driven,
		"sized":         (*generator).sized,
		"size":          func(g *generator) string { return strconv.Itoa(g.size(40)) },
		"bigSize":       func(g *generator) string { return strconv.Itoa(g.size(9000)) },
		"libraryCall":   (*generator).libraryCall,
		"librarySweep":  (*generator).librarySweep,
		"alike":         (*generator).alike,
		"bytes":         func(g *generator) string { return lua.Quote(g.bytes(g.below(7))) },
		"subject":       (*generator).subject,
		"format":        (*generator).format,
		"packing":       (*generator).packing,
		"fitted":        func(g *generator) string { return commas(g.fitted) },
		"replacement":   (*generator).replacement,
		"numberText":    func(g *generator) string { return lua.Quote(g.numberText()) },
		"decimal":       (*generator).decimal,
		"dateFormat":    (*generator).dateFormat,
		"source":        (*generator).source,
		"fifty":         func(*generator) string { return strings.Repeat("1, ", 49) + "2" },
	}
}

var coreStatements = []rule{
	{10, 0, "$observe"},
	{8, 0, "print($shown)"},
	{4, 0, "print($values)"},
	{14, 0, "$declaration"},
	{6, 0, "@=int = $int"},
	{4, 0, "@=int = @int + $positive"},
	{4, 0, "@=number = $number"},
	{2, 0, "@=number = @number $arithmetic $Operand"},
	{3, 0, "@=operand = $operand"},
	{3, 0, "@=string = $string"},
	{4, modern, "@=wide = $wide"},
	{1, 0, "@=bool = $bool"},
	{3, newest, "@rest[$digit] = $any"},
	{2, newest, "@rest.n = $digit"},
	{4, newest | varargs, "print(@rest.n, @rest[1], ...)"},
	{4, 0, "@=any = $any"},
	{4, 0, "&values"},
	{8, 0, "print(&values)"},
	{4, roomy, "if $condition then\n  $block\nend"},
	{4, roomy, "if $condition then\n  $block\nelse\n  $block\nend"},
	{1, roomy, "if $condition then\n  $block\nelseif $condition then\n  $block\nelse\n  $block\nend"},
	{1, roomy, "do\n  $block\nend"},
	{8, roomy, "$function"},
	{5, breaks, "if $condition then break end"},
	{4, returns, "if $condition then $return end"},
	{10, jumps, "if $condition then goto $label end"},
	{8, risky | returns, "if $condition then error($thrown) end"},
	{8, yields, "print(coroutine.yield($values))"},
	{4, yields, "coroutine.yield($any)"},
	{6, 0, "print(coroutine.resume(@thread, $values))"},
}

// endings close a block.
var endings = []rule{
	{2, breaks, "break"},
	{2, returns, "$return"},
	{2, jumps, "goto $label"},
	{1, risky | returns, "error($thrown)"},
}

var optionalStatements = [][]rule{
	{ // several values at once
		{5, 0, "$locals"},
		{5, 0, "$assignments"},
		{1, 0, "@=any = $values"},
		{1, 0, "@=int, @list[@int % #@list + 1] = $int, $int"},
		{1, 0, "@list[1], @=int = @int, @list[1]"},
		{1, 0, "@dict[@=int], @int = $any, $int"},
		{1, 0, "@=record, @record.x = $record, $int"},
		{1, 0, "@=record.x, @record = $int, $record"},
		{1, 0, "@list[1], @list[#@list] = @list[#@list], @list[1]"},
		// A call replaces the table that the expression around it has already read.
		{1, puc, "do\n  local o = {t = {$int}}\n  print(o.t[(function() o.t = {$word} return 1 end)()])\nend"},
	},
	{ // counted loops
		{8, cheap | roomy, "$numericFor"},
		{3, cheap | roomy, "$loopClosures"},
		{1, risky, "for i = $Any and 1, $Any and \"2\", $Any and 1 do print(i) end"},
		{3, modern, "print(pcall(function()\n  local n = 0\n  for i = $number, $number, $number do\n    print(i)\n    n = n + 1\n    if n > 2 then break end\n  end\nend))"},
		{1, risky, "for i = $any, 0, -1 do print(i) break end"},
	},
	{ // other loops
		{4, cheap | roomy, "$whileLoop"},
		{4, cheap | roomy, "$repeatLoop"},
		{6, cheap | roomy, "$genericFor"},
		{1, extensions | old, "for i, v in next, {$int}, nil, $any do print(i, v) end"}, // lua5.1 miscompiles a fourth value
		{1, risky, "do (function(f, s) for k, v in f, s do print(k, v) end end)($Any and 1, $any) end"},
	},
	{ // goto
		{3, extensions | cheap | roomy, "$gotoLoop"},
		{4, extensions | roomy, "$escapable"},
	},
	{ // functions
		{6, roomy, "$function"},
		{4, cheap | roomy, "$recursion"},
		{3, roomy, "$factory"},
		{1, cheap | roomy, "$environment"},
	},
	{ // errors
		{5, roomy, "print(pcall($protected))"},
		{2, roomy, "print(xpcall($protected, $errorHandler))"},
		{3, roomy, "$caught"},
		{1, roomy, "print(pcall(pcall, $protected, $values))"},
		{1, 0, "print(pcall(error, $any, 0))"},
		{1, 0, "print(pcall($any, $values))"},
		{1, 0, "print(pcall($mapping, $int))"},
		{1, risky, "assert($condition, $word)"},
		{2, risky, "do $any.$field = $any end"},
		{1, risky, "do $any($values) end"},
	},
	{ // coroutines
		{7, roomy, "$coroutine"},
		{3, roomy, "drive($driven, $any)"},
		{1, modern, "print(coroutine.isyieldable(), coroutine.isyieldable(@thread), select(2, coroutine.running()))"},
		{3, 0, "print(coroutine.status(@thread), coroutine.resume(@thread))"},
		{1, yields, "print(coroutine.status(coroutine.running()), coroutine.resume(coroutine.running()))"},
		{1, yields | puc, "print(pcall(table.sort, {1, 2}, function() coroutine.yield() end))"},
		{1, puc, "print(coroutine.resume(coroutine.create(function() return setmetatable({}, {__index = function() coroutine.yield() end}).a end)))"},
	},
	{ // records, and their shapes
		{4, roomy, "$class"},
		{4, 0, "@record.x = $int"},
		{2, 0, "@record.x = @record.x + $int"},
		{2, 0, "@record.y = $number"},
		{2, 0, "@record.v = $operand"},
		{4, 0, "@record.$field = $any"},
		{2, 0, "@record.$field = nil"},
		{1, 0, "do $record.$field = $any end"},
		{3, 0, "@=record = $record"},
		{3, 0, "print(@record.x, @record.a, @record.b)"},
		{1, 0, `rawset(@record, "a", $any)`},
		{1, 0, "if getmetatable(@record) then @record.x = nil end"},
		{1, 0, "setmetatable(@record, {__index = {x = $int, y = 1, v = 2, $field = $any}})"},
		{1, 0, "if getmetatable(@record) then getmetatable(@record).__index = $intHandler end"},
		{1, 0, "if getmetatable(@record) then getmetatable(@record).__newindex = $storeHandler end"},
		{1, cheap, `for i = 1, $positive * 10 do @record["k" .. i] = i end`},
		{1, cheap, `for i = 1, 40 do @record["k" .. i] = nil end`},
		{1, 0, "@record[true] = $any"},
	},
	{ // lists
		{4, 0, "@list[#@list + 1] = $int"},
		{2, 0, "@list[1] = $int"},
		{2, 0, "@list[$Int % #@list + 1] = $int"},
		{2, 0, "table.insert(@list, $int)"},
		{1, 0, "table.insert(@list, 1, $int)"},
		{1, 0, "if #@own > 1 then print(table.remove(@own)) end"},
		{1, 0, "if #@own > 1 then print(table.remove(@own, 1)) end"},
		{2, 0, "if #@own > 1 then @own[#@own] = nil end"},
		{1, 0, "table.sort(@list)"},
		{1, 0, "table.sort(@list, function(a, b) return a > b end)"},
		{2, 0, `print(#@list, table.concat(@list, ","))`},
	},
	{ // dictionaries: what a traversal does never depends on its order
		{6, 0, "@dict[$key] = $any"},
		{3, 0, "@dict[$key] = nil"},
		{1, 0, "@dict.$field = $any"},
		{1, 0, "do $dict[$key] = $any end"},
		{3, 0, "print(@dict[1], @dict[2], @dict[$key], @dict.a)"},
		{1, old, "print(table.maxn(@dict))"},
		{3, 0, "dump(@dict)"},
		{1, cheap, "for i = $digit, $positive * 5 do rawset(@dict, i, i) end"},
		{1, cheap, "for i = 9, 1, -$positive do @dict[i] = $any end"},
		{2, 0, "do\n  local n = 0\n  for _ in pairs(@dict) do n = n + 1 end\n  print(n)\nend"},
		{1, 0, "do\n  local copy = {}\n  for k, v in pairs(@dict) do copy[k] = v end\n  print(copy[1], copy[3], copy.a)\nend"},
		{1, 0, "do\n  local copy = {}\n  for k, v, none in next, @dict do copy[k] = none or v end\n  print(copy[2], copy.b)\nend"},
		{1, 0, "for k in pairs(@dict) do @dict[k] = nil end"},
		{1, 0, "for k, v in pairs(@dict) do @dict[k] = type(v) end"},
		{1, 0, "for i, v in ipairs(@dict) do print(i, v) if i > 5 then break end end"},
	},
	{ // metamethods
		{6, roomy, "$objects"},
		{1, cheap | puc, "$crossing"},
		{2, 0, "@object.$field = $any"},
		{2, 0, "@object[$key] = $any"},
		{1, 0, "@object($values)"},
		{2, 0, "do\n  local o = setmetatable({}, {__index = function(_, k, extra) print(extra) extra = k return k end})\n  print(o.a, o.b, o[$digit])\nend"},
		{4, modern | roomy, "drive(function() print(@object $arithmetic $Operand, @object.a, @object .. $short) return $values end)"},
		{1, modern, "for k, v in pairs(setmetatable({}, {__pairs = function(t) print(coroutine.isyieldable() and coroutine.yield()) return next, {$int} end})) do print(k, v) end"},
		{1, modern, "for i, v in ipairs(@object) do print(i, v) if i > 1 then break end end"},
		{1, 0, "getmetatable(@object).__add = $intHandler"},
		{1, 0, "print(#@object, @object == @object, @object == $Any)"},
	},
	{ // globals and the library, changed under the code that uses them
		{1, 0, "undefined = $any"},
		{1, 0, "_G.undefined = nil"},
		{1, cheap, `for i = 1, 80 do _G["k" .. i] = i end`},
		{1, 0, `setmetatable(_G, {__index = function(_, k) return k end})`},
		{1, 0, `setmetatable(_G, {__newindex = function(t, k, v) print(k) rawset(t, k, v) end})`},
		{1, cheap, "do\n  local floor = math.floor\n  function math.floor(n) print(n) return floor(n) end\nend"},
		{1, 0, "function type() return \"x\" end"},
		{1, 0, "function ipairs(t) return function(_, i) if i == 0 and t[1] then return 1, t[1] end end, nil, 0 end"},
	},
	{{14, cheap | roomy, "$site"}},
	{{6, cheap | roomy, "$changing"}, {4, cheap | roomy, "$growing"}},
	{{6, cheap, "$sized"}, {1, cheap | roomy, "$collecting"}, {4, cheap, "$libraryCall"}},
	closingStatements,
	environmentStatements,
	{ // sizes and faults that the engine treats apart
		{2, cheap, "print($chain)"},
		// A call changes a variable that the expression around it reads.
		{4, puc, "$reordering"},
		{1, cheap, "do\n  local data = $load(\"return {\" .. (\"{-1, x = {[2] = true}, $field = 3},\"):rep(40) .. \"}\")()\n  print(#data, data[40][1], data[1].x[2], data[7].a)\nend"},
		{1, cheap, "do\n  local s = (\"x\"):rep(300) .. $short\n  s = s .. $short\n  local a, b = s .. \"a\", s .. \"b\"\n  print(#s, a:sub(-3), b:sub(-3))\nend"},
		{1, cheap, `print(#(("x"):rep(5000) .. $short))`},
		{1, cheap | risky, "do\n  local t = {}\n  setmetatable(t, {__index = t, __newindex = t})\n  if $condition then t.a = 1 else print(t.a) end\nend"},
		{1, cheap | puc, "print(pcall(function() return setmetatable({}, {__index = function(t, k) return t[k] end}).a end))"},
		{1, puc | old, "do\n  local u = newproxy(true)\n  getmetatable(u).__len = $intHandler\n  print(#u)\nend"},
		{1, puc, "print(coroutine.wrap(function(co) return coroutine.wrap(function() return coroutine.status(co), coroutine.resume(co) end)() end)(coroutine.running() or coroutine.create(function() end)))"},
		{2, risky, "print($Any $arithmetic\n  $Operand,\n  $any.$field\n)"},
		{1, risky, "@dict[$any],\n@record.a.b =\n  $any,\n  $any"},
	},
}

const (
	maxNesting = 4
	maxRepeats = 12 // the most times that a place may run and still hold a loop
)

func (g *generator) statement() string {
	g.fuel--
	g.cost += g.repeats
	g.set(roomy, g.fuel > 0 && g.nesting < maxNesting)
	g.set(cheap, g.repeats <= maxRepeats)
	return g.steered(func(g *generator) string {
		if template := g.choose(g.menu); template != "" {
			return g.fill(template)
		}
		return g.observe()
	})
}

// statements returns from one to most statements, leaving their variables in scope.
func (g *generator) statements(most int) []string {
	defer func(p place) { g.place = p }(g.place)
	g.nesting++
	g.depth = 0
	from := len(g.scope)
	lines := []string{g.statement()}
	for n := g.below(most); n > 0 && g.fuel > 0; n-- {
		lines = append(lines, g.statement())
	}
	if declared := g.valueNames(from); len(declared) > 0 {
		lines = append(lines, "print("+commas(declared)+")")
	}
	return lines
}

// enter starts a scope. The result ends it.
func (g *generator) enter(variables ...*variable) (leave func()) {
	saved, size := g.place, len(g.scope)
	g.declare(variables...)
	return func() { g.place, g.scope = saved, g.scope[:size] }
}

// nestedBlock is the body of an if or a do.
func (g *generator) nestedBlock() string {
	defer g.enter()()
	lines := g.statements(3)
	if g.oneIn(4) {
		if ending := g.choose(endings); ending != "" {
			lines = append(lines, g.fill(ending))
		}
	}
	return strings.Join(lines, "\n")
}

func (g *generator) returnStatement() string {
	return strings.TrimSpace("return " + g.fill(g.results))
}

// chain is an expression that runs on to the left for longer than the engine puts in one closure.
func (g *generator) chain() string {
	start, link := "$Int", pick(g, " + 1", " - 2 * 1", " or 1", " and 2")
	if g.oneIn(4) {
		start, link = "$string", ":lower()"
	}
	half := strings.Repeat(link, 10+g.below(24))
	if link[0] == ':' {
		return g.fill(start + half)
	}
	return g.fill(start + half + " - $Int" + half)
}
