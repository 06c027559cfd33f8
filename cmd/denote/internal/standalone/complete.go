package standalone

import (
	"iter"
	"slices"
	"strings"

	"denote/denote"
	"denote/syntax/lua"
)

const luaKeywords = "and break do else elseif end false for function goto if in local nil not or repeat return then true until while"

// completeLua completes the name before the cursor, such as str or string.fo or
// file:re, and returns the text around it. It runs no Lua code.
func completeLua(state *denote.State, line string, cursor int) (head string, names []string, tail string) {
	before := string([]rune(line)[:cursor])
	tail = line[len(before):]
	if strings.TrimSpace(before) == "" {
		return before, []string{"  "}, tail // at the start of a line, Tab indents
	}
	path := before[len(strings.TrimRightFunc(before, func(r rune) bool {
		return r == '.' || r == ':' || r < 0x80 && lua.IsName("_"+string(r))
	})):]
	if concat := strings.LastIndex(path, ".."); concat >= 0 {
		path = path[concat+2:]
	}
	last := strings.LastIndexAny(path, ".:")
	prefix, owner := path[last+1:], state.Globals().Value()
	if last < 0 {
		names = strings.Fields(luaKeywords)
	} else {
		for name := range strings.SplitSeq(path[:last], ".") {
			owner = field(state, owner, name)
		}
	}
	for name, v := range fields(state, owner) {
		if lua.IsName(name) && (last < 0 || path[last] == '.' || v.IsFunction()) {
			names = append(names, name)
		}
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		return !strings.HasPrefix(name, prefix) || prefix == "" && strings.HasPrefix(name, "__")
	})
	slices.Sort(names)
	return before[:len(before)-len(prefix)], slices.Compact(names), tail
}

func field(state *denote.State, owner denote.Value, name string) denote.Value {
	for key, v := range fields(state, owner) {
		if key == name {
			return v
		}
	}
	return denote.Value{}
}

// fields yields the named fields of v, and then those of its __index tables.
func fields(state *denote.State, v denote.Value) iter.Seq2[string, denote.Value] {
	const longestChain = 100 // as in Lua, which also ends a cycle
	return func(yield func(string, denote.Value) bool) {
		for range longestChain {
			switch {
			case v.IsString():
				v = state.Global("string")
				continue
			case v.Userdata() != nil && v.Userdata().Meta != nil:
				v = v.Userdata().Meta.GetString("__index")
				continue
			case !v.IsTable():
				return
			}
			for key, value := range v.Table().All {
				if key.IsString() && !yield(key.Str(), value) {
					return
				}
			}
			if v.Table().Meta() == nil {
				return
			}
			v = v.Table().Meta().GetString("__index")
		}
	}
}
