package syntax

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// What makes code strict mode code, which the specification gives as prose.

// A strictness is what the instances of a nonterminal have to do with strict mode code.
type strictness uint8

const (
	inheritsStrictness strictness = iota
	alwaysStrict
	hasPrologue
)

func strictnessOf(n *ir.Nonterminal) strictness {
	switch n.Name {
	case "Module", "ClassDeclaration", "ClassExpression":
		return alwaysStrict
	case "ScriptBody", "FunctionBody":
		return hasPrologue
	}
	return inheritsStrictness
}

// An extent is the strict code that a node has, from start up to end.
type extent struct {
	form       *ir.Form // of the node
	start, end int32
}

// noteStrictness records the code that a node makes strict. Its parent is known by now.
func (s *Source) noteStrictness(n *Node) {
	code := extent{n.Form, n.Start, n.End}
	if strictnessOf(n.Form.Owner) == hasPrologue {
		if !n.HasUseStrictDirective() {
			return
		}
		code = n.code()
	}
	// Nodes come in postorder, so those that lie within this one are last.
	for len(s.strictCode) > 0 && s.strictCode[len(s.strictCode)-1].start >= code.start {
		s.strictCode = s.strictCode[:len(s.strictCode)-1]
	}
	s.strictCode = append(s.strictCode, code)
}

// code returns the code that a body belongs to. It starts at the
// name or the parameters of a function, but after the name of a method.
func (n *Node) code() extent {
	for n.Parent != nil && strings.HasSuffix(n.Form.Owner.Name, "Body") {
		n = n.Parent
	}
	for _, child := range n.children {
		if name := child.Form.Owner.Name; name != "ClassElementName" && name != "PropertyName" {
			return extent{n.Form, child.Start, n.End}
		}
	}
	return extent{n.Form, n.Start, n.End}
}

// IsStrict reports whether the text that a node matches is strict mode code.
func (n *Node) IsStrict() bool {
	s := n.Source
	if s.Strict {
		return true
	}
	i, _ := slices.BinarySearchFunc(s.strictCode, n.Start+1, func(code extent, at int32) int { return int(code.start - at) })
	if i == 0 {
		return false
	}
	code := s.strictCode[i-1]
	isAll := func(n *Node) bool { return n != nil && n.Start == code.start && n.End == code.end }
	if !isAll(n) {
		return n.End <= code.end
	}
	// A node that holds nothing but strict code, as a body may hold one class, is not strict for that.
	for isAll(n) && n.Form != code.form {
		n = n.Parent
	}
	return isAll(n)
}

// HasUseStrictDirective reports whether a body starts with a Directive Prologue that has a Use Strict Directive.
func (n *Node) HasUseStrictDirective() bool {
	if n.Start == n.End || !strings.ContainsRune(`"'`, n.Source.Text[n.Start]) {
		return false
	}
	for len(n.children) > 0 && !n.isListOfStatements() {
		n = n.children[0]
	}
	for len(n.children) > 0 && n.children[0].Form.Owner == n.Form.Owner {
		n = n.children[0]
	}
	for list := n; list != nil && list.Form.Owner == n.Form.Owner && len(list.children) > 0; list = list.Parent {
		literal := list.children[len(list.children)-1].directive()
		if literal == nil {
			break
		}
		if text := literal.Text(); string(text[1:len(text)-1]) == "use strict" {
			return true
		}
	}
	return false
}

func (n *Node) isListOfStatements() bool {
	return n.Form.Owner.Name == "StatementList" || n.Form.Owner.Name == "ModuleItemList"
}

// directive returns the string literal of which a statement consists, or nil.
func (n *Node) directive() *Node {
	start, end := n.Start, n.End
	for !n.IsToken() && len(n.children) == 1 {
		if n.Form.Owner.Name == "ExpressionStatement" {
			end = n.children[0].End
		}
		n = n.children[0]
	}
	if n.Form.Owner.Name != "StringLiteral" || n.Start != start || n.End != end || end-start < 2 {
		return nil
	}
	return n
}
