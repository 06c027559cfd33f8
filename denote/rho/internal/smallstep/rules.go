package smallstep

import syntax "denote/syntax/rho"

// A rule is an axiom, which a step applies, or a congruence, which a frame stands for.
type rule string

// refocus is no rule: the focus has moved, and the configuration is the same.
const refocus rule = ""

const (
	eVar      rule = "E-VAR"
	eListStep rule = "E-LISTSTEP"
	eList     rule = "E-LIST"

	eUnaryOpStep   rule = "E-UNARYOPSTEP"
	eUnaryOp       rule = "E-UNARYOP"
	eBinaryOpLeft  rule = "E-BINARYOPLEFT"
	eBinaryOpRight rule = "E-BINARYOPRIGHT"
	eBinaryOp      rule = "E-BINARYOP"

	eAppStep    rule = "E-APPSTEP"
	eAppArgs    rule = "E-APPARGS"
	eApp        rule = "E-APP"
	eAppBuiltin rule = "E-APPBUILTIN"
	eAppBody    rule = "E-APPBODY"
	eAppExit    rule = "E-APPEXIT"
	eSubscript  rule = "E-SUBSCRIPT"

	stLetStep     rule = "ST-LETSTEP"
	stLet         rule = "ST-LET"
	stConstStep   rule = "ST-CONSTSTEP"
	stConst       rule = "ST-CONST"
	stAssignIndex rule = "ST-ASSIGNINDEX"
	stAssignStep  rule = "ST-ASSIGNSTEP"
	stAssign      rule = "ST-ASSIGN"

	stScope     rule = "ST-SCOPE"
	stScopeExit rule = "ST-SCOPEEXIT"
	stFnDefStep rule = "ST-FNDEFSTEP"
	stFnDef     rule = "ST-FNDEF"
	eFn         rule = "E-FN"

	stIfStep  rule = "ST-IFSTEP"
	stIfTrue  rule = "ST-IFTRUE"
	stIfFalse rule = "ST-IFFALSE"
	eIfStep   rule = "E-IFSTEP"
	eIfTrue   rule = "E-IFTRUE"
	eIfFalse  rule = "E-IFFALSE"

	eMatchStep      rule = "E-MATCHSTEP"
	eMatchCase      rule = "E-MATCHCASE"
	eMatchIfStep    rule = "E-MATCHIFSTEP"
	eMatchIfTrue    rule = "E-MATCHIFTRUE"
	eMatchIfFalse   rule = "E-MATCHIFFALSE"
	eMatchNext      rule = "E-MATCHNEXT"
	eMatchExhausted rule = "E-MATCHEXHAUSTED"

	stMatchStep      rule = "ST-MATCHSTEP"
	stMatchCase      rule = "ST-MATCHCASE"
	stMatchIfStep    rule = "ST-MATCHIFSTEP"
	stMatchIfTrue    rule = "ST-MATCHIFTRUE"
	stMatchIfFalse   rule = "ST-MATCHIFFALSE"
	stMatchNext      rule = "ST-MATCHNEXT"
	stMatchExhausted rule = "ST-MATCHEXHAUSTED"

	stWhile rule = "ST-WHILE"
	stFor   rule = "ST-FOR"

	steThrowStep rule = "STE-THROWSTEP"
	steThrow     rule = "STE-THROW"
	steFault     rule = "STE-FAULT"

	eTryElseStep    rule = "E-TRYELSESTEP"
	eTryElseNoThrow rule = "E-TRYELSENOTHROW"
	eTryElseThrow   rule = "E-TRYELSETHROW"

	stTryCatch          rule = "ST-TRYCATCH"
	stTryCatchNoThrow   rule = "ST-TRYCATCHNOTHROW"
	stTryCatchThrow     rule = "ST-TRYCATCHTHROW"
	stTryCatchNext      rule = "ST-TRYCATCHNEXT"
	stTryCatchNotCaught rule = "ST-TRYCATCHNOTCAUGHT"

	stReturnStep rule = "ST-RETURNSTEP"
	stReturn     rule = "ST-RETURN"
	stBreak      rule = "ST-BREAK"
	steUnwind    rule = "STE-UNWIND"

	stSeqStep rule = "ST-SEQSTEP"
	stSeqSkip rule = "ST-SEQSKIP"
)

type bindingRules struct{ step, axiom rule }

func declarationRules(kind syntax.DeclKind) bindingRules {
	switch kind {
	case syntax.LetDecl:
		return bindingRules{stLetStep, stLet}
	case syntax.ConstDecl:
		return bindingRules{stConstStep, stConst}
	default:
		return bindingRules{stFnDefStep, stFnDef}
	}
}

// The two forms of match have the same rules under different names.
type matchRules struct{ step, matched, guardStep, guardTrue, guardFalse, next, exhausted rule }

var (
	matchExprRules = matchRules{eMatchStep, eMatchCase, eMatchIfStep, eMatchIfTrue, eMatchIfFalse, eMatchNext, eMatchExhausted}
	matchStmtRules = matchRules{stMatchStep, stMatchCase, stMatchIfStep, stMatchIfTrue, stMatchIfFalse, stMatchNext, stMatchExhausted}
)
