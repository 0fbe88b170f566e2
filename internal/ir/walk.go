package ir

// InspectExpr calls visit for an expression and, while visit returns true, for
// those inside it, in the order of evaluation. It does not enter the steps of a closure.
func InspectExpr(e Expr, visit func(Expr) bool) {
	if e == nil || !visit(e) {
		return
	}
	for _, inner := range operands(e) {
		InspectExpr(inner, visit)
	}
}

func operands(e Expr) []Expr {
	switch e := e.(type) {
	case *Field:
		return []Expr{e.X}
	case *ComputedField:
		return []Expr{e.X, e.Name}
	case *Index:
		return []Expr{e.X, e.At}
	case *Call:
		return e.Args
	case *MethodCall:
		return append([]Expr{e.Receiver}, e.Args...)
	case *DirectedCall:
		return append([]Expr{e.Node}, e.Args...)
	case *Apply:
		return append([]Expr{e.Callee}, e.Args...)
	case *Implicit:
		return []Expr{e.X}
	case *Unwrap:
		return []Expr{e.X}
	case *List:
		return e.Elements
	case *Concat:
		return e.Lists
	case *Copy:
		return append(operandValues(e.Using), e.X)
	case *Record:
		values := make([]Expr, len(e.Fields))
		for i, f := range e.Fields {
			values[i] = f.Value
		}
		return values
	case *NewObject:
		return []Expr{e.Slots}
	case *Arithmetic:
		return []Expr{e.X, e.Y}
	case *MathCall:
		return e.Args
	case *Convert:
		return []Expr{e.X}
	case *Primitive:
		return operandValues(e.Operands)
	case *Either:
		return e.Options
	case *Conditional:
		return []Expr{e.Cond, e.Then, e.Else}
	case *Select:
		return []Expr{e.In, e.Such}
	case *Exists:
		return []Expr{e.In, e.Such}
	case *Opaque:
		return e.Parts
	case *Not:
		return []Expr{e.X}
	case *And:
		return []Expr{e.X, e.Y}
	case *Or:
		return []Expr{e.X, e.Y}
	case *Is:
		return append([]Expr{e.X}, e.Values...)
	case *Compare:
		return e.Operands
	case *Has:
		return []Expr{e.X, e.Name}
	case *Present:
		return []Expr{e.Var}
	case *Matches:
		return []Expr{e.X}
	case *Op:
		return e.Args
	case *Each:
		return []Expr{e.In, e.Such, e.X}
	default:
		return nil
	}
}

func operandValues(operands []Operand) []Expr {
	values := make([]Expr, len(operands))
	for i, o := range operands {
		values[i] = o.X
	}
	return values
}
