package page

import (
	"cmp"
	"slices"
	"sort"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/outcome"
	"github.com/stepcheck/stepcheck/internal/source"
	"github.com/stepcheck/stepcheck/internal/web"
)

// A place is a node to which something can be attached, or a link can lead.
type place struct {
	node    *display.Node
	parent  *place
	section *section
	id      string // of its element; empty until something needs it

	step  *step // if it is one of an algorithm
	tags  []tag
	cards []*card
	lists web.HTML // of callers and definitions
}

// A tag is a few words that follow a step's own.
type tag struct{ class, text string }

// An index finds places.
type index struct {
	byNode map[*display.Node]*place
	byFile map[*source.File][]*place // by their starts; each comes before those that it holds
	byID   map[string]*place         // by the id that the document gives
	files  map[fileName]*source.File
}

type fileName struct{ library, name string }

func newIndex() index {
	return index{map[*display.Node]*place{}, map[*source.File][]*place{}, map[string]*place{}, map[fileName]*source.File{}}
}

// enter adds the places of a section.
func (p *page) enter(s *section) {
	s.place = p.places.add(s.node, nil, s)
	s.place.id = p.ids.take(cmp.Or(s.node.ID, "clause"))
}

func (x *index) add(n *display.Node, parent *place, s *section) *place {
	if n.Kind.IsBlock() || n.Kind == display.Grammar || n.Kind == display.Production || n.ID != "" && n.Kind != display.Reference {
		parent = &place{node: n, parent: parent, section: s}
		x.record(parent)
	}
	for _, child := range n.Children {
		if !child.Kind.IsLeaf() {
			x.add(child, parent, s)
		}
	}
	return parent
}

func (x *index) record(pl *place) {
	n := pl.node
	x.byNode[n] = pl
	if n.ID != "" && x.byID[n.ID] == nil {
		x.byID[n.ID] = pl
	}
	if file := n.Span.File; file != nil {
		x.files[fileName{file.Library, file.Name}] = file
		x.byFile[file] = slices.Insert(x.byFile[file], x.after(file, n.Span.Start), pl)
	}
}

// after returns how many places of a file start by an offset.
func (x *index) after(file *source.File, offset int32) int {
	all := x.byFile[file]
	return sort.Search(len(all), func(i int) bool { return all[i].node.Span.Start > offset })
}

// at returns the innermost place that holds the start of a span, or nil.
func (x *index) at(span source.Span) *place {
	before := x.after(span.File, span.Start)
	if before == 0 {
		return nil
	}
	pl := x.byFile[span.File][before-1]
	for pl != nil && pl.node.Span.File == span.File && pl.node.Span.End <= span.Start {
		pl = pl.parent
	}
	return pl
}

// line returns the span of a line, which is no place if the page has no such line.
func (x *index) line(at outcome.Place) source.Span {
	file := x.files[fileName{at.Library, at.File}]
	if file == nil || at.Line < 1 || at.Line > file.Position(int32(len(file.Text))).Line {
		return source.Span{}
	}
	return file.Line(at.Line)
}

// onLine returns the place that a line is about, or nil: the last that starts on it, or else the one that it is in.
func (x *index) onLine(at outcome.Place) *place {
	line := x.line(at)
	before := x.after(line.File, line.End)
	if before == 0 {
		return nil
	}
	if last := x.byFile[line.File][before-1]; last.node.Span.Start >= line.Start {
		return last.block()
	}
	return x.at(line).block()
}

// block returns the innermost place, from pl outwards, that has lines of its own. It is nil for nil.
func (pl *place) block() *place {
	for pl != nil && pl.parent != nil && !pl.node.Kind.IsBlock() && pl.parent != pl.section.place {
		pl = pl.parent
	}
	return pl
}

// cramped are the kinds of block that have no room for remarks.
var cramped = []display.Kind{
	display.Heading, display.Glossary, display.Entry, display.Meaning,
	display.Caption, display.Table, display.Row, display.HeadCell, display.Cell,
}

// holder returns the place after whose words there is room for remarks on pl.
func (pl *place) holder() *place {
	for pl = pl.block(); pl.parent != nil; pl = pl.parent {
		if pl.step != nil || !slices.Contains(cramped, pl.node.Kind) {
			break
		}
	}
	return pl
}

// link returns the address of a place. It is empty if the place is nil, or is not on the page.
func (p *page) link(pl *place) string {
	if pl == nil || !p.shows(pl.section) {
		return ""
	}
	if pl.node.Kind == display.Heading && pl.parent == pl.section.place {
		pl = pl.parent
	}
	if pl.id == "" {
		pl.id = p.ids.take(cmp.Or(pl.node.ID, pl.section.place.id+":part"))
	}
	return "#" + pl.id
}

// An idSet holds the ids that are in use, each with the number of times that it was asked for.
type idSet map[string]int

// newIDSet reserves the ids of the frame, so that no clause can pass for a part of it.
func newIDSet() idSet {
	ids := idSet{}
	for id := range strings.FieldsSeq("theme menu sidebar search results help keys overview tip types reach") {
		ids[id] = 1
	}
	return ids
}

// take returns an id that is as near to the wanted one as is free, and can stand in an address.
func (ids idSet) take(wanted string) string {
	wanted = strings.Map(func(r rune) rune {
		if r <= ' ' || r > '~' || strings.ContainsRune("\"#<>`", r) {
			return '-'
		}
		return r
	}, wanted)
	id := wanted
	for ids[id] > 0 {
		ids[wanted]++
		id = wanted + "-" + strconv.Itoa(ids[wanted])
	}
	ids[id]++
	return id
}
