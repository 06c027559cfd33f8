package lpeg

import (
	"errors"
	"fmt"

	"denote/values"
)

const maxRules = 1000

// A rule is a named pattern of a grammar.
type rule struct {
	name values.Value
	body *pattern // open at first, then closed
	next *rule    // in its grammar

	traits
	used            bool // it is the first, or some rule calls it
	entered, traced bool // by trace
}

// A grammar is a list of rules, on its way to being a pattern. The first is where it starts.
type grammar struct {
	rules   []*rule
	numbers *values.Table // the place in rules of each name
	effects bool
	show    func(name values.Value) string
}

func (m *module) newGrammar() *grammar {
	return &grammar{numbers: m.rt.Heap.NewTable(0, 16), show: m.ruleName}
}

func (g *grammar) add(name values.Value, body *pattern) {
	g.numbers.Set(name, values.Int(len(g.rules)))
	g.rules = append(g.rules, &rule{name: name, body: body})
}

func (g *grammar) find(name values.Value) *rule {
	if number := g.numbers.Get(name); !number.IsNil() {
		return g.rules[int(number.Float())]
	}
	return nil
}

// close turns each variable into a call, and checks that every match will end.
func (g *grammar) close() (*pattern, error) {
	if len(g.rules) > maxRules {
		return nil, errors.New("grammar has too many rules")
	}
	p := &pattern{kind: kindGrammar, rule: g.rules[0]}
	var pools []*pool
	for _, r := range g.rules {
		// A walk may go through every rule.
		p.size, p.height = min(p.size+r.body.size, maxSize+1), min(p.height+r.body.height, maxHeight+1)
		p.captures, p.effects = p.captures || r.body.captures, p.effects || r.body.effects
		pools = append(pools, r.body.constants)
	}
	p.constants, g.effects, p.rule.used = newPool(nil, pools...), p.effects, true
	if excess := p.excess(); excess != "" {
		return nil, errors.New(excess)
	}
	for _, r := range g.rules {
		if err := g.resolve(r.body); err != nil {
			return nil, err
		}
	}
	for _, r := range g.rules {
		if _, err := g.traceRule(r); err != nil {
			return nil, err
		}
	}
	last := &rule{}
	for _, r := range g.rules {
		if !r.used {
			continue
		} else if r.body = g.bind(r.body, map[*pattern]*pattern{}); r.body == nil {
			return nil, fmt.Errorf("empty loop in rule '%s'", g.show(r.name))
		}
		last.next, last = r, r
	}
	p.nullable, p.infallible = p.rule.nullable, p.rule.infallible
	return p, nil
}

// resolve notes the rules that p uses.
func (g *grammar) resolve(p *pattern) error {
	if p == nil || !p.open {
		return nil
	} else if p.kind == kindVariable {
		r := g.find(p.constant())
		if r == nil {
			return fmt.Errorf("rule '%s' undefined in given grammar", g.show(p.constant()))
		}
		r.used = true
		return nil
	} else if err := g.resolve(p.a); err != nil {
		return err
	}
	return g.resolve(p.b)
}

func (g *grammar) traceRule(r *rule) (_ traits, err error) {
	if r.entered && !r.traced {
		return traits{}, fmt.Errorf("rule '%s' may be left recursive", g.show(r.name))
	} else if !r.entered {
		r.entered = true
		r.traits, err = g.trace(r.body)
		r.traced = true
	}
	return r.traits, err
}

// trace follows all that p may do before it consumes, to find whether it is nullable or infallible.
func (g *grammar) trace(p *pattern) (t traits, err error) {
	if !p.open {
		return p.traits, nil
	} else if p.kind == kindVariable {
		return g.traceRule(g.find(p.constant()))
	}
	var b traits
	a, err := g.trace(p.a)
	if err == nil && p.b != nil && (p.kind == kindChoice || a.nullable) {
		b, err = g.trace(p.b)
	}
	t.nullable, t.infallible = p.succeeds(a, b)
	return t, err
}

// bind returns p with calls for its variables, or nil if a loop's body is then nullable.
func (g *grammar) bind(p *pattern, done map[*pattern]*pattern) *pattern {
	if !p.open {
		return p
	} else if p.kind == kindVariable {
		r := g.find(p.constant())
		return &pattern{kind: kindCall, rule: r, traits: traits{nullable: r.nullable, infallible: r.infallible, effects: g.effects}}
	} else if bound := done[p]; bound != nil {
		return bound
	}
	q := *p
	if q.a = g.bind(p.a, done); q.a == nil || p.kind == kindStar && q.a.nullable {
		return nil
	} else if p.b != nil {
		if q.b = g.bind(p.b, done); q.b == nil {
			return nil
		}
	}
	done[p] = node(q)
	return done[p]
}

// firstVariable returns the name of a variable of p, which is open.
func (p *pattern) firstVariable() values.Value {
	for p.kind != kindVariable {
		if p.a.open {
			p = p.a
		} else {
			p = p.b
		}
	}
	return p.constant()
}
