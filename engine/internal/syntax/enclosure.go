package syntax

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
)

// enclose puts some children of a node each into a container of its own, and
// gives the node the form that has containers in their places.
func (t *tables) enclose(n *Node, e *ir.Enclosure) {
	for _, form := range n.Form.Owner.Forms {
		i := slices.Index(n.Form.Children, e.Child)
		if i < 0 || len(form.Children) != len(n.Form.Children) {
			continue
		}
		outer := form.Children[i]
		if outer == e.Child || form.Text != strings.ReplaceAll(n.Form.Text, e.Child, outer) {
			continue
		}
		path := t.path(outer, e.Container, e.Item, e.Child)
		if path == nil {
			continue
		}
		for i, child := range n.children {
			if n.Form.Children[i] == e.Child {
				n.children[i] = t.wrap(child, path, n)
			}
		}
		n.Form = form
		return
	}
	if slices.Contains(n.Form.Children, e.Child) {
		panic(faultf("%s has no counterpart with a %s", n.Form.Text, e.Container))
	}
}

// path returns the shortest series of forms, each with one child, that leads through some nonterminals, or nil.
func (t *tables) path(through ...string) (path []*ir.Form) {
	for i, to := range through[1:] {
		routes := map[string][]*ir.Form{through[i]: {}}
		for queue := []string{through[i]}; len(queue) > 0 && routes[to] == nil; queue = queue[1:] {
			for _, form := range t.nonterminal(queue[0]).Forms {
				if child := form.Chain(); child != "" && routes[child] == nil {
					routes[child], queue = append(slices.Clone(routes[queue[0]]), form), append(queue, child)
				}
			}
		}
		if routes[to] == nil {
			return nil
		}
		path = append(path, routes[to]...)
	}
	return path
}

// wrap returns the nodes of a path that stand between a parent and its child.
func (t *tables) wrap(child *Node, path []*ir.Form, parent *Node) *Node {
	for _, form := range slices.Backward(path) {
		child.Parent = &Node{
			Form: form, Source: child.Source, Start: child.Start, End: child.End, ID: child.Source.nodes.Add(1) - 1,
			Params: parent.Params & t.declared[form.Owner.Index], children: []*Node{child},
		}
		child = child.Parent
	}
	child.Parent = parent
	return child
}
