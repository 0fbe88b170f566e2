package ir

// Implicit is a value that also stands for a normal completion of it, and the
// reverse: it is whichever of the two its use needs. Only editions that convert
// completions implicitly have it.
type Implicit struct {
	Src
	X Expr
}

// Written returns an expression as the text has it, and whether it is within an Implicit.
func Written(e Expr) (written Expr, implicit bool) {
	if around, ok := e.(*Implicit); ok {
		return around.X, true
	}
	return e, false
}
