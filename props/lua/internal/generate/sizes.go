package generate

import (
	"math/bits"
	"strconv"
	"strings"
)

// size draws from 1 to most. An implementation changes its ways at round
// numbers, so half of the sizes are within one of a power of two, and some of 50 or 100.
func (g *generator) size(most int) int {
	n := 1 + g.below(min(most, 40))
	switch g.below(8) {
	case 1, 2, 3, 4:
		n = 1<<g.below(bits.Len(uint(most))) + g.below(3) - 1
	case 5:
		n = pick(g, 50, 100, 200, 250)%(most+1) + g.below(3) - 1
	}
	return max(1, min(n, most))
}

// sizedStatements depend on two sizes, <n> and <m>, of which n is at most the
// first field. [[text|separator]] is text n times, with each ? counting from 1,
// and [[~text|separator]] is the same m times.
var sizedStatements = []struct {
	most     int
	needs    feature
	template string
}{
	// Lists of values, adjusted over slots that are not nil.
	{66, 0, `local function f(...)
  do local [[d?|, ]] = [[0|, ]] end
  local [[a?|, ]] = $spread
  return [[a?|, ]]
end
print(f([[?|, ]]))
print(f([[~?|, ]]))
print(f())`},
	{34, 0, "local function f(...)\n  local t, [[a?|, ]] = {}, [[0|, ]]\n  [[a?|, ]], t.x, t[1] = $spread\n  return t.x, t[1], [[a?|, ]]\nend\nprint(f([[~?|, ]]))\nprint(f(0, 0, [[?|, ]]))"},
	{66, 0, "local function f([[a?|, ]]) return [[a?|, ]] end\nlocal function g(...) return f($spread) end\nprint(f([[?|, ]]))\nprint(f([[~?|, ]]))\nprint(g([[~?|, ]]))"},
	{66, 0, "local function f([[a?|, ]], ...) return a1, a<n>, $spread end\nprint(f([[?|, ]], 0))\nprint(f([[~?|, ]]))\nprint((f()))"},
	{66, 0, "local function f() return [[~?|, ]] end\nlocal function g()\n  do local [[d?|, ]] = [[0|, ]] end\n  local [[a?|, ]] = f()\n  return [[a?|, ]]\nend\nprint(g())"},
	{34, 0, "local function f()\n  for [[a?|, ]] in function(_, i) if not i then return [[~?|, ]] end end do print([[a?|, ]]) end\nend\nf()"},
	{66, 0, "drive(function(...)\n  local [[a?|, ]] = coroutine.yield(...)\n  return [[a?|, ]]\nend, [[~?|, ]])"},
	{66, 0, "local co = coroutine.wrap(function(...) return select(\"#\", coroutine.yield($spread)) end)\nprint(co([[?|, ]]))\nprint(co([[~?|, ]]))"},
	{66, 0, "local o = setmetatable({m = function(_, ...) return ... end}, {__call = function(_, ...) return ... end})\nprint(o([[?|, ]]))\nprint(o:m([[~?|, ]]))"},
	{4200, 0, "local function f(...) return select(\"#\", $spread), (select(<n>, ...)) end\nprint(f((\"x\"):rep(<n>):byte(1, -1)))"},
	// Closures and frames.
	{34, 0, "local function f([[a?|, ]])\n  return function() return function() a<n> = a1 + 1 return [[a?|, ]] end end, function() return a<n> end\nend\nlocal g, h = f([[?|, ]])\nprint(h(), g()())\nprint(h())"},
	{130, 0, "local function f(n, ...)\n  if n == 0 then return ... end\n  local function get() return n end\n  local a, b = f(n - 1, ...)\n  n = n + a\n  return get(), b\nend\nprint(f(<n>, 1, 2))\ndrive(f, <m>, 1, 2)"},
	{130, 0, "local function f(n) return n == 0 and 0 or 1 + f(n - 1) end\nlocal o = setmetatable({}, {__index = function() return f(<n>) end, __add = function() return f(<m>) end})\ndrive(function(a, b) local c = a + o.x + b local d = o + 1 return a, b, c, d end, 1, 2)"},
	{34, 0, "local function f(n)\n  if n == 0 then error(\"deep\", $digit % 3) end\n  return (select(2, pcall(f, n - 1)))\nend\nprint(pcall(f, <n>))"},
	{34, modern, "print(pcall(function()\n  [[local c? <close> = closer(?)|\n  ]]\n  if $condition then error(0) end\n  return [[~?|, ]]\nend))"},
	// Constructors, and tables of many names.
	{140, 0, "dump({[[?|, ]]})"},
	{70, 0, "local function f(x, ...) return {[[x|, ]], $spread} end\ndump(f($digit, [[~?|, ]]))"},
	{70, 0, "local function f(x) return {[[k? = x|, ]], [[~?|, ]]} end\nlocal t, u = f(1), f(2)\nt.k<m>, u.k1, u.z = 3, nil, 4\ndump(t, u)"},
	{140, 0, "local function f() return {[[{?, x = -?.5, [true] = \"s\"}|, ]], n = false} end\nlocal t = f()\nt[1].x = 0\ndump(t[1], t[<n>], f()[1], #t, t.n)"},
	{70, 0, "local all = {[[{k? = 0, x = ?}|, ]]}\nlocal sum = 0\nfor i = 1, <n> do\n  all[i][\"n\" .. i] = i\n  all[i].y = all[i].x\n  sum = sum + all[i].y + all[i][\"n\" .. i]\nend\nprint(sum)"},
	{130, puc, "local t = {x = 1}\nfor i = 1, <n> do t = setmetatable({}, {__index = t, __newindex = t}) end\nprint(pcall(function() t.x = t.x + 1 return t.x, t.y, t[1] end))"},
	{20, puc, "local f = print\nfor i = 1, <n> do f = setmetatable({}, {__call = f}) end\nprint(pcall(function() return f(1) end))"},
	// Strings.
	{4200, 0, "local a, b = (\"x\"):rep(<n>), (\"x\"):rep(<n> - 1)\nlocal t = {[a] = 1, [b .. \"y\"] = 2}\nprint(a == b .. \"x\", a == b .. \"y\", t[b .. \"x\"], t[b .. \"y\"], t[b], a < b .. \"y\", #(a .. b .. <m>))"},
	{70, 0, "local t = {[[x|]] = 1}\nlocal k = (\"x\"):rep(<n>)\nt[k] = t[k] + 1\nprint(t.[[x|]], k == \"[[x|]]\", t[k:sub(2)], t[(k .. \"y\"):sub(1, -2)])"},
	{4200, 0, "local s = (\"ab\"):rep(<n>):sub(1, <n>)\nlocal a = s .. $short\nlocal b, c = a .. 1, a .. \"c\" .. 2.5\nlocal d = b .. b\nprint(a:sub(-4), b:sub(-4), c:sub(-4), #d, d:sub(-4), b .. \"\" == b)"},
	{66, 0, "local function f(a, b) return [[a .. b| .. ]] end\nprint(f($short, $short))\nprint(pcall(f, $short, $Any))"},
	// Long expressions and statements.
	{130, 0, "local function f(x) [[if x == ? then return -?| else]] else return 0 end end\nprint(f(1), f(<n>), f(<m>), f(0))"},
	{130, 0, "local function f(x) return [[x * ?| - ]] end\nprint(f($int), pcall(f, $any))"},
	{130, 0, "local function f(x) if [[x == ?| or ]] then return [[x ~= -?| and ]] end end\nprint(f(1), f(<n>), f(<m>), f(0))"},
	{70, 0, "local t = {v = 1}\nt.t = t\nfunction t:m() self.v = self.v + 1 return self end\nprint(t[[.t|]].v, t[[~:m()|]].v)"},
	{34, 0, "local function f(x) return [[(x + |]]1[[)|]] end\nprint(f($int))"},
	{300, 0, "local function f(x)\n  [[x = x + ?| ]]\n  return x\nend\nprint(f($int))"},
}

func (g *generator) sized() string {
	s := pick(g, sizedStatements...)
	if !g.has(s.needs) {
		s = sizedStatements[0]
	}
	n, m := g.size(s.most), g.size(min(s.most, 66))
	if g.oneIn(2) {
		m = max(1, min(n+g.below(5)-2, 66))
	}
	g.fuel -= 5
	template := strings.NewReplacer("<n>", strconv.Itoa(n), "<m>", strconv.Itoa(m)).Replace(s.template)
	// In a function, so that its locals and registers do not add to those around it.
	defer g.enterFunction(0, "")()
	body := indented(g.fill(repeated(template, n, m)))
	if g.oneIn(2) { // a new stack has no room to spare
		return "drive(function()" + body + "end)"
	}
	return "do (function()" + body + "end)() end"
}

// repeated writes out each [[text|separator]] of a template.
func repeated(template string, n, m int) string {
	var out strings.Builder
	for {
		before, rest, found := strings.Cut(template, "[[")
		if out.WriteString(before); !found {
			return out.String()
		}
		text, rest, _ := strings.Cut(rest, "|")
		separator, rest, _ := strings.Cut(rest, "]]")
		times := n
		if text[0] == '~' {
			text, times = text[1:], m
		}
		for i := 1; i <= times; i++ {
			if out.WriteString(strings.ReplaceAll(text, "?", strconv.Itoa(i))); i < times {
				out.WriteString(separator)
			}
		}
		template = rest
	}
}
