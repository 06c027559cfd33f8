package bigstep

// A flag says where control goes after a statement.
type flag uint8

const (
	flagContinue flag = iota
	flagBreak
	flagGoto
	flagReturn
	flagError
)

// An outcome is what a statement evaluates to. The zero outcome is continue.
type outcome struct {
	flag   flag
	label  string   // of a goto
	values []value  // of a return
	callee *closure // if not nil, the return is of whatever callee makes of values
	err    error
}

// outcomeOf returns the outcome error, or continue if err is nil.
func outcomeOf(err error) outcome {
	if err == nil {
		return outcome{}
	}
	return outcome{flag: flagError, err: err}
}

// leavesFunction reports whether o passes through every block and loop.
func (o outcome) leavesFunction() bool { return o.flag == flagReturn || o.flag == flagError }

// afterLoop returns the outcome of a loop that its body ended with o.
func (o outcome) afterLoop() outcome {
	if o.flag == flagBreak {
		return outcome{}
	}
	return o
}
