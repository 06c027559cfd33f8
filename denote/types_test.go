package denote_test

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"denote/denote"
	"denote/values"
)

type vector struct {
	X, Y   float64
	Secret string
}

func (v *vector) Len() float64          { return math.Hypot(v.X, v.Y) }
func (v *vector) Add(w *vector) *vector { return &vector{X: v.X + w.X, Y: v.Y + w.Y} }
func (v *vector) String() string        { return fmt.Sprintf("(%g, %g)", v.X, v.Y) }

type body struct {
	Name     string `lua:"name"`
	Position vector
	Tags     []string
	Parent   *body
}

type refusal struct{ Code int }

func (r refusal) Error() string { return fmt.Sprint("refused with ", r.Code) }

var vectorType = denote.Type[*vector]{
	Name:   "vector",
	Fields: []string{"X", "Y"},
	Metamethods: map[string]any{
		"__add": (*vector).Add,
		"__mul": func(k float64, v vector) vector { return vector{X: k * v.X, Y: k * v.Y} },
		"__eq":  func(v, w *vector) bool { return *v == *w },
	},
}

func declare[T any](t *testing.T, state *denote.State, typ denote.Type[T]) {
	t.Helper()
	if err := denote.Declare(state, typ); err != nil {
		t.Fatal(err)
	}
}

func TestDeclaredTypes(t *testing.T) {
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		declare(t, state, vectorType)
		declare(t, state, denote.Type[*body]{Fields: []string{"Position", "Tags", "Parent"}, ReadOnly: []string{"Name"}})
		declare(t, state, denote.Type[refusal]{ReadOnly: []string{"Code"}})
		v, b := &vector{X: 3, Y: 4}, &body{Name: "ship", Tags: []string{"a"}}
		setGlobals(t, state, map[string]any{
			"v": v, "b": b, "list": []any{v, denote.Object{Data: v}},
			"refuse": func() error { return refusal{7} },
			"kind":   func(x any) string { return fmt.Sprintf("%T", x) },
		})
		expect(t, state, `return v.X, v:Len(), tostring(v + v), tostring(2 * v), v:Add(v):Add(v):Len()`, "3 5 (6, 8) (6, 8) 15")
		expect(t, state, `return v + v == 2 * v, v == b, rawequal(list[1], v), rawequal(list[2], v), kind(v)`, "true false true true *denote_test.vector")
		expect(t, state, `v.X = "1" b.Position.Y = 2 b.Parent = b return b.Parent.name`, "ship")
		expect(t, state, `local _, e = pcall(refuse) return e.Code, tostring(e)`, "7 refused with 7")
		for text, want := range map[string]string{
			`return v.Secret`:    "vector has no field or method 'Secret'",
			`v.Secret = 1`:       "cannot set field 'Secret' of vector (the host exposes no such field)",
			`b.name = "x"`:       "cannot set field 'name' of *denote_test.body (it is read-only)",
			`v.X = {}`:           "cannot set field 'X' of vector (number expected, got table)",
			`b.Tags = {"b", {}}`: "([2]: string expected, got table)",
			`v.Len()`:            "bad argument #1 to 'Len' (vector expected, got no value; call a method with a colon)",
			`v.Len(nil)`:         "bad argument #1 to 'Len' (vector expected, got nil)",
			`v.Add(v)`:           "bad argument #2 to 'Add' (vector expected, got no value)",
			`v:Add(b)`:           "bad argument #1 to 'Add' (vector expected, got *denote_test.body)",
			`v:Add({X = 1})`:     "(vector expected, got table)",
			`return v + nil`:     "(vector expected, got nil)",
		} {
			if got := outcome(t, state, text); !strings.HasPrefix(got, "error: main.lua:1: ") || !strings.Contains(got, want) {
				t.Errorf("%s\ngives %s\n want %s", text, got, want)
			}
		}
		if v.X != 1 || b.Position.Y != 2 || b.Parent != b || !slices.Equal(b.Tags, []string{"a"}) {
			t.Errorf("the data are now %v and %v", v, *b)
		}
	})
}

func TestChosenMethodsAndOtherKeys(t *testing.T) {
	type row map[string]string
	withEachEvaluator(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		declare(t, state, denote.Type[*vector]{Methods: map[string]any{"length": (*vector).Len}})
		declare(t, state, denote.Type[row]{Metamethods: map[string]any{
			"__index":    func(r row, key string) string { return r[key] },
			"__newindex": func(r row, key, value string) { r[key] = value },
			"__len":      func(r row) int { return len(r) },
		}})
		expect(t, state, `local v = ... return v:length(), pcall(function() return v:Len() end)`,
			"2 false main.lua:1: *denote_test.vector has no field or method 'Len'", vector{Y: 2})
		expect(t, state, `local r = ... r.b = r.a return #r, r.b`, "2 1", row{"a": "1"})
	})
}

func TestDeclarationsRefused(t *testing.T) {
	state := denote.NewState(denote.Options{})
	declare(t, state, vectorType)
	for want, err := range map[string]error{
		"declared already":          denote.Declare(state, vectorType),
		"must be a defined type":    denote.Declare(state, denote.Type[string]{}),
		"and no interface":          denote.Declare(state, denote.Type[io.Reader]{}),
		"only its pointer type":     denote.Declare(state, denote.Type[body]{Fields: []string{"Name"}}),
		"no exported field Nmae":    denote.Declare(state, denote.Type[*body]{Fields: []string{"Nmae"}}),
		"f is a int, not a func":    denote.Declare(state, denote.Type[*body]{Methods: map[string]any{"f": 1}}),
		"does not start with __":    denote.Declare(state, denote.Type[*body]{Metamethods: map[string]any{"add": (*vector).Add}}),
		"its finaliser is Finalize": denote.Declare(state, denote.Type[*body]{Metamethods: map[string]any{"__gc": func() {}}}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestFinalize(t *testing.T) {
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		var gone []string
		declare(t, state, denote.Type[*body]{Finalize: func(b *body) { gone = append(gone, b.Name) }})
		setGlobals(t, state, map[string]any{
			"open": func(name string) *body { return &body{Name: name} },
			"same": func(b *body) *body { return b },
		})
		expect(t, state, `first, second = open("first"), same(open("second")); (function() same(open("lost")) end)()`, "")
		expect(t, state, `collectgarbage() collectgarbage()`, "")
		if !slices.Equal(gone, []string{"lost"}) {
			t.Errorf("a collection finalises %v", gone)
		}
		if err := state.Close(); err != nil || !slices.Equal(gone, []string{"lost", "second", "first"}) {
			t.Errorf("closing finalises %v, %v", gone, err)
		}
	})
}

func TestUserdataThatTheHostMade(t *testing.T) {
	withEachVersion(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		expect(t, state, `collected = 0 meta = {__gc = function() collected = collected + 1 end}`, "")
		setGlobals(t, state, map[string]any{
			"make": func() *values.Userdata {
				return &values.Userdata{Data: &vector{X: 2}, Meta: state.Global("meta").Table()}
			},
			"same":  func(v denote.Value) denote.Value { return v },
			"len":   (*vector).Len,
			"close": io.Closer.Close,
		})
		expect(t, state, `return len(same(make())), (pcall(close, io.stdout))`, "2 false")
		expect(t, state, `collectgarbage() collectgarbage() return collected`, "1")
	})
}

func TestObjectsHideTheirFields(t *testing.T) {
	withEachEvaluator(t, denote.Options{}, func(t *testing.T, state *denote.State) {
		v := denote.Object{Data: &vector{X: 1}}
		expect(t, state, `local v = ... return v.X, tostring(v), type(v:Add(v))`, "nil (1, 0) table", v)
		expect(t, state, `(...).X = 2`, "error: main.lua:1: cannot set field 'X' of *denote_test.vector (the host exposes no such field)", v)
		expect(t, state, `(...).Len()`, "error: main.lua:1: bad argument #1 to 'Len' (*denote_test.vector expected, got no value; call a method with a colon)", v)
	})
}
