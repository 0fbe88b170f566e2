package synth

import (
	"slices"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// A tree is a parsed text, as the places at which it can be changed.
type tree struct {
	text     []rune
	isModule bool
	places   []place // each before those within it
}

// A place is a chain of nodes that all match the same part of a text.
type place struct {
	start, end int
	rules      []*rule // of the nodes, outermost first
	form       *ir.Form
	role       role // the most general among the rules; none if it is empty
	index      int
	parent     int  // -1 for the root
	after      int  // the first place that is not within it
	isTopLevel bool // it is a statement that no other holds
}

// treeOf returns nil for a text that does not parse.
func (l *language) treeOf(source string, module bool) *tree {
	root := l.parse(source, goalOf(module))
	if root == nil {
		return nil
	}
	t := &tree{text: root.Source.Text, isModule: module}
	l.addPlaces(t, root, 0, -1)
	return t
}

// addPlaces adds a node, whose source starts at an offset in the tree's text.
func (l *language) addPlaces(t *tree, n *syntax.Node, offset, parent int) {
	p := place{start: offset + int(n.Start), end: offset + int(n.End), parent: parent}
	var children []*syntax.Node
	for {
		if r := l.byKey[ruleKey{n.Form.Owner, n.Params}]; r != nil {
			if p.rules = append(p.rules, r); p.role == noRole {
				p.role = r.role
			}
		}
		children = l.childrenOf(n)
		if len(children) != 1 || children[0].Start != n.Start || children[0].End != n.End {
			break
		}
		n = children[0]
	}
	if len(p.rules) == 0 {
		return
	}
	if p.start == p.end {
		p.role = noRole
	}
	p.form, p.isTopLevel = n.Form, p.role == statementRole && !t.isWithinRole(parent)
	at := len(t.places)
	p.index = at
	t.places = append(t.places, p)
	for _, child := range children {
		l.addPlaces(t, child, offset, at)
	}
	if n.Form.Owner.Name == patternLiteral {
		if pattern := l.patternIn(n); pattern != nil {
			l.addPlaces(t, pattern, p.start+1, at)
		}
	}
	t.places[at].after = len(t.places)
}

func (t *tree) isWithinRole(at int) bool {
	for ; at >= 0; at = t.places[at].parent {
		if t.places[at].role != noRole {
			return true
		}
	}
	return false
}

// childrenOf returns the children of a node, or what they cover. A token has none.
func (l *language) childrenOf(n *syntax.Node) []*syntax.Node {
	if n.IsToken() {
		return nil
	}
	children := n.Children()
	for _, c := range l.covers[n.Form] {
		if i := n.Form.Child(c.child, 0); i >= 0 {
			if covered, err := l.parser.Cover(children[i], c.goal, nil); err == nil {
				children = slices.Clone(children)
				children[i] = covered
			}
		}
	}
	return children
}

func (t *tree) textAt(p *place) string { return string(t.text[p.start:p.end]) }

// splice returns the text with something else between two offsets.
func (t *tree) splice(start, end int, text string) string {
	if start > 0 && text != "" && isWordCharacter(t.text[start-1]) && isWordCharacter(rune(text[0])) && t.splitsTokens(start) {
		text = " " + text
	}
	return string(t.text[:start]) + text + string(t.text[end:])
}

// splitsTokens reports whether an offset is not within a pattern, where a space would mean something.
func (t *tree) splitsTokens(offset int) bool {
	return !slices.ContainsFunc(t.places, func(p place) bool { return p.start < offset && offset < p.end && p.form.Owner.Lexical })
}

func (t *tree) replace(p *place, text string) string { return t.splice(p.start, p.end, text) }

// fit makes an expression fit a place.
func (p *place) fit(expression string) string {
	if p.role == valueRole {
		return expression
	}
	return operand(expression)
}

func (p *place) has(n *ir.Nonterminal) bool {
	return slices.ContainsFunc(p.rules, func(r *rule) bool { return r.nonterminal == n })
}

// A part is the text of a place, to be used elsewhere.
type part struct {
	*place
	text string
}

func (t *tree) part(at int) part { return part{&t.places[at], t.textAt(&t.places[at])} }

// as returns the part as a text of a rule, if it can be one.
func (p part) as(r *rule) (text string, fits bool) {
	switch {
	case p.has(r.nonterminal), r.role == valueRole && p.role.isExpression(), r.role == statementRole && p.role == statementRole:
		return p.text, true
	case r.role == operandRole && p.role.isExpression():
		return operand(p.text), true
	default:
		return "", false
	}
}

// children returns the parts that are directly within a place.
func (t *tree) children(at int) (parts []part) {
	for i := at + 1; i < t.places[at].after; i = t.places[i].after {
		parts = append(parts, t.part(i))
	}
	return parts
}

// valuesIn returns the outermost expressions within a place, such as the arguments between a pair of parentheses.
func (t *tree) valuesIn(p *place) (values []part) {
	for i := p.index + 1; i < p.after; i++ {
		if t.places[i].role.isExpression() {
			values, i = append(values, t.part(i)), t.places[i].after-1
		}
	}
	return values
}
