package ir

import (
	"fmt"
	"strconv"
	"strings"
)

func (p *printer) list(exprs []Expr) string {
	each := make([]string, len(exprs))
	for i, e := range exprs {
		each[i] = p.expr(e)
	}
	return strings.Join(each, ", ")
}

func (p *printer) rangeOf(r *Range) string {
	s := "_"
	if r.Var != nil {
		s = r.Var.Name
	}
	if r.Type != nil {
		s += ": " + r.Type.String()
	}
	if r.Over != nil {
		s += " in " + p.expr(r.Over)
	} else if r.In != nil {
		s += " in " + p.expr(r.In)
	}
	if r.Reverse {
		s += " reversed"
	}
	if r.Such != nil {
		s += " where " + p.expr(r.Such)
	}
	return s
}

func (p *printer) expr(e Expr) string {
	if meaning := MeaningOf(e); meaning != nil {
		return p.expr(meaning)
	}
	applied := func(name string) string { return name + "(" + p.list(operands(e)) + ")" }
	switch e := e.(type) {
	case nil:
		return ""
	case *Value:
		if e.Type.IsLiteral() {
			return e.Type.String()
		}
		return "<" + e.Type.String() + ">"
	case *Implicit:
		return applied("implicit")
	case *Var:
		return e.Name
	case *Field:
		return p.expr(e.X) + "." + e.Name
	case *ComputedField:
		return p.expr(e.X) + ".[" + p.expr(e.Name) + "]"
	case *Index:
		if e.At == nil {
			return p.expr(e.X) + "[" + map[int]string{1: "first", 2: "second", 3: "third", -1: "last"}[e.Ordinal] + "]"
		}
		return p.expr(e.X) + "[" + p.expr(e.At) + "]"
	case *Call:
		return applied(e.Name)
	case *MethodCall:
		return p.expr(e.Receiver) + "." + e.Name + "(" + p.list(e.Args) + ")"
	case *DirectedCall:
		return p.expr(e.Node) + "->" + e.Name + "(" + p.list(e.Args) + ")"
	case *Apply:
		return p.expr(e.Callee) + "(" + p.list(e.Args) + ")"
	case *OperationRef:
		return "&" + e.Name
	case *Unwrap:
		if e.Asserted {
			return "! " + p.expr(e.X)
		}
		return "? " + p.expr(e.X)
	case *List:
		return "[" + p.list(e.Elements) + "]"
	case *Concat:
		return applied("concat")
	case *Copy:
		return applied("copy")
	case *Record:
		fields := make([]string, len(e.Fields))
		for i, f := range e.Fields {
			fields[i] = f.Name + ": " + p.expr(f.Value)
		}
		return e.Kind + "{" + strings.Join(fields, ", ") + "}"
	case *NewObject:
		return applied("new " + e.Type.String())
	case *Closure:
		p.closures = append(p.closures, e)
		return "closure(" + names(e.Params) + ") captures [" + names(e.Captures) + "]"
	case *Arithmetic:
		if e.Op == Negate {
			return "-" + p.expr(e.X)
		}
		return "(" + p.expr(e.X) + [...]string{" + ", " - ", " × ", " / ", " mod ", " ** "}[e.Op] + p.expr(e.Y) + ")"
	case *MathCall:
		return applied(e.Name)
	case *Convert:
		return applied([...]string{"𝔽", "ℤ", "ℝ", "extended ℝ"}[e.To])
	case *Primitive:
		if e.Result == nil {
			return applied(strconv.Quote(e.Name))
		}
		return applied(strconv.Quote(e.Name)) + " : " + e.Result.String()
	case *Either:
		return applied("either")
	case *Conditional:
		return "(" + p.expr(e.Then) + " if " + p.expr(e.Cond) + " else " + p.expr(e.Else) + ")"
	case *Select:
		return "select(" + p.rangeOf(&e.Range) + ")"
	case *Opaque:
		return applied("opaque")
	default:
		return p.computation(e)
	}
}

// computation prints what stands only within a Meaning, or else a condition.
func (p *printer) computation(e Expr) string {
	switch e := e.(type) {
	case *Op:
		return string(e.Code) + "(" + p.list(e.Args) + ")"
	case *Numeral:
		return e.Value.RatString()
	case *GrammarSymbol:
		if e.Terminal {
			return "`" + e.Name + "`"
		}
		if len(e.Forms) > 0 {
			return "symbol(" + formTexts(e.Forms) + ")"
		}
		return "symbol(" + strings.Join(append([]string{e.Name}, e.Arguments...), " ") + ")"
	case *Each:
		return "[" + p.expr(e.X) + " for " + p.rangeOf(&e.Range) + "]"
	case *Unrunnable:
		return "unrunnable(" + strconv.Quote(e.Reason) + ")"
	default:
		return p.cond(e)
	}
}

func formTexts(forms []*Form) string {
	texts := make([]string, len(forms))
	for i, f := range forms {
		texts[i] = f.Text
	}
	return strings.Join(texts, " | ")
}

func (p *printer) cond(e Expr) string {
	switch e := e.(type) {
	case *Not:
		return "not " + p.expr(e.X)
	case *And:
		return "(" + p.expr(e.X) + " and " + p.expr(e.Y) + ")"
	case *Or:
		return "(" + p.expr(e.X) + " or " + p.expr(e.Y) + ")"
	case *Is:
		var options []string
		for _, t := range e.Types {
			options = append(options, t.String())
		}
		for _, v := range e.Values {
			options = append(options, p.expr(v))
		}
		return "(" + p.expr(e.X) + " is " + strings.Join(options, " | ") + ")"
	case *Compare:
		parts := []string{p.expr(e.Operands[0])}
		for i, op := range e.Ops {
			parts = append(parts, [...]string{"=", "<", "≤", ">", "≥"}[op], p.expr(e.Operands[i+1]))
		}
		return "(" + strings.Join(parts, " ") + ")"
	case *Has:
		return "(" + p.expr(e.X) + " has " + p.expr(e.Name) + ")"
	case *Present:
		return "present(" + e.Var.Name + ")"
	case *Matches:
		return "(" + p.expr(e.X) + " matches " + formTexts(e.Forms) + ")"
	case *Exists:
		return "exists(" + p.rangeOf(&e.Range) + ")"
	default:
		panic(fmt.Sprintf("%T is no expression", e))
	}
}
