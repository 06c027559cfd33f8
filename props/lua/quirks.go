package lua

import (
	"math"
	"strings"

	"denote/syntax/lua"
)

// comparable drops some accidents. In a stripped function, C names a local by where its value came from.
// And lua5.4 5.4.4 gives a division by zero the line of an earlier operation and a call the first line
// of its callee, and has two names for math.atan.
func (p *Peer) comparable(transcript string) string {
	transcript = inLinesWith("?:?: ", inLinesWith("?:-1: ", transcript, scan().origin, ""), scan().origin, "")
	if p.version != lua.Lua54 {
		return transcript
	}
	transcript = inLinesWith("attempt to ", transcript, scan().misplaced, "$1")
	return strings.ReplaceAll(transcript, "math.atan2", "math.atan")
}

// hideFromCompiler rewrites two things that lua5.1 gets wrong by the way that
// it compiles them, and reports whether there were any.
//
//   - It keeps one constant for 0 and -0 in each function, so whichever is
//     compiled first stands for both.
//   - Its errors call the operand `a and b or c` by the name c, whichever it was.
//
// Later versions do only the second, and only where a or b is a constant. But they
// compile x - 0 as x + 0, which is another number if x is -0. And Debian's 5.4.4 can
// lose its stack when a .. b .. c calls a metamethod.
func hideFromCompiler(tree *lua.Chunk) (changed bool) {
	later, hooked := tree.Version.HasIntegers(), strings.Contains(tree.File.Text, "return watch(")
	for _, n := range nodes(tree.Main) {
		for _, place := range rvalues(n) {
			if !later && isNegativeZero(*place) {
				*place, changed = &lua.Name{Name: `(-#"")`}, true
			}
		}
		if b, ok := n.(*lua.Binary); ok && later && b.Op == lua.Sub && startsConstant(b.Right) {
			if x, _ := constant(b.Right); x == 0 {
				b.Right, changed = hidden(b.Right), true
			}
		}
		if b, ok := n.(*lua.Binary); ok && hooked && foldsOddly(b) {
			b.Left, changed = hidden(b.Left), true
		}
		if index, ok := n.(*lua.Index); ok && tree.Version == lua.Lua54 && isMiscompiled(index) {
			index.Key, changed = hidden(index.Key), true
		}
		const longest = 20 // hiding nests a chain, and more would come near the limit on that
		if b, ok := n.(*lua.Binary); ok && tree.Version == lua.Lua54 && 1 < concatenations(b) && concatenations(b) <= longest {
			b.Right, changed = hidden(b.Right), true
		}
		if index, ok := n.(*lua.Index); ok && later && startsConstant(index.Key) && !isLiteral(index.Key) {
			index.Key, changed = hidden(index.Key), true // messages name a key that the compiler has folded
		}
		if _, isParen := n.(*lua.Paren); isParen || isLogical(n) {
			continue
		}
		for _, place := range partsOf(n).operands {
			if _, isOperation := n.(lua.Expr); isOperation && isChoice(*place) && (!later || testsConstant(*place, false)) {
				*place, changed = hidden(*place), true
			}
		}
	}
	return changed
}

// foldsOddly reports whether a hook could hear how much of e C's compiler works out.
func foldsOddly(e *lua.Binary) bool {
	if isLogical(e) {
		_, isNumber := constant(e.Left)
		return isNumber || isLiteral(e.Left)
	}
	x, ok := constant(e)
	return ok && (x == 0 || x-x != 0)
}

// isMiscompiled reports whether e is an upvalue with a key that takes a jump, which 5.4.4 may not load.
func isMiscompiled(e *lua.Index) bool {
	x, isName := e.Object.(*lua.Name)
	key := e.Key
	for p, ok := key.(*lua.Paren); ok; p, ok = key.(*lua.Paren) {
		key = p.Inner
	}
	b, isBinary := key.(*lua.Binary)
	return isName && x.Upvalue > 0 && isBinary && lua.Eq <= b.Op && b.Op <= lua.Or
}

// hidden returns ({e})[1].
func hidden(e lua.Expr) lua.Expr {
	return &lua.Index{Object: &lua.Table{Fields: []lua.Field{{Value: e}}}, Key: &lua.Number{Value: 1}}
}

// isChoice reports whether e is an `and` or an `or` that takes a test at run time.
func isChoice(e lua.Expr) bool {
	switch e := e.(type) {
	case *lua.Paren:
		return isChoice(e.Inner)
	case *lua.Binary:
		return isLogical(e) && (!passesOver(e) || isChoice(e.Right))
	}
	return false
}

// testsConstant reports whether an operand of the `and`s and `or`s in e may be constant. The last counts if it is tested.
func testsConstant(e lua.Expr, tested bool) bool {
	switch e := e.(type) {
	case *lua.Paren:
		return testsConstant(e.Inner, tested)
	case *lua.Binary:
		if isLogical(e) {
			return testsConstant(e.Left, true) || testsConstant(e.Right, tested)
		}
	}
	return tested && startsConstant(e)
}

// startsConstant reports whether the first operand of e may be known before the run.
func startsConstant(e lua.Expr) bool {
	switch e := e.(type) {
	case *lua.Paren:
		return startsConstant(e.Inner)
	case *lua.Unary:
		return startsConstant(e.Operand)
	case *lua.Binary:
		return startsConstant(e.Left)
	case *lua.Name:
		return e.Local != nil && e.Local.Constant != nil
	}
	return isLiteral(e)
}

// concatenations counts those in the chain e.
func concatenations(e lua.Expr) int {
	switch e := e.(type) {
	case *lua.Paren:
		return concatenations(e.Inner)
	case *lua.Binary:
		if e.Op == lua.Concat {
			return 1 + concatenations(e.Right)
		}
	}
	return 0
}

func isLogical(n lua.Node) bool {
	b, ok := n.(*lua.Binary)
	return ok && (b.Op == lua.And || b.Op == lua.Or)
}

func isLiteral(e lua.Expr) bool {
	switch e := e.(type) {
	case *lua.Nil, *lua.Bool, *lua.Number, *lua.Integer, *lua.String:
		return true
	case *lua.Paren:
		return isLiteral(e.Inner)
	}
	return false
}

func isNegativeZero(n lua.Node) bool {
	x, ok := constant(n)
	return ok && x == 0 && math.Signbit(x)
}

// constant returns the value of arithmetic on numerals.
func constant(n lua.Node) (float64, bool) {
	switch n := n.(type) {
	case *lua.Number:
		return n.Value, true
	case *lua.Integer:
		return float64(n.Value), true
	case *lua.Paren:
		return constant(n.Inner)
	case *lua.Unary:
		x, ok := constant(n.Operand)
		return -x, ok && n.Op == lua.Neg
	case *lua.Binary:
		y, ok := constant(n.Right)
		if !ok || isLogical(n) {
			return y, ok && passesOver(n)
		}
		x, ok := constant(n.Left)
		switch n.Op {
		case lua.Add:
			return x + y, ok
		case lua.Sub:
			return x - y, ok
		case lua.Mul:
			return x * y, ok
		case lua.Div:
			return x / y, ok
		case lua.IDiv:
			return math.Floor(x / y), ok
		case lua.Mod:
			return x - math.Floor(x/y)*y, ok
		case lua.Pow:
			return math.Pow(x, y), ok
		}
	}
	return 0, false
}

// passesOver reports whether e is `literal and x` or `literal or x`, and comes to x.
func passesOver(e *lua.Binary) bool {
	if !isLiteral(e.Left) {
		return false
	}
	left := strings.Trim(lua.Format(e.Left), "()")
	return (left == "nil" || left == "false") == (e.Op == lua.Or)
}
