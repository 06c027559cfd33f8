package smallstep

import (
	"denote/denote/while/internal/core"
	syntax "denote/syntax/while"
)

// [try-catch] ⟨try S₁ catch S₂, s⟩ ⇒ ⟨S₂, s′⟩ if ⟨S₁, s⟩ ⇒ ⟨raised e, s′⟩; [try] else as S₁, within the try
func (o *sos) try(stmt *syntax.Try) (syntax.Stmt, error) {
	body, err := o.step(stmt.Body)
	if core.Raised(err) != nil {
		return stmt.Handler, o.log.by("try-catch", nil)
	}
	if o.log.by("try", err) != nil || body == nil {
		return nil, err
	}
	return &syntax.Try{At: stmt.At, Body: body, Handler: stmt.Handler}, nil
}
