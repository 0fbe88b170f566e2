package page

import (
	"hash/fnv"
	"slices"
	"unicode/utf8"

	"github.com/sergi/go-diff/diffmatchpatch"

	"github.com/stepcheck/stepcheck/internal/display"
)

// merge marks what is new in a node, and puts back in what only its old version has. It reports whether they differ.
func merge(old, now *display.Node) bool {
	before, after := symbolsOf(old.Children, now.Children)
	if slices.Equal(before, after) {
		return false
	}
	if hasCellsAlone(old) && hasCellsAlone(now) && len(before) == len(after) { // cells stay in their columns
		for i, cell := range now.Children {
			merge(old.Children[i], cell)
		}
		return true
	}
	differ := diffmatchpatch.New()
	edits := differ.DiffMainRunes(before, after, false)
	if !slices.ContainsFunc(now.Children, func(n *display.Node) bool { return n.Kind.IsBlock() && n.Kind != display.Steps }) {
		edits = differ.DiffCleanupSemantic(edits) // one reworded phrase reads better than its scattered words
	}
	var merged, gone, come []*display.Node
	olds, nows := old.Children, now.Children
	for _, edit := range edits {
		switch n := utf8.RuneCountInString(edit.Text); edit.Type {
		case diffmatchpatch.DiffDelete:
			gone, olds = append(gone, olds[:n]...), olds[n:]
		case diffmatchpatch.DiffInsert:
			come, nows = append(come, nows[:n]...), nows[n:]
		case diffmatchpatch.DiffEqual:
			merged = append(appendGap(merged, gone, come), nows[:n]...)
			gone, come, olds, nows = nil, nil, olds[n:], nows[n:]
		}
	}
	now.Children = appendGap(merged, gone, come)
	return true
}

func hasCellsAlone(n *display.Node) bool {
	isOther := func(child *display.Node) bool { return child.Kind != display.Cell && child.Kind != display.HeadCell }
	return !slices.ContainsFunc(n.Children, isOther)
}

// symbolsOf gives each node of two lists a character, the same for nodes that read alike.
func symbolsOf(old, now []*display.Node) (before, after []rune) {
	const first = 0x10000 // beyond the surrogates, and all that the differ takes for blanks
	symbols := map[uint64]rune{}
	spell := func(nodes []*display.Node) []rune {
		word := make([]rune, len(nodes))
		for i, n := range nodes {
			d := digest(n)
			if symbols[d] == 0 {
				symbols[d] = min(first+rune(len(symbols)), utf8.MaxRune)
			}
			word[i] = symbols[d]
		}
		return word
	}
	return spell(old), spell(now)
}

// digest sums up how a node reads. The numbers of steps and tables have no part in it.
func digest(n *display.Node) uint64 {
	h := fnv.New64a()
	n.Walk(func(part *display.Node) bool {
		h.Write([]byte{0, byte(part.Kind), byte(part.Marked), byte(len(part.Children))})
		if part.Kind.IsLeaf() {
			h.Write([]byte(part.Text))
		} else if part.Kind == display.Reference {
			h.Write([]byte(part.ID))
		}
		return true
	})
	return h.Sum64()
}

// lookAhead bounds the search for the new version of a node.
const lookAhead = 20

// appendGap appends the nodes between two that are unchanged. One that was only reworded is merged with its new version.
func appendGap(merged, gone, come []*display.Node) []*display.Node {
	for i, old := range gone {
		at := counterpart(old, gone[i+1:min(len(gone), i+lookAhead)], come)
		if at < 0 {
			merged = append(merged, setChanged(old, display.Deleted))
			continue
		}
		for _, n := range come[:at] {
			merged = append(merged, setChanged(n, display.Inserted))
		}
		merge(old, come[at])
		merged, come = append(merged, come[at]), come[at+1:]
	}
	for _, n := range come {
		merged = append(merged, setChanged(n, display.Inserted))
	}
	return merged
}

// counterpart returns which of some new nodes is most like an old one, or -1 if none is, or one of its rivals is more so.
func counterpart(old *display.Node, rivals, come []*display.Node) int {
	if old.Kind.IsLeaf() || old.Kind == display.Reference {
		return -1
	}
	best, least := -1, 0.4
	if slices.Contains([]display.Kind{display.Steps, display.Heading, display.Cell, display.Table}, old.Kind) {
		least = 0 // what stands in its place is its new version, however it reads
	}
	for i, tried := 0, 0; i < len(come) && tried < lookAhead; i++ {
		if come[i].Kind != old.Kind {
			continue
		}
		tried++
		if score := likeness(old, come[i]); score > least || best < 0 && score == least {
			best, least = i, score
		}
	}
	isLiker := func(rival *display.Node) bool { return rival.Kind == old.Kind && likeness(rival, come[best]) > least }
	if best >= 0 && slices.ContainsFunc(rivals, isLiker) {
		return -1
	}
	return best
}

// likeness returns the share of their words, and of their pairs of words, that two nodes have in common. Stops and commas do not count.
func likeness(a, b *display.Node) float64 {
	words, total, common := map[[2]string]int{}, 0, 0
	each := func(n *display.Node, visit func(word [2]string)) {
		previous := "^"
		n.Walk(func(part *display.Node) bool {
			if part.Kind.IsLeaf() && !isSign(part, ".") && !isSign(part, ",") {
				visit([2]string{"", part.Text})
				visit([2]string{previous, part.Text})
				total, previous = total+2, part.Text
			}
			return true
		})
	}
	each(a, func(word [2]string) { words[word]++ })
	each(b, func(word [2]string) {
		if words[word]--; words[word] >= 0 {
			common++
		}
	})
	return float64(2*common) / float64(max(total, 1))
}

func setChanged(n *display.Node, edit display.Edit) *display.Node {
	n.Walk(func(part *display.Node) bool {
		part.Changed = edit
		return true
	})
	return n
}
