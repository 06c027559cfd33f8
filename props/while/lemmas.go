package while

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"denote/denote/evidence"
	"denote/denote/style"
	"denote/denote/while"
	"denote/props/internal/count"
	"denote/props/quick"
	syntax "denote/syntax/while"
)

// An instance is what a lemma about expressions speaks of: e and a, x, and two states.
type instance struct {
	e           syntax.Node
	a           syntax.Aexp
	x           string
	s, stranger while.State
}

func lemma(name, about string, check func(context.Context, instance) error) quick.Suite {
	return quick.Suite{Name: name, About: about, Property: quick.Property[instance]{
		Generate: drawing(func(g generator) instance {
			return instance{e: g.expr(4), a: g.aexp(1), x: g.variable(), s: g.state(), stranger: g.state()}
		}),
		Show:  func(i instance) string { return fmt.Sprintf("// in the state %v\n%s\n", i.s, syntax.Format(i.e)) },
		Check: func(ctx context.Context, i instance, _ *quick.Tally) error { return check(ctx, i) },
	}}
}

// value returns A⟦e⟧s or B⟦e⟧s as the machine writes it, or else the exception.
func value(ctx context.Context, e syntax.Node, s while.State) string {
	run := func(body syntax.Stmt) (while.Result, error) {
		return while.Run(ctx, &syntax.Program{Body: body}, while.Options{Style: style.BigStep, State: s})
	}
	if b, ok := e.(syntax.Bexp); ok {
		_, err := run(&syntax.If{Cond: b, Then: &syntax.Raise{Exception: "tt"}, Else: &syntax.Raise{Exception: "ff"}})
		return failure(err)
	}
	result, err := run(&syntax.Assign{Name: "it", Value: e.(syntax.Aexp)})
	if err != nil {
		return failure(err)
	}
	return result.State["it"].String()
}

func failure(err error) string {
	if e, ok := errors.AsType[*while.Exception](err); ok {
		return e.Name
	}
	return fmt.Sprint(err)
}

// ⟨CA⟦a⟧, ε, s⟩ ▷* ⟨ε, A⟦a⟧s, s⟩, through stacks that are not empty; and so for CB
func stackSuite() quick.Suite {
	return lemma("stack", "the machine's code for an expression leaves just its value", func(ctx context.Context, i instance) error {
		code, err := while.Compile(i.e)
		if err != nil {
			return err
		}
		result, err := while.Execute(ctx, code, while.Options{State: i.s, Record: 30})
		got := strings.Join(result.Stack, " : ")
		if err != nil {
			got = failure(err)
		}
		if want := value(ctx, i.e, i.s); got != want || fmt.Sprint(result.State) != fmt.Sprint(i.s) {
			return fmt.Errorf("the value is %s, but the code leaves %s in %v", want, got, result.State)
		}
		for _, step := range result.Evidence.(*evidence.Sequence).Steps[1:] {
			if slices.ContainsFunc(step.Config, func(p evidence.Part) bool { return p.Name == "stack" && p.Text == "ε" }) {
				return fmt.Errorf("the stack is empty after step %d", step.Number)
			}
		}
		return nil
	})
}

// s(x) = s′(x) for all x in FV(e) ⟹ ⟦e⟧s = ⟦e⟧s′
func coincidenceSuite() quick.Suite {
	return lemma("free", "states that agree on the free variables give the same value", func(ctx context.Context, i instance) error {
		other := maps.Clone(i.stranger)
		for _, x := range syntax.FreeVars(i.e) {
			other[x] = i.s[x]
		}
		if got, want := value(ctx, i.e, other), value(ctx, i.e, i.s); got != want {
			return fmt.Errorf("the value is %s, but %s in %v", want, got, other)
		}
		return nil
	})
}

// ⟦e[x ↦ a]⟧s = ⟦e⟧(s[x ↦ A⟦a⟧s])
func substitutionSuite() quick.Suite {
	return lemma("substitution", "substituting in an expression is updating the state", func(ctx context.Context, i instance) error {
		v, defined := new(big.Int).SetString(value(ctx, i.a, i.s), 10)
		if !defined {
			return nil
		}
		updated := maps.Clone(i.s)
		updated[i.x] = v
		substituted := syntax.Subst(i.e, map[string]syntax.Aexp{i.x: i.a})
		if got, want := value(ctx, substituted, i.s), value(ctx, i.e, updated); got != want {
			return fmt.Errorf("[%s ↦ %s] gives %s, which is %s and not %s", i.x, syntax.Format(i.a), syntax.Format(substituted), got, want)
		}
		return nil
	})
}

func indicesSuite() quick.Suite {
	return lemma("indices", "replacing bound variables by indices keeps the meaning", func(ctx context.Context, i instance) error {
		a := &syntax.Let{Name: i.x, Value: i.a, Body: i.a}
		if e, ok := i.e.(syntax.Aexp); ok {
			a.Body = e
		}
		indexed, got := syntax.Indices[syntax.Aexp](a), syntax.DivByZero
		if v := nameless(indexed, nil, i.s); v != nil {
			got = v.String()
		}
		if want := value(ctx, a, i.s); got != want {
			return fmt.Errorf("%s is %s, but %s is %s", syntax.Format(a), want, syntax.Format(indexed), got)
		}
		return nil
	})
}

// nameless evaluates an expression with indices over a list of values, the
// nearest first. It shares nothing with the styles, not even their integers.
// It returns nil for a zero divisor.
func nameless(a syntax.Aexp, values []*big.Int, s while.State) *big.Int {
	switch a := a.(type) {
	case *syntax.Num:
		return a.Value
	case *syntax.Var:
		return s[a.Name]
	case *syntax.Bound:
		return values[a.Index]
	case *syntax.Neg:
		if v := nameless(a.Operand, values, s); v != nil {
			return new(big.Int).Neg(v)
		}
	case *syntax.Let:
		if v := nameless(a.Value, values, s); v != nil {
			return nameless(a.Body, append([]*big.Int{v}, values...), s)
		}
	case *syntax.Arith:
		x, y, z := nameless(a.Left, values, s), nameless(a.Right, values, s), new(big.Int)
		if x != nil && y != nil && (y.Sign() != 0 || a.Op != syntax.Div && a.Op != syntax.Mod) {
			return map[syntax.ArithOp]func(x, y *big.Int) *big.Int{
				syntax.Add: z.Add, syntax.Sub: z.Sub, syntax.Mul: z.Mul, syntax.Div: z.Div, syntax.Mod: z.Mod,
			}[a.Op](x, y)
		}
	}
	return nil
}

type entry struct {
	loop *syntax.While
	s    while.State
}

// ⊥ ⊑ F(⊥) ⊑ F²(⊥) ⊑ … ⊑ FIX F
func chainSuite() quick.Suite {
	return quick.Suite{
		Name:       "chain",
		About:      "the chain Fⁿ(⊥) only grows, towards the meaning of the loop",
		Constructs: []string{"undefined", "defined"},
		Property: quick.Property[entry]{
			Generate: drawing(func(g generator) entry { return entry{g.loop(2), g.state()} }),
			Show: func(e entry) string {
				return fmt.Sprintf("// in the state %v\n%s", e.s, syntax.Print(&syntax.Program{Body: e.loop}))
			},
			Check: checkChain,
		},
	}
}

func checkChain(ctx context.Context, e entry, tally *quick.Tally) error {
	const longest = 12
	limits := style.Limits{MaxSteps: 300}
	result, err := while.Run(ctx, &syntax.Program{Body: e.loop}, while.Options{Style: style.Direct, Limits: limits, State: e.s, Record: 1000})
	tally.Ended(count.Outcome(err))
	fixed, first := summary(result, err), len(result.Evidence.(*evidence.Chains).Loops[0].Reached)
	for n := range longest {
		result, err := while.Approximate(ctx, e.loop, n, e.s, limits)
		switch got := summary(result, err); {
		case errors.Is(err, while.ErrUndefined) != (n < first):
			return fmt.Errorf("explain shows approximation %d as the first that is defined, but number %d gives %s", first, n, got)
		case n < first:
			tally.Ran("undefined")
		case got != fixed:
			return fmt.Errorf("FIX F gives %s\napproximation %d gives %s", fixed, n, got)
		default:
			tally.Ran("defined")
		}
	}
	return nil
}
