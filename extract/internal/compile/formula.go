package compile

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"

	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A formula says how to compute a phrase. It is written as an expression of Go:
//
//	list               the part of that name. A part that is not there stands for nothing, and a
//	                   grouping for all its phrases, unless its rule has a formula of its own.
//	1, "text"          a mathematical value, a String
//	x.Name             a field
//	+ - * / %          arithmetic
//	== != < <= > >=    comparisons of numbers
//	&& || !            connectives
//	slice(list, 0, n)  an ir.Opcode, or one of functions
//	when(p, x, y)      x if the phrase has the part or mark p; else y, or nothing
//	some(list, cond)   whether cond holds of some element, which is "it"; see loops
//	word(p)            something of a part other than its value; see aspects
//
// Any other name is one of pronouns. A formula appends its values to a list.
type formula func(s *scope, out []ir.Expr) []ir.Expr

// A scope is one use of a formula.
type scope struct {
	*compiler
	n       *node
	subject ir.Expr
	it      *ir.Var // the element of the innermost loop
	temp    *ir.Var
}

func (s *scope) one(f formula) ir.Expr {
	if values := f(s, nil); len(values) > 0 {
		return values[0]
	}
	return nil
}

// part returns the first part or mark with a name.
func (s *scope) part(name string) (n *node, found bool) {
	for _, p := range s.n.Parts {
		if p.Label.Name == name {
			return p.Node, true
		}
	}
	return nil, false
}

// values appends what a part stands for. It shares what has been compiled already.
func (s *scope) values(n *node, out []ir.Expr) []ir.Expr {
	switch {
	case n == nil:
	case !s.isGrouping(n):
		if n.Expr == nil && s.isOperand(n) {
			s.expr(n)
		}
		if n.Expr != nil {
			out = append(out, n.Expr)
		}
	case s.rules[n.Rule].formula != nil:
		inner := *s
		inner.n = n
		out = s.rules[n.Rule].formula(&inner, out)
	default:
		for _, part := range n.Parts {
			if part.Label.Role != symbolRole {
				out = s.values(part.Node, out)
			}
		}
	}
	return out
}

// notRun returns the formula of a phrase that describes no computation.
func notRun(reason string) string { return "unrunnable(" + strconv.Quote(reason) + ")" }

// noEffect is the formula of words that state a fact, or tell what another step has done already.
const noEffect = "do()"

// A formulaReader keeps the first fault that it finds.
type formulaReader struct {
	labels []*phrase.Label
	used   []string
	err    error
}

// readFormula prepares the formula of a pattern, and returns the labels that it uses.
func readFormula(text string, labels []*phrase.Label) (formula, []string, error) {
	if text == "" {
		return nil, nil, errors.New("it has neither a meaning nor a reason for lacking one")
	}
	tree, err := parser.ParseExpr(text)
	if err != nil {
		return nil, nil, err
	}
	r := &formulaReader{labels: labels}
	f := r.read(tree)
	return f, r.used, r.err
}

func (r *formulaReader) fail(format string, args ...any) formula {
	r.err = errors.Join(r.err, fmt.Errorf(format, args...))
	return nil
}

func single(value func(*scope) ir.Expr) formula {
	return func(s *scope, out []ir.Expr) []ir.Expr { return append(out, value(s)) }
}

func (r *formulaReader) read(tree ast.Expr) formula {
	switch e := tree.(type) {
	case *ast.ParenExpr:
		return r.read(e.X)
	case *ast.Ident:
		return r.name(e.Name)
	case *ast.BasicLit:
		if text, err := strconv.Unquote(e.Value); err == nil {
			return single(func(s *scope) ir.Expr { return s.text(s.n, text) })
		}
		if value, err := strconv.ParseInt(e.Value, 0, 64); err == nil {
			return single(func(s *scope) ir.Expr { return s.integer(s.n, int(value)) })
		}
	case *ast.SelectorExpr:
		x, name := r.read(e.X), e.Sel.Name
		return single(func(s *scope) ir.Expr { return &ir.Field{Src: s.src(s.n), X: s.one(x), Name: name} })
	case *ast.UnaryExpr:
		return r.unary(e.Op, r.read(e.X))
	case *ast.BinaryExpr:
		return r.binary(e.Op, r.read(e.X), r.read(e.Y))
	case *ast.CallExpr:
		if name, ok := e.Fun.(*ast.Ident); ok {
			return r.call(name.Name, e.Args)
		}
	}
	return r.fail("it has a %T", tree)
}

func (r *formulaReader) isLabel(name string) bool {
	r.used = append(r.used, name)
	return slices.ContainsFunc(r.labels, func(l *phrase.Label) bool { return l.Name == name })
}

func (r *formulaReader) label(e ast.Expr) string {
	name, ok := e.(*ast.Ident)
	if !ok || !r.isLabel(name.Name) {
		r.fail("the pattern has no part %v", e)
		return ""
	}
	return name.Name
}

func (r *formulaReader) name(name string) formula {
	if r.isLabel(name) {
		return func(s *scope, out []ir.Expr) []ir.Expr {
			for _, p := range s.n.Parts {
				if p.Label.Name == name {
					out = s.values(p.Node, out)
				}
			}
			return out
		}
	}
	if value := pronouns[name]; value != nil {
		return single(value)
	}
	return r.fail("the pattern has no part %s", name)
}

func (r *formulaReader) unary(op token.Token, x formula) formula {
	switch op {
	case token.NOT:
		return single(func(s *scope) ir.Expr { return &ir.Not{Src: s.src(s.n), X: s.one(x)} })
	case token.SUB:
		return single(func(s *scope) ir.Expr { return &ir.Arithmetic{Src: s.src(s.n), Op: ir.Negate, X: s.one(x)} })
	default:
		return r.fail("it has the operator %v", op)
	}
}

var (
	arithmeticSigns = map[token.Token]ir.ArithmeticOp{
		token.ADD: ir.Add, token.SUB: ir.Subtract, token.MUL: ir.Multiply, token.QUO: ir.Divide, token.REM: ir.Modulo,
	}
	comparisonSigns = map[token.Token]ir.CompareOp{
		token.EQL: ir.Equal, token.LSS: ir.Less, token.LEQ: ir.LessOrEqual, token.GTR: ir.Greater, token.GEQ: ir.GreaterOrEqual,
	}
)

func (r *formulaReader) binary(sign token.Token, x, y formula) formula {
	if op, ok := arithmeticSigns[sign]; ok {
		return single(func(s *scope) ir.Expr { return &ir.Arithmetic{Src: s.src(s.n), Op: op, X: s.one(x), Y: s.one(y)} })
	}
	if op, ok := comparisonSigns[sign]; ok {
		return single(func(s *scope) ir.Expr { return s.compare(s.n, s.one(x), op, s.one(y)) })
	}
	switch sign {
	case token.NEQ:
		return r.unary(token.NOT, r.binary(token.EQL, x, y))
	case token.LAND:
		return single(func(s *scope) ir.Expr { return and(s.one(x), s.one(y)) })
	case token.LOR:
		return single(func(s *scope) ir.Expr { return or(s.one(x), s.one(y)) })
	default:
		return r.fail("it has the operator %v", sign)
	}
}

func (r *formulaReader) all(trees []ast.Expr) formula {
	each := make([]formula, len(trees))
	for i, tree := range trees {
		each[i] = r.read(tree)
	}
	return func(s *scope, out []ir.Expr) []ir.Expr {
		for _, f := range each {
			out = f(s, out)
		}
		return out
	}
}

func (r *formulaReader) call(name string, args []ast.Expr) formula {
	switch {
	case name == "when" && len(args) >= 2:
		label, then, otherwise := r.label(args[0]), r.read(args[1]), r.all(args[2:])
		return func(s *scope, out []ir.Expr) []ir.Expr {
			if _, found := s.part(label); found {
				return then(s, out)
			}
			return otherwise(s, out)
		}
	case aspects[name] != nil && len(args) >= 1:
		aspect, label, rest := aspects[name], r.label(args[0]), r.all(args[1:])
		return func(s *scope, out []ir.Expr) []ir.Expr {
			for _, p := range s.n.Parts {
				if p.Label.Name == label {
					out = append(out, aspect(s, p.Node, rest(s, nil))...)
				}
			}
			return out
		}
	case loops[name] != nil && len(args) >= 2:
		loop, over, body := loops[name], r.read(args[0]), r.all(args[1:])
		return single(func(s *scope) ir.Expr {
			values, inner := s.one(over), *s
			inner.it = s.hidden(s.n, "element")
			return loop(s.src(s.n), ir.Range{Var: inner.it, In: values}, body(&inner, nil))
		})
	case functions[name] != nil:
		function, operands := functions[name], r.all(args)
		return single(func(s *scope) ir.Expr { return function(s, operands(s, nil)) })
	case slices.Contains(mathFunctions, name) || slices.Contains(approximatedFunctions, name):
		operands := r.all(args)
		return single(func(s *scope) ir.Expr { return &ir.MathCall{Src: s.src(s.n), Name: name, Args: operands(s, nil)} })
	case slices.Contains(ir.Opcodes, ir.Opcode(name)):
		operands := r.all(args)
		return single(func(s *scope) ir.Expr { return s.op(s.n, ir.Opcode(name), operands(s, nil)...) })
	default:
		return r.fail("there is no function %s of %d operands", name, len(args))
	}
}
