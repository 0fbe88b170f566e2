package ir

// InspectExpr calls visit for an expression and, while visit returns true, for
// those inside it, in the order of evaluation. It does not enter the steps of a closure.
func InspectExpr(e Expr, visit func(Expr) bool) {
	if e == nil || !visit(e) {
		return
	}
	var room [4]Expr
	for _, inner := range appendOperands(room[:0], e) {
		InspectExpr(inner, visit)
	}
}

func operands(e Expr) []Expr { return appendOperands(nil, e) }

func appendOperands(to []Expr, e Expr) []Expr {
	switch e := e.(type) {
	case *Field:
		return append(to, e.X)
	case *ComputedField:
		return append(to, e.X, e.Name)
	case *Index:
		return append(to, e.X, e.At)
	case *Call:
		return append(to, e.Args...)
	case *MethodCall:
		return append(append(to, e.Receiver), e.Args...)
	case *DirectedCall:
		return append(append(to, e.Node), e.Args...)
	case *Apply:
		return append(append(to, e.Callee), e.Args...)
	case *Implicit:
		return append(to, e.X)
	case *Unwrap:
		return append(to, e.X)
	case *List:
		return append(to, e.Elements...)
	case *Concat:
		return append(to, e.Lists...)
	case *Copy:
		return append(appendValues(to, e.Using), e.X)
	case *Record:
		for _, f := range e.Fields {
			to = append(to, f.Value)
		}
		return to
	case *NewObject:
		return append(to, e.Slots)
	case *Arithmetic:
		return append(to, e.X, e.Y)
	case *MathCall:
		return append(to, e.Args...)
	case *Convert:
		return append(to, e.X)
	case *Primitive:
		return appendValues(to, e.Operands)
	case *Either:
		return append(to, e.Options...)
	case *Conditional:
		return append(to, e.Cond, e.Then, e.Else)
	case *Select:
		return append(to, e.In, e.Such)
	case *Exists:
		return append(to, e.In, e.Such)
	case *Opaque:
		return append(to, e.Parts...)
	case *Not:
		return append(to, e.X)
	case *And:
		return append(to, e.X, e.Y)
	case *Or:
		return append(to, e.X, e.Y)
	case *Is:
		return append(append(to, e.X), e.Values...)
	case *Compare:
		return append(to, e.Operands...)
	case *Has:
		return append(to, e.X, e.Name)
	case *Present:
		return append(to, e.Var)
	case *Matches:
		return append(to, e.X)
	case *Op:
		return append(to, e.Args...)
	case *Each:
		return append(to, e.In, e.Such, e.X)
	default:
		return to
	}
}

func appendValues(to []Expr, operands []Operand) []Expr {
	for _, o := range operands {
		to = append(to, o.X)
	}
	return to
}
