package syntax_test

import (
	"testing"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
)

// checkTree checks what holds of every tree, down to the code points of its tokens.
func checkTree(t testing.TB, root *syntax.Node) {
	t.Helper()
	for pending := []*syntax.Node{root}; len(pending) > 0; {
		n := pending[len(pending)-1]
		children := n.Children()
		pending = append(pending[:len(pending)-1], children...)
		if len(children) != len(n.Form.Children) || n.Start > n.End || int(n.ID) >= n.Source.Nodes() {
			t.Fatalf("%s at %d-%d has %d children and the ID %d", n.Form.Text, n.Start, n.End, len(children), n.ID)
		}
		at := n.Start
		for i, child := range children {
			inOrder := child.Start == child.End || at <= child.Start && child.End <= n.End
			if child.Parent != n || child.Form.Owner.Name != n.Form.Children[i] || !inOrder {
				t.Fatalf("%s at %d-%d has the child %s at %d-%d", n.Form.Text, n.Start, n.End, child.Form.Text, child.Start, child.End)
			}
			at = max(at, child.End)
		}
	}
}
