package debug

import (
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/interp"
	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A place says where in the program a frame is. A frame has that of its caller unless it is applied to a Parse Node.
type place struct {
	node       *syntax.Node
	activation *activation
	// statement is the step of the program that is under way in the activation: a statement, an
	// expression in the head of a loop, or one that is in no statement, such as the body of an arrow function.
	statement *syntax.Node
	// expression is the innermost expression or statement, and outer the one around that.
	expression, outer *syntax.Node

	evaluates       bool // it is itself runtime semantics of the node
	beginsStatement bool
}

// An activation is one run of a script, a module or the body of a function.
type activation struct {
	root                *frame
	firstStep, lastStep moment // of the program, within it
}

// A role is what the name of a nonterminal says about stepping.
type role uint8

const (
	unknownRole role = iota
	noRole
	statementRole
	expressionRole
	passedOver // a statement that only holds others, or whose work is done before it is reached
)

func roleOf(nonterminal string) role {
	switch nonterminal {
	case "Statement", "StatementListItem", "ModuleItem":
		return statementRole
	case "Block", "HoistableDeclaration":
		return passedOver
	}
	if strings.HasSuffix(nonterminal, "Expression") {
		return expressionRole
	}
	return noRole
}

// roles remembers the role of each nonterminal, by its Index.
type roles []role

func (r roles) of(n *syntax.Node) role {
	owner := n.Form.Owner
	if owner.Index < 0 {
		return noRole
	}
	if r[owner.Index] == unknownRole {
		r[owner.Index] = roleOf(owner.Name)
	}
	return r[owner.Index]
}

// locate finds the place of a frame that has just been entered.
func (r roles) locate(f *frame) {
	if f.call.Closure != nil { // it may run long after the steps that called it first
		return
	}
	if f.parent != nil {
		f.place = f.parent.place
		f.evaluates, f.beginsStatement = false, false
	}
	if f.call.Subject.Kind() != interp.KindNode || len(f.call.Subject.ParseNode().Source.Text) == 0 {
		return
	}
	node := f.call.Subject.ParseNode()
	if f.call.IsStatic() {
		f.node = node
		return
	}
	if f.activation == nil || f.activation.root.context != f.context {
		f.place = place{activation: &activation{root: f}}
	}
	f.node, f.evaluates = node, true
	statement, expression := r.classify(node)
	if expression != nil && (f.statement == nil && statement == nil || isLoop(expression.Parent.Form)) {
		statement = expression
	}
	if statement != nil && !sameText(statement, f.statement) {
		f.statement, f.beginsStatement = statement, true
	}
	if f.outer = f.expression; expression != nil || f.beginsStatement {
		f.expression = node
	}
}

// classify returns the statement that a node is, and the outermost expression, if any. It looks up the
// chain productions above the node, since an operation that is applied to one of them arrives here unseen.
func (r roles) classify(n *syntax.Node) (statement, expression *syntax.Node) {
	if n.Form.Chain() == "ImportDeclaration" { // whose work is done when modules are linked
		return nil, nil
	}
	for ; n.Parent != nil; n = n.Parent {
		switch r.of(n) {
		case statementRole:
			return n, nil
		case passedOver:
			return nil, nil
		case expressionRole:
			expression = n
		}
		if n.Parent.Form.Chain() == "" {
			break
		}
	}
	return nil, expression
}

func isLoop(form *ir.Form) bool {
	return strings.HasSuffix(form.Owner.Name, "Statement") && (form.HasTerminal("for") || form.HasTerminal("while"))
}

func sameText(a, b *syntax.Node) bool {
	return b != nil && a.Source == b.Source && a.Start == b.Start && a.End == b.End
}

// definition returns the function, or whatever else it may be, whose body an activation runs. It may be nil.
func (a *activation) definition() *syntax.Node {
	n := a.root.node
	for n.Parent != nil && n.Parent.Form.Chain() != "" {
		n = n.Parent
	}
	return n.Parent
}
