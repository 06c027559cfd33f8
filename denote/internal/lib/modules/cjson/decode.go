package cjson

import (
	"cmp"
	"strings"

	"denote/denote/internal/lib"
	"denote/values"
)

// A decoder reads one JSON text.
type decoder struct {
	*module
	scanner
	depth int
	stack []values.Value // the members so far of each open array and object

	polled     int   // how much of the text the limits have heard of
	made, held int64 // bytes of values, and how many of them the limits have heard of
}

const valueSize, tableSize = 16, 64

func (m *module) decode(text string) (values.Value, error) {
	if len(text) >= 2 && (text[0] == 0 || text[1] == 0) {
		return values.Value{}, fault("JSON parser does not support UTF-16 or UTF-32")
	} else if m.names == nil {
		m.names = new(nameCache)
	}
	d := decoder{module: m, scanner: scanner{text: text, lenient: m.decodeInvalid == on}, stack: make([]values.Value, 0, 32)}
	v, err := d.value(d.next())
	if err == nil {
		if t := d.next(); t != tokenEnd {
			err = d.expected("the end", t)
		}
	}
	return v, cmp.Or(d.poll(), err)
}

func (d *decoder) expected(what string, found token) error {
	return faultf("Expected %s but found %s at character %d", what, tokenNames[found], d.start+1)
}

// poll holds the work so far to the limits. Nothing reaches the new values yet, so they count as extra.
func (d *decoder) poll() error {
	read := d.at - d.polled
	d.polled, d.made = d.at, d.made+int64(read)
	if d.made > d.held+d.held/8+lib.LargeSize {
		d.held = d.made
		if err := d.rt.ReserveMany(int64(len(d.stack)), valueSize); err != nil {
			return err
		} else if err := d.rt.Hold(d.made); err != nil {
			return err
		}
	}
	return d.rt.Spend(read / lib.ItemsPerStep)
}

// value reads the value that starts with t.
func (d *decoder) value(t token) (values.Value, error) {
	const pollBytes = 4 << 10
	if d.made += valueSize; d.at-d.polled > pollBytes {
		if err := d.poll(); err != nil {
			return values.Value{}, err
		}
	}
	switch t {
	case tokenString:
		return d.string(), nil
	case tokenNumber:
		return values.Number(d.number), nil
	case tokenBoolean:
		return values.Bool(d.text[d.start] == 't'), nil
	case tokenNull:
		return d.null, nil
	case tokenArrayBegin, tokenObjectBegin:
		if d.depth++; d.depth > min(d.decodeDepth, maxDepth) {
			return values.Value{}, faultf("Found too many nested data structures (%d) at character %d", d.depth, d.at)
		} else if d.made += tableSize; t == tokenArrayBegin {
			return d.array()
		}
		return d.object()
	}
	return values.Value{}, d.expected("value", t)
}

func (d *decoder) string() values.Value {
	if d.escaped {
		return values.String(string(d.buffer))
	}
	return values.Substring(d.text, d.start+1, d.at-1)
}

// end leaves an array or object, and returns its members.
func (d *decoder) end(base int) (members []values.Value) {
	d.depth--
	members, d.stack = d.stack[base:], d.stack[:base]
	return members
}

func (d *decoder) array() (values.Value, error) {
	base := len(d.stack)
	for t := d.next(); t != tokenArrayEnd || len(d.stack) > base; t = d.next() {
		item, err := d.value(t)
		if err != nil {
			return item, err
		}
		d.stack = append(d.stack, item)
		if t = d.next(); t == tokenArrayEnd {
			break
		} else if t != tokenComma {
			return item, d.expected("comma or array end", t)
		}
	}
	items := d.end(base)
	list := d.rt.Heap.NewTable(len(items), 0)
	list.SetList(1, items)
	return list.Value(), nil
}

func (d *decoder) object() (values.Value, error) {
	base := len(d.stack)
	for t := d.next(); t != tokenObjectEnd || len(d.stack) > base; t = d.next() {
		if t != tokenString {
			return values.Value{}, d.expected("object key string", t)
		}
		name := d.name()
		if t = d.next(); t != tokenColon {
			return name, d.expected("colon", t)
		}
		v, err := d.value(d.next())
		if err != nil {
			return v, err
		}
		d.stack = append(d.stack, name, v)
		if t = d.next(); t == tokenObjectEnd {
			break
		} else if t != tokenComma {
			return v, d.expected("comma or object end", t)
		}
	}
	members := d.end(base)
	object := d.rt.Heap.NewTable(0, len(members)/2)
	for i := 0; i < len(members); i += 2 {
		object.Set(members[i], members[i+1])
	}
	return object.Value(), nil
}

// A nameCache holds recent short keys, since objects tend to have the same ones.
type nameCache [256]values.Value

func (d *decoder) name() values.Value {
	const short = 40
	text := d.text[d.start+1 : d.at-1]
	if d.made += valueSize; d.escaped || text == "" || len(text) > short {
		return d.string()
	}
	cached := &d.names[byte(len(text))*37+text[0]*11+text[len(text)/2]*5+text[len(text)-1]]
	if cached.Str() != text {
		*cached = values.String(strings.Clone(text))
	}
	return *cached
}
