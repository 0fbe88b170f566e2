package page

import (
	"cmp"
	"math/bits"
	"slices"
	"strconv"

	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/web"
)

// A section is a clause without its subclauses. Sections stand side by side, so that
// a browser lays out only those that are in view.
type section struct {
	node       *display.Node
	place      *place
	depth      int // from 1; 0 for the text that is in no clause
	role       role
	library    string // that it is from
	algorithms int
}

// A role says why a section is on the page.
type role uint8

const (
	ordinary role = iota // the whole document is
	omitted              // it is not
	referred             // something on the page leads to it; it is folded away
	affected             // it is unchanged, and the change has an effect in it
	changed
	added
	removed
)

var roleNames = [...]string{affected: "affected", changed: "changed", added: "new", removed: "removed"}

func (p *page) shows(s *section) bool { return s.role != omitted }

// sectionsOf takes a document apart.
func sectionsOf(document *display.Node) (sections []*section) {
	var divide func(n *display.Node, depth int)
	divide = func(n *display.Node, depth int) {
		all := n.Children
		n.Children = slices.DeleteFunc(slices.Clone(all), func(child *display.Node) bool { return child.Kind == display.Clause })
		if depth > 0 || len(n.Children) > 0 {
			sections = append(sections, &section{node: n, depth: depth})
		}
		for _, child := range all {
			if child.Kind == display.Clause {
				divide(child, depth+1)
			}
		}
	}
	document.Text, document.ID = "", "front-matter"
	divide(document, 0)
	return sections
}

// nextPrefix returns what the ids of the steps of a further algorithm start with.
func (s *section) nextPrefix() string {
	if s.algorithms++; s.algorithms == 1 {
		return s.place.id + ":"
	}
	return s.place.id + ":" + strconv.Itoa(s.algorithms) + ":"
}

// heading returns nil if there is none.
func (s *section) heading() *display.Node {
	if s.depth == 0 {
		return nil
	}
	return s.node.Child(display.Heading)
}

// name returns the title without any parameters.
func (s *section) name() string {
	heading := s.heading()
	if heading == nil {
		return cmp.Or(s.node.ID, "Untitled")
	}
	words := slices.Clone(heading.Children[:parametersAt(heading.Children)])
	if s.role == removed || s.node.Marked == display.Deleted {
		for i, word := range words {
			words[i] = &display.Node{Text: word.Text, Spaced: word.Spaced}
		}
	}
	return (&display.Node{Kind: display.Heading, Children: words}).Plain()
}

// size sorts sections by height, for the browser to guess at those that it has not laid out.
func (s *section) size() string {
	const wordsInLine, largest = 16, 8
	words := 0
	s.node.Walk(func(n *display.Node) bool {
		if words++; n.Kind.IsBlock() {
			words += wordsInLine / 2
		}
		return true
	})
	return strconv.Itoa(min(bits.Len(uint(words/wordsInLine/3)), largest))
}

func (p *page) writeSection(w *web.Writer, s *section) {
	marks := p.marksOf(s)
	tag, head := "section", "header"
	if s.role == referred {
		tag, head = "details", "summary"
	}
	w.Open(tag, "id", s.place.id, "class", "clause", "data-size", s.size())
	blocks := s.node.Children
	var rows []*display.Node
	if s.depth > 0 {
		var title []*display.Node
		if heading := s.heading(); heading != nil {
			title, rows = splitHeading(heading.Children)
			blocks = slices.DeleteFunc(slices.Clone(blocks), func(n *display.Node) bool { return n == heading })
			rows, blocks = joinHeader(rows, blocks)
		}
		w.Open(head)
		p.writeTitle(w, s, title, marks)
		w.Close(head)
	}
	w.Open("div", "class", "text")
	if len(rows) > 0 {
		w.Open("dl", "class", "signature")
		w.Set(rows, marks)
		w.Close("dl")
	}
	p.writeCards(w, s.place.cards)
	w.Set(blocks, marks)
	w.Close("div")
	w.Write(s.place.lists)
	w.Close(tag)
	w.Write("\n")
}

func (p *page) writeTitle(w *web.Writer, s *section, title []*display.Node, marks web.Marks) {
	const deepest = 6
	h := "h" + strconv.Itoa(min(s.depth+1, deepest))
	if p.isExcerpt || s.role == referred {
		h = "h3"
	}
	w.Open(h)
	if s.role == referred {
		w.Element("span", s.node.Text, "class", "number")
	} else {
		w.Element("a", cmp.Or(s.node.Text, "§"), "class", "number", "href", p.link(s.place))
	}
	w.Write(" ")
	w.Open("span", "class", "title")
	w.Set(title, marks)
	w.Close("span", h)
	if name := roleNames[s.role]; name != "" && p.isExcerpt {
		w.Element("span", name, "class", "tag "+name)
	}
	if s.library != "" {
		w.Element("span", s.library, "class", "tag")
	}
	p.coverage.writeShare(w, s)
}
