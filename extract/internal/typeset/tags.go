package typeset

import (
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/display"
	"github.com/stepcheck/stepcheck/internal/source"
)

// kindOf returns the kind of node that an element makes, or Word if it makes none.
func kindOf(tag string) display.Kind {
	switch tag {
	case "emu-clause", "emu-annex", "emu-intro":
		return display.Clause
	case "h1":
		return display.Heading
	case "h2", "h3", "h4":
		return display.Subheading
	case "p":
		return display.Paragraph
	case "emu-eqn":
		return display.Formula
	case "emu-alg":
		return display.Steps
	case "emu-grammar":
		return display.Grammar
	case "ul":
		return display.Bullets
	case "ol":
		return display.Numbered
	case "li":
		return display.Item
	case "dl":
		return display.Glossary
	case "dt":
		return display.Entry
	case "dd":
		return display.Meaning
	case "emu-note", "emu-example", "blockquote":
		return display.Note
	case "emu-table", "emu-figure":
		return display.Figure
	case "emu-caption", "figcaption":
		return display.Caption
	case "table":
		return display.Table
	case "tr":
		return display.Row
	case "th":
		return display.HeadCell
	case "td":
		return display.Cell
	case "emu-xref":
		return display.Reference
	case "sub":
		return display.Subscript
	case "sup":
		return display.Superscript
	case "em", "i", "cite", "emu-nt":
		return display.Emphasis
	case "b", "strong", "emu-val":
		return display.Strong
	case "code", "tt", "kbd", "emu-t", "emu-const":
		return display.Monospace
	case "var":
		return display.Variable
	case "dfn":
		return display.Term
	}
	return display.Word
}

// isTransparent reports whether an element may stand in a step, and shows only what it holds.
func isTransparent(tag string) bool {
	return strings.HasPrefix(tag, "emu-") ||
		slices.Contains([]string{"a", "span", "div", "figure", "thead", "tbody", "tfoot", "ins", "del", "mark", "small", "wbr"}, tag)
}

func (s *setter) startTag(t *markup.Tag) {
	if kind := kindOf(t.Name); kind != display.Word {
		s.element(kind, t)
		return
	}
	switch at := t.Span.Start; {
	case t.Name == "ins" && at >= s.insertedTo:
		s.insertedTo = s.scanner.EndOf(t)
	case t.Name == "del" && at >= s.deletedTo:
		s.deletedTo = s.scanner.EndOf(t)
	case t.Name == "br":
		s.add(display.Break, "", at, t.Span.End)
	case s.strayInStep(t):
	case t.Name == "pre":
		s.pre(t)
	case t.Name == "title":
		s.stack[0].node.Text = markup.Text(s.scanner.Skip(t))
	case t.Name == "script", t.Name == "style", t.Name == "svg":
		s.scanner.Skip(t)
	case t.Name == "img" && s.top().Kind == display.Figure:
		s.enclosed(display.Emphasis, strings.TrimSpace("The picture is left out. "+t.Attr("alt")), t.Span)
	case t.Name == "emu-prodref":
		s.open(display.Paragraph, t.Name, at)
		s.add(display.Nonterminal, t.Attr("name"), at, t.Span.End)
	case t.Name == "emu-import":
		s.include(path.Join(path.Dir(s.file.Name), t.Attr("href")))
	}
}

// strayInStep shows as it is written a tag that has no place in a step, and reports whether it did.
func (s *setter) strayInStep(t *markup.Tag) bool {
	if isTransparent(t.Name) || s.innermost(display.Step) < 0 {
		return false
	}
	s.add(display.Word, t.Span.Text(), t.Span.Start, t.Span.End).Spaced = s.scanner.TakeBlank()
	return true
}

func (s *setter) pre(t *markup.Tag) {
	content := s.scanner.Skip(t)
	if t.Attr("class") != "metadata" {
		s.add(display.Verbatim, verbatim(content), content.Start, content.End)
		return
	}
	for line := range strings.Lines(content.Text()) {
		if title, ok := strings.CutPrefix(strings.TrimSpace(line), "title:"); ok {
			s.stack[0].node.Text = strings.Trim(markup.Text((&source.File{Text: title}).Span()), `"'`)
		}
	}
}

func (s *setter) include(name string) {
	if i := slices.IndexFunc(s.unread, func(f *source.File) bool { return f.Name == name }); i >= 0 {
		file := s.unread[i]
		s.unread = slices.Delete(s.unread, i, i+1)
		s.read(file.Span())
	}
}

func (s *setter) element(kind display.Kind, t *markup.Tag) {
	if kind == display.Formula && s.inRunningText() {
		return
	}
	s.closeImplied(kind, t.Span.Start)
	number := s.number(kind, t)
	n := s.open(kind, t.Name, t.Span.Start)
	n.Text, n.ID, n.Spaced = number, t.Attr("id"), s.scanner.TakeBlank()
	switch kind {
	case display.Steps:
		s.scanner.ReadSteps(true)
	case display.Reference:
		n.ID = strings.TrimPrefix(t.Attr("href"), "#")
	case display.Cell, display.HeadCell:
		n.Columns, n.Rows = beyondFirst(t.Attr("colspan")), beyondFirst(t.Attr("rowspan"))
	case display.Figure:
		if caption := t.Attr("caption"); caption != "" {
			s.enclosed(display.Caption, caption, t.Span)
		}
	}
}

func (s *setter) inRunningText() bool {
	return !slices.Contains([]display.Kind{display.Document, display.Clause, display.Note}, s.top().Kind)
}

func beyondFirst(count string) uint8 {
	n, _ := strconv.Atoi(count) // what is no number counts as one
	return uint8(min(max(n, 1)-1, math.MaxUint8))
}

// closeImplied ends the nodes that cannot hold one that starts, as a browser does.
func (s *setter) closeImplied(next display.Kind, at int32) {
	if next == display.Clause {
		s.closeTo(s.innermost(display.Clause)+1, at)
		return
	}
	for next.IsBlock() && len(s.stack) > s.floor && endedBy(s.top().Kind, next) {
		s.closeTo(len(s.stack)-1, at)
	}
}

func endedBy(open, next display.Kind) bool {
	switch open {
	case display.Paragraph, display.Heading, display.Subheading:
		return true
	case display.Item, display.Row:
		return next == open
	case display.Entry, display.Meaning:
		return next == display.Entry || next == display.Meaning
	case display.Cell, display.HeadCell:
		return next == display.Cell || next == display.HeadCell || next == display.Row
	}
	return !open.IsBlock()
}

func (s *setter) endTag(t *markup.Tag) {
	kind := kindOf(t.Name)
	for i := len(s.stack) - 1; i >= s.floor; i-- {
		f := s.stack[i]
		if f.tag == t.Name || kind == display.Clause && f.node.Kind == kind {
			s.closeTo(i, t.Span.End)
			return
		}
		if f.node.Kind == display.Clause || f.tag == "emu-alg" && kind != display.Clause {
			break
		}
	}
	if kind == display.Word {
		s.strayInStep(t)
	}
}

// numbering counts what is numbered throughout a document.
type numbering struct{ annexes, tables, figures int }

// number returns the number of a clause, a table or a figure that starts, as ecmarkup prints it.
func (s *setter) number(kind display.Kind, t *markup.Tag) string {
	holder := &s.stack[len(s.stack)-1]
	isOutermost := holder.node.Kind != display.Clause
	switch {
	case t.Name == "emu-table":
		s.numbers.tables++
		return "Table " + strconv.Itoa(s.numbers.tables)
	case t.Name == "emu-figure":
		s.numbers.figures++
		return "Figure " + strconv.Itoa(s.numbers.figures)
	case kind != display.Clause, t.Name == "emu-intro", !isOutermost && holder.node.Text == "":
		return ""
	case t.Name == "emu-annex" && isOutermost:
		s.numbers.annexes++
		return strings.ToUpper(markup.StepLabel(s.numbers.annexes, 1))
	}
	holder.count++
	if stated, err := strconv.Atoi(t.Attr("number")); err == nil && stated > 0 {
		holder.count = stated
	}
	if isOutermost {
		return strconv.Itoa(holder.count)
	}
	return holder.node.Text + "." + strconv.Itoa(holder.count)
}
