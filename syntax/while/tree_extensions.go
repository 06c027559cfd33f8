package while

// The statements that courses add to While.
type (
	// Abort is "abort": the run ends with no result.
	Abort struct{ At }
	// Repeat is "repeat Body until Cond invariant Invariant variant Variant".
	Repeat struct {
		At
		Body      Stmt
		Cond      Bexp
		Invariant Bexp // nil if none was written
		Variant   Aexp // nil if none was written
	}
	// For is "for Name := From to To invariant Invariant variant Variant do Body".
	// It means "Name := From; while Name <= n do (Body; Name := Name + 1)", where
	// n is the value that To has at the start.
	For struct {
		At
		Name      string
		From, To  Aexp
		Invariant Bexp // nil if none was written
		Variant   Aexp // nil if none was written
		Body      Stmt
	}
	// Check is "assert Cond", which aborts unless Cond holds. Compare [Assert].
	Check struct {
		At
		Cond Bexp
	}
	// Assume is "assume Cond": a run in which Cond is false does not count.
	Assume struct {
		At
		Cond Bexp
	}
	// Try is "try Body catch Handler", which catches every exception.
	Try struct {
		At
		Body, Handler Stmt
	}
	// Choice is "Left or Right".
	Choice struct {
		At
		Left, Right Stmt
	}
	// Par is "Left par Right".
	Par struct {
		At
		Left, Right Stmt
	}
	// Block is "begin Vars; Procs; Body end". A variable's scope starts after its
	// declaration. A procedure sees all the variables, itself and the procedures
	// before it; and a later one, unless another of that name is in scope.
	Block struct {
		At
		Vars  []*Local
		Procs []*Procedure
		Body  Stmt
	}
	// Invoke is "call Name".
	Invoke struct {
		At
		Name string
	}
)

// A Local is "var Name := Value".
type Local struct {
	At
	Name  string
	Value Aexp
}

// A Procedure is "proc Name is Body".
type Procedure struct {
	At
	Name string
	Body Stmt
}

func (*Abort) stmt()  {}
func (*Repeat) stmt() {}
func (*For) stmt()    {}
func (*Check) stmt()  {}
func (*Assume) stmt() {}
func (*Try) stmt()    {}
func (*Choice) stmt() {}
func (*Par) stmt()    {}
func (*Block) stmt()  {}
func (*Invoke) stmt() {}
