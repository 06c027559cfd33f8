package lpeg

// A program is a pattern as instructions for a matcher.
type program struct {
	code     []instruction
	texts    []string
	captures []*pattern
}

type instruction struct {
	op      op
	to      int32 // where to go if the operation does not apply, or else its destination
	n, last int32
	set     *charset
}

type op uint8

const (
	opTake      op = iota // consume a byte of set
	opText                // consume texts[n]
	opAny                 // consume n bytes
	opRange               // consume a code point from n to last
	opTest                // go on if the next symbol is in set
	opSpan                // consume all the bytes of set that come next
	opBehind              // go back n bytes
	opJump                // go to
	opCall                // push a return address, and go to
	opReturn              // pop a return address
	opChoice              // opTest, and push a place to backtrack to
	opCommit              // pop that, and go to
	opRewind              // pop that, and take its position and captures
	opReject              // pop that, and fail
	opFail                // backtrack
	opOpen                // start captures[n]
	opClose               // end the innermost capture
	opMark                // both at once
	opMatchTime           // end the innermost capture by calling its function
	opEnd
)

// Every program has opFail at failAddress, so an instruction's zero destination is to fail.
const failAddress, startAddress = 0, 1

// A compiler emits each pattern knowing its follow: the symbols at which what
// comes after it, up to the end of the innermost choice or rule, is viable.
// With that and a pattern's outlook, most choices need no place to backtrack to.
type compiler struct {
	program
	label int32           // the last address that something jumps to
	calls map[int32]*rule // in the innermost grammar, by address
}

func compile(p *pattern) *program {
	c := compiler{program: program{code: make([]instruction, 0, p.size+2)}}
	c.emit(instruction{op: opFail})
	c.pattern(p, allSymbols())
	c.emit(instruction{op: opEnd})
	c.shortenJumps()
	return &c.program
}

func (c *compiler) emit(in instruction) (address int32) {
	c.code = append(c.code, in)
	return int32(len(c.code) - 1)
}

// test emits an instruction that looks for a symbol of set.
func (c *compiler) test(op op, set charset) int32 { return c.emit(instruction{op: op, set: &set}) }

// here returns the next address, for something to jump to.
func (c *compiler) here() int32 {
	c.label = int32(len(c.code))
	return c.label
}

// land makes the next address the destination of these instructions.
func (c *compiler) land(addresses ...int32) {
	for _, address := range addresses {
		c.code[address].to = c.here()
	}
}

func (c *compiler) pattern(p *pattern, follow charset) {
	switch p.kind {
	case kindSet:
		// A test that has just found such a byte can take it too.
		if last := &c.code[len(c.code)-1]; last.op == opTest && int(c.label) != len(c.code) && last.set.within(*p.set) {
			last.op = opTake
		} else {
			c.atom(p)
		}
	case kindText, kindAny, kindRange:
		c.atom(p)
	case kindSequence:
		c.pattern(p.a, p.b.outlook().before(follow))
		c.pattern(p.b, follow)
	case kindChoice:
		c.choice(p.alternatives(nil), follow)
	case kindStar:
		c.star(p.a, follow)
	case kindNot, kindAnd:
		c.predicate(p)
	case kindBehind:
		c.emit(instruction{op: opBehind, n: p.n})
		c.pattern(p.a, allSymbols())
	case kindCapture:
		c.capture(p, follow)
	case kindCall:
		c.calls[c.emit(instruction{op: opCall})] = p.rule
	case kindGrammar:
		c.grammar(p.rule)
	}
}

// isAtom reports whether p is one instruction, which consumes nothing if it fails.
func (p *pattern) isAtom() bool { return kindSet <= p.kind && p.kind <= kindRange }

func (c *compiler) atom(p *pattern) (address int32) {
	switch p.kind {
	case kindSet:
		return c.emit(instruction{op: opTake, set: p.set})
	case kindText:
		c.texts = append(c.texts, p.text)
		return c.emit(instruction{op: opText, n: int32(len(c.texts) - 1)})
	case kindAny:
		return c.emit(instruction{op: opAny, n: p.n})
	}
	return c.emit(instruction{op: opRange, n: p.n, last: p.last})
}

func (p *pattern) alternatives(list []*pattern) []*pattern {
	if p.kind != kindChoice {
		return append(list, p)
	}
	return p.b.alternatives(p.a.alternatives(list))
}

func (c *compiler) choice(alternatives []*pattern, follow charset) {
	last := len(alternatives) - 1
	otherwise := make([]charset, len(alternatives))
	for i := last; i > 0; i-- {
		otherwise[i-1] = otherwise[i].or(alternatives[i].outlook().before(follow))
	}
	var exits []int32
	for i, p := range alternatives[:last] {
		failed := c.attempt(p, p.outlook().viable(), otherwise[i], follow)
		if i < last-1 || alternatives[last].kind != kindEmpty {
			exits = append(exits, c.emit(instruction{op: opJump}))
		}
		c.land(failed)
	}
	c.pattern(alternatives[last], follow)
	c.land(exits...)
}

func (c *compiler) star(body *pattern, follow charset) {
	o, again := body.outlook(), c.here()
	if !o.single.isEmpty() {
		c.test(opSpan, o.single)
	}
	if rest := o.viable().without(o.single); !rest.isEmpty() {
		failed := c.attempt(body, rest, follow, o.viable().or(follow))
		c.emit(instruction{op: opJump, to: again})
		c.land(failed)
	}
}

// attempt emits p, which can only match at a symbol of viable, and returns the
// instruction whose destination is what to try instead. That is viable at otherwise.
func (c *compiler) attempt(p *pattern, viable, otherwise, follow charset) (failed int32) {
	switch {
	case p.isAtom():
		return c.atom(p)
	case p.kind == kindSequence && p.b.infallible:
		failed = c.attempt(p.a, viable, otherwise, p.b.outlook().before(follow))
		c.pattern(p.b, follow)
	case viable.within(p.outlook().sure) || viable.and(otherwise).isEmpty():
		failed = c.test(opTest, viable)
		c.pattern(p, follow)
	default:
		failed = c.test(opChoice, viable)
		c.pattern(p, allSymbols())
		c.land(c.emit(instruction{op: opCommit}))
	}
	return failed
}

func (c *compiler) predicate(p *pattern) {
	a := p.a.outlook()
	switch {
	case a.viable().within(a.sure) && !p.effects:
		c.test(opTest, p.outlook().sure)
	case p.kind == kindAnd:
		c.test(opChoice, a.viable())
		c.pattern(p.a, allSymbols())
		c.emit(instruction{op: opRewind})
	case p.a.isAtom():
		failed := c.atom(p.a)
		c.emit(instruction{op: opFail})
		c.land(failed)
	default:
		failed := c.test(opChoice, a.viable())
		c.pattern(p.a, allSymbols())
		c.emit(instruction{op: opReject})
		c.land(failed)
	}
}

func (c *compiler) capture(p *pattern, follow charset) {
	n, end := int32(len(c.captures)), opClose
	c.captures = append(c.captures, p)
	if p.capture == captureMatchTime {
		end, follow = opMatchTime, allSymbols()
	} else if p.a.kind == kindEmpty {
		c.emit(instruction{op: opMark, n: n})
		return
	}
	c.emit(instruction{op: opOpen, n: n})
	c.pattern(p.a, follow)
	c.emit(instruction{op: end})
}

func (c *compiler) grammar(first *rule) {
	outer, addresses := c.calls, map[*rule]int32{}
	c.calls = map[int32]*rule{c.emit(instruction{op: opCall}): first}
	exit := c.emit(instruction{op: opJump})
	for r := first; r != nil; r = r.next {
		addresses[r] = c.here()
		c.pattern(r.body, allSymbols())
		c.emit(instruction{op: opReturn})
	}
	for address, r := range c.calls {
		c.code[address].to = addresses[r]
	}
	c.land(exit)
	c.calls = outer
}

// shortenJumps takes out jumps to jumps, and makes a call in tail position a jump.
func (c *compiler) shortenJumps() {
	for i := len(c.code) - 2; i >= startAddress; i-- {
		in := &c.code[i]
		if target := c.code[in.to]; target.op == opJump {
			in.to = target.to
		}
		if in.op == opJump && c.code[in.to].op == opReturn {
			in.op = opReturn
		} else if in.op == opCall && c.code[i+1].op == opReturn {
			in.op = opJump
		}
	}
}
