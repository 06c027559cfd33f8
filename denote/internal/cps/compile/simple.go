package compile

import (
	"denote/denote/internal/cps/equations"
	"denote/denote/internal/cps/fast"
	"denote/syntax/lua"
)

// Each simple statement means its equation, and tries a fast path first.

func quickSetSlot(x Slot, e lua.Expr) Stmt {
	return fast.Speculate(fast.SetSlot(x, e), equations.SetSlot(x, e))
}
func quickSetShared(x *lua.Name, e lua.Expr) Stmt {
	return fast.Speculate(fast.SetShared(x, e), equations.SetShared(x, e))
}
func quickSetGlobal(x *lua.Name, e lua.Expr) Stmt {
	return fast.Speculate(fast.SetGlobal(x, e), equations.SetGlobal(x, e))
}
func quickSetIndex(x *lua.Index, e lua.Expr) Stmt {
	return fast.Speculate(fast.SetIndex(x, e), equations.SetIndex(x, e))
}
func quickReturnStmt(results equations.List) Stmt {
	return fast.Speculate(fast.Return(results), equations.ReturnStmt(results))
}
func quickSelfStmt(c *equations.Call) Stmt {
	return fast.Speculate(fast.Self(c), equations.SelfStmt(c))
}
func quickCallStmt(c *equations.Call) Stmt {
	return fast.Speculate(fast.Call(c), equations.CallStmt(c))
}
func quickTailCallStmt(c *equations.Call) Stmt {
	return fast.Speculate(fast.TailCall(c), equations.TailCallStmt(c))
}
func quickTruth(e lua.Expr) Condition { return fast.SpeculateTest(e, equations.Truth(e)) }
