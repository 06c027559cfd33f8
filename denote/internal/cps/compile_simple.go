package cps

import "denote/syntax/lua"

// Each simple statement means its equation, and tries a fast path first.

func quickSetSlot(x Slot, e lua.Expr) Stmt { return Speculate(FastSetSlot(x, e), SetSlot(x, e)) }
func quickSetShared(x *lua.Name, e lua.Expr) Stmt {
	return Speculate(FastSetShared(x, e), SetShared(x, e))
}
func quickSetGlobal(x *lua.Name, e lua.Expr) Stmt {
	return Speculate(FastSetGlobal(x, e), SetGlobal(x, e))
}
func quickSetIndex(x *lua.Index, e lua.Expr) Stmt {
	return Speculate(FastSetIndex(x, e), SetIndex(x, e))
}
func quickReturnStmt(results List) Stmt { return Speculate(FastReturn(results), ReturnStmt(results)) }
func quickSelfStmt(c *Call) Stmt        { return Speculate(FastSelf(c), SelfStmt(c)) }
func quickCallStmt(c *Call) Stmt        { return Speculate(FastCall(c), CallStmt(c)) }
func quickTailCallStmt(c *Call) Stmt    { return Speculate(FastTailCall(c), TailCallStmt(c)) }
func quickTruth(e lua.Expr) Condition   { return SpeculateTest(e, Truth(e)) }
