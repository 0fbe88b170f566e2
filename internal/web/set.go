package web

import (
	"slices"
	"strconv"

	"github.com/stepcheck/stepcheck/internal/display"
)

// Marks is what a page adds to the text.
type Marks interface {
	// Look returns what the element of a node has besides its own. For a step, that is the element of its own words.
	Look(n *display.Node) Look
	// Phrase returns the class of the marked phrase that a leaf is part of, or "".
	Phrase(leaf *display.Node) string
	// After returns what follows the words of a node that is no leaf, before any substeps.
	After(n *display.Node) HTML
}

// A Look is how a page marks one node.
type Look struct {
	ID, Class string
	// Link is the address to which a leaf, a reference or the label of a step leads.
	Link  string
	Attrs Attrs
	// Text names a reference that has no words of its own.
	Text string
	// Badge ends the words of a block.
	Badge HTML
}

// An element is how a kind of node is written.
type element struct{ tag, class string }

var elements = [...]element{
	display.Alias: {"var", ""}, display.Value: {"b", "value"}, display.Enum: {"span", "enum"}, display.Nonterminal: {"i", "nt"},
	display.Code: {"code", ""}, display.Field: {"span", "field"}, display.Intrinsic: {"span", "intrinsic"},
	display.Verbatim: {"span", "verbatim"}, display.Reference: {"span", "ref"}, display.Subscript: {"sub", ""},
	display.Superscript: {"sup", ""}, display.Emphasis: {"em", ""}, display.Strong: {"b", ""}, display.Monospace: {"code", ""},
	display.Variable: {"i", ""}, display.Term: {"dfn", ""}, display.Grammar: {"span", "grammar"},
	display.Production: {"span", "production"}, display.Alternative: {"span", "alternative"},
	display.Document: {"div", ""}, display.Clause: {"div", ""}, display.Heading: {"div", "subheading"},
	display.Subheading: {"div", "subheading"}, display.Paragraph: {"div", "p"}, display.Formula: {"div", "formula"},
	display.Steps: {"ol", "steps"}, display.Bullets: {"ul", ""}, display.Numbered: {"ol", ""}, display.Item: {"li", ""},
	display.Glossary: {"dl", ""}, display.Entry: {"dt", ""}, display.Meaning: {"dd", ""}, display.Note: {"div", "aside"},
	display.Figure: {"figure", ""}, display.Caption: {"figcaption", ""}, display.Table: {"table", ""}, display.Row: {"tr", ""},
	display.HeadCell: {"th", ""}, display.Cell: {"td", ""},
}

// Set writes some nodes that stand side by side.
func (w *Writer) Set(nodes []*display.Node, marks Marks) { (&setter{w, marks, false}).nodes(nodes) }

type setter struct {
	*Writer
	marks  Marks
	inLink bool
}

// A stretch is what a run of leaves have in common, from the outermost element to the innermost.
type stretch struct {
	changed, marked display.Edit
	phrase          string
}

var editTags = [...]string{display.Inserted: "ins", display.Deleted: "del"}

func (s *setter) enter(in stretch) {
	if in.changed != display.Kept {
		s.Open(editTags[in.changed], "class", "change")
	}
	if in.marked != display.Kept {
		s.Open(editTags[in.marked])
	}
	if in.phrase != "" {
		s.Open("mark", "class", in.phrase)
	}
}

func (s *setter) leave(in stretch) {
	if in.phrase != "" {
		s.Close("mark")
	}
	if in.marked != display.Kept {
		s.Close(editTags[in.marked])
	}
	if in.changed != display.Kept {
		s.Close(editTags[in.changed])
	}
}

func (s *setter) nodes(nodes []*display.Node) {
	var in stretch
	for i, n := range nodes {
		var next stretch
		if n.Kind.IsLeaf() {
			next = stretch{n.Changed, n.Marked, s.marks.Phrase(n)}
		}
		if next != in {
			s.leave(in)
		}
		if n.Spaced && i > 0 {
			s.Write(" ")
		}
		if next != in {
			s.enter(next)
		}
		in = next
		s.node(n)
	}
	s.leave(in)
}

func (s *setter) node(n *display.Node) {
	switch look := s.marks.Look(n); {
	case n.Kind == display.Break:
		s.Open("br")
	case n.Kind == display.Step:
		s.step(n, look)
	case n.Kind == display.Word && look.Class == "":
		s.Text(n.Text)
	case n.Kind == display.Table:
		s.Open("div", "class", "scrolls")
		s.element(n, look)
		s.Close("div")
	default:
		s.element(n, look)
	}
}

func (s *setter) element(n *display.Node, look Look) {
	e := elements[n.Kind]
	attrs := append(Attrs{"id", look.ID, "class", classes(e.class, look.Class)}, look.Attrs...)
	if n.Columns > 0 || n.Rows > 0 {
		attrs = append(attrs, "colspan", strconv.Itoa(int(n.Columns)+1), "rowspan", strconv.Itoa(int(n.Rows)+1))
	}
	if look.Link != "" && !s.inLink && !n.Kind.IsBlock() {
		e.tag, attrs, s.inLink = "a", append(attrs, "href", look.Link), true
		defer func() { s.inLink = false }()
	} else if e.tag == "" {
		e.tag = "span"
	}
	s.Open(e.tag, attrs...)
	switch {
	case n.Kind.IsLeaf():
		s.Text(n.Text)
	case n.Kind == display.Reference && len(n.Children) == 0:
		s.Text(look.Text)
	case n.Kind == display.Figure:
		s.Element("span", n.Text, "class", "figure-number")
	}
	s.nodes(n.Children)
	if !n.Kind.IsLeaf() {
		s.Write(look.Badge + s.marks.After(n))
	}
	s.Close(e.tag)
}

var (
	markedClasses  = [...]string{display.Inserted: "inserted", display.Deleted: "deleted"}
	changedClasses = [...]string{display.Inserted: "added", display.Deleted: "removed"}
)

func (s *setter) step(n *display.Node, look Look) {
	own := slices.IndexFunc(n.Children, func(child *display.Node) bool { return child.Kind == display.Steps })
	if own < 0 {
		own = len(n.Children)
	}
	s.Open("li")
	class := classes("line", look.Class, markedClasses[n.Marked], changedClasses[n.Changed])
	s.Open("div", append(Attrs{"id", look.ID, "class", class}, look.Attrs...)...)
	if n.Text != "" && look.Link != "" {
		s.Element("a", n.Text+".", "class", "label", "href", look.Link)
	} else if n.Text != "" {
		s.Element("span", n.Text+".", "class", "label")
	}
	s.Write(" ")
	s.nodes(n.Children[:own])
	s.Write(look.Badge)
	s.Close("div")
	s.Write(s.marks.After(n))
	s.nodes(n.Children[own:])
	s.Close("li")
}

func classes(names ...string) (all string) {
	for _, name := range names {
		if all == "" {
			all = name
		} else if name != "" {
			all += " " + name
		}
	}
	return all
}
