package generate

import (
	"strconv"
	"strings"
)

// Any program can be watched by a hook, dumped and loaded again, or spread over
// more lines, so what debuggers see is tried on every construct.

// watchedChunk runs a mixed program as the function main, under the debug library.
func (g *generator) watchedChunk() string {
	// A hook would show the order of a traversal, when garbage goes, how deep calls can nest, where a goto closes,
	// which powers are folded, and that C starts an instruction again after a __close has yielded.
	g.shun(" pairs(", "next", "collectgarbage", "finalised", `"yield")`, "return t[k] end})", "0 / 0", " ^ ", "a, _ENV", pick(g, "::", "<close>"))
	body := g.scattered(g.chunk(10 + 10*g.below(3)))
	main := "main"
	if g.oneIn(3) {
		main = g.fill("reloaded(main, $boolean)")
	}
	at := strconv.Itoa(g.size(250))
	return g.fill(strings.NewReplacer("<at>", at).Replace(watcher)) + "local function main(...)" + indented(body) + "end\n" +
		g.fill("return watch(main, $hookMask, "+main+", $digit, nil)\n")
}

// placesCalls is false of 5.4.4, which gives a call the line where its function starts.
func (g *generator) placesCalls() bool { return g.has(old) || g.has(mended) }

// watcher logs the events of main and of what that declares, with the calls and
// locals then in sight. At one event it disturbs the run.
const watcher = `local log, show, watch = {}, print
local function print(...) log[#log + 1] = {n = select("#", ...), ...} end
local coroutine = setmetatable({}, {__index = coroutine})
do
  local debug, type, tostring, first, mask, events = debug, type, tostring, 0, "", 0
  local function plain(v) return (type(v) == "string" or type(v) == "number" and v ~= 0) and tostring(v):sub(1, 9) or type(v) end
  local function own(i) return i and i.linedefined >= first and (i.source == "\64program.lua" or i.source == "=?") end
  local function hook(event, line)
    local i, caller = debug.getinfo(2), debug.getinfo(3)
    if not (own(i) or i and i.what == "C" and own(caller)) then return end
    local seen = {event, plain(line), event == "call" and i.currentline or 0, i.what, i.linedefined, tostring(i.istailcall)}
    if event == "return" and i.name and i.namewhat ~= "metamethod" and not (caller and caller.source == "=?") then seen[#seen + 1] = i.name .. i.namewhat end
    if event == "return" and own(caller) and i.name ~= "close" then
      seen[#seen + 1] = caller.currentline
      for n = 1, 16 do
        local name, v = debug.getlocal(3, n)
        if not name or name:find("temporary") then break end
        if not name:find("^%(") then seen[#seen + 1] = debug.setlocal(3, n, v) .. "=" .. plain(v) end
      end
    end
    for n = i.ftransfer or 1, (i.ftransfer or 1) + (i.ntransfer or 0) - 1 do seen[#seen + 1] = plain((select(2, debug.getlocal(2, n)))) end
    print(table.concat(seen, ","))
    events = events + 1
    if events == <at> then $disturbance end
    if events > 300 then debug.sethook() end
  end
  local create = coroutine.create
  function coroutine.create(f)
    local co = create(f)
    debug.sethook(co, hook, mask)
    log[co] = true
    return co
  end
  local function finish(...)
    debug.sethook()
    for i = 1, #log do show($unpack(log[i], 1, log[i].n)) end
    return ...
  end
  function watch(main, events, ...)
    first, mask = debug.getinfo(main).linedefined, events
    debug.sethook(hook, mask)
    return finish(pcall(...))
  end
end
`

// scattered now and then ends the line at some of the spaces between the tokens of text.
func (g *generator) scattered(text string) string {
	if !g.has(puc) || !g.placesCalls() || !g.oneIn(3) {
		return text
	}
	out, odds := []byte(text), 2+g.below(8)
	var quote byte
	for i := 0; i < len(out)-1; i++ {
		switch c := out[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
		case c == '"' || c == '\'':
			quote = c
		case c == ' ' && out[i+1] != ' ' && out[i+1] != '(' && g.oneIn(odds): // 5.1 refuses a call that starts a line
			out[i] = '\n'
		}
	}
	return string(out)
}
