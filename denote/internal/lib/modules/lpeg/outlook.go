package lpeg

// An outlook is what the next symbol of the subject tells about a match. At
// any symbol outside moves and stays, the pattern fails and has no effect.
type outlook struct {
	moves  charset // it may consume, or call a match-time function
	stays  charset // it may succeed without consuming
	sure   charset // it will succeed
	single charset // it will consume just this byte, and capture nothing
}

func (o *outlook) viable() charset { return o.moves.or(o.stays) }

// before returns where the pattern and what follows it are viable, given where the latter is.
func (o *outlook) before(follow charset) charset { return o.moves.or(o.stays.and(follow)) }

// outlook needs a closed pattern. It ends because no rule is left recursive.
func (p *pattern) outlook() *outlook {
	if p.seen == nil {
		p.seen = p.look()
	}
	return p.seen
}

func (p *pattern) look() *outlook {
	all := allSymbols()
	switch p.kind {
	case kindEmpty:
		return &outlook{stays: all, sure: all}
	case kindSet:
		return &outlook{moves: *p.set, sure: *p.set, single: *p.set}
	case kindText:
		return &outlook{moves: among(p.text[:1])}
	case kindAny:
		return &outlook{moves: allBytes()}
	case kindRange:
		return &outlook{moves: between(firstByte(p.n), firstByte(p.last))}
	case kindBehind:
		return &outlook{stays: all}
	case kindCall, kindGrammar:
		return p.rule.body.outlook()
	}
	a, o := p.a.outlook(), &outlook{}
	switch p.kind {
	case kindSequence:
		o.moves = a.moves
		if p.b.infallible {
			o.sure = a.sure
		}
		if !a.stays.isEmpty() {
			b, passes := p.b.outlook(), a.sure.without(a.moves)
			o.moves, o.stays, o.sure = a.before(b.moves), a.stays.and(b.stays), o.sure.or(passes.and(b.sure))
			if p.a.kind == kindNot || p.a.kind == kindAnd {
				o.single = passes.and(b.single)
			}
		}
	case kindChoice:
		b := p.b.outlook()
		o.moves, o.stays = a.moves.or(b.moves.without(a.sure)), a.stays.or(b.stays.without(a.sure))
		o.sure, o.single = a.sure.or(b.sure), a.single.or(b.single.without(a.viable()))
	case kindStar:
		o.moves, o.stays, o.sure = a.moves, all.without(a.sure), all
	case kindNot, kindAnd:
		if o.stays, o.sure = a.viable(), a.sure; p.kind == kindNot {
			o.stays, o.sure = all.without(a.sure), all.without(a.viable())
		}
		if p.effects {
			o.moves = a.moves
		}
	case kindCapture:
		if o.moves, o.stays, o.sure = a.moves, a.stays, a.sure; p.capture == captureMatchTime {
			o.moves, o.sure = a.viable(), charset{}
		}
	}
	return o
}

// firstByte is that of a code point in UTF-8.
func firstByte(c int32) byte {
	n := width(c)
	if n == 1 {
		return byte(c)
	}
	return byte(0xff00>>n | c>>(6*(n-1)))
}
