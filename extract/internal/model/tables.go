package model

import (
	"slices"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A table pairs the element of a table with its IR.
type table struct {
	*ir.Table
	node   *markup.Node
	clause *clause
	kind   *kind    // the kind whose fields it lists, if any
	struck []string // the first cells of the rows that it deletes
}

func (l *linker) addTable(u *unit, t *table) {
	n := t.node
	t.Table = &ir.Table{ID: n.Attr("id"), Caption: n.Child(markup.Caption).Text(), Clause: t.clause.public()}
	if caption := n.Attr("caption"); caption != "" {
		t.Caption = markup.Text((&source.File{Text: caption}).Span())
	}
	var carried []spanningCell
	for row := range n.Children(markup.Row) {
		if t.Columns == nil {
			for cell := range row.Children(markup.Cell) {
				t.Columns = append(t.Columns, cell.Text())
			}
		} else if row.IsHeading() {
			continue
		} else if cells := rowCells(row, &carried); cells != nil {
			t.Rows = append(t.Rows, cells)
		}
	}
	t.struck = struckRows(n, t.Rows)
	if u.prelude {
		return
	}
	for _, id := range append(oldIDs(n), t.ID) {
		if id != "" {
			l.prog.Tables[id] = extended(l.prog.Tables[id], t.Table, t.struck)
		}
	}
}

// struckRows returns what a table deletes from its first column, and does not restate.
func struckRows(n *markup.Node, kept [][]source.Span) []string {
	struck, restated := markup.StruckRows(n.Inner), map[string]bool{}
	for i := 0; struck != nil && i < len(kept); i++ {
		restated[markup.Text(kept[i][0])] = true
	}
	return slices.DeleteFunc(struck, func(first string) bool { return restated[first] })
}

// A spanningCell is a cell that has yet to appear in more rows.
type spanningCell struct {
	column, rows int
	content      source.Span
}

// rowCells returns the cells of a row, with those that reach into it from
// above. It returns nil for a row that is deleted or elided.
func rowCells(row *markup.Node, carried *[]spanningCell) []source.Span {
	var cells []source.Span
	carry := func() {
		for i := range *carried {
			if c := &(*carried)[i]; c.rows > 0 && c.column == len(cells) {
				cells = append(cells, c.content)
				c.rows--
			}
		}
	}
	blank := true
	for cell := range row.Children(markup.Cell) {
		carry()
		content := trimmed(cell.Inner)
		if rows := smallNumber(cell.Attr("rowspan")); rows > 1 {
			*carried = append(*carried, spanningCell{len(cells), rows - 1, content})
			slices.SortStableFunc(*carried, func(a, b spanningCell) int { return a.column - b.column })
		}
		cells = append(cells, content)
		blank = blank && strings.Trim(markup.Text(content), ".…") == ""
	}
	carry()
	*carried = slices.DeleteFunc(*carried, func(c spanningCell) bool { return c.rows == 0 })
	if blank {
		return nil
	}
	return cells
}

func smallNumber(text string) int {
	n, _ := strconv.Atoi(text)
	return n
}

// extended adds to a table the rows of the one that it overrides which it does
// not restate, since a proposal shows only the rows that matter to it.
func extended(earlier, t *ir.Table, struck []string) *ir.Table {
	if earlier == nil || !slices.Equal(earlier.Columns, t.Columns) {
		return t
	}
	restated := map[string]bool{}
	for _, first := range struck {
		restated[first] = true
	}
	for _, row := range t.Rows {
		restated[markup.Text(row[0])] = true
	}
	merged := *t
	merged.Rows = slices.DeleteFunc(slices.Clone(earlier.Rows), func(row []source.Span) bool { return restated[markup.Text(row[0])] })
	merged.Rows = append(merged.Rows, t.Rows...)
	return &merged
}

// listsMembers reports whether every row starts with a [[Name]].
func (t *table) listsMembers() bool {
	return len(t.Rows) > 0 && !slices.ContainsFunc(t.Rows,
		func(row []source.Span) bool { return !strings.HasPrefix(markup.Text(row[0]), "[[") })
}

// isAt reports whether the table has an id, or is in the clause that has.
func (t *table) isAt(id string) bool { return t.ID == id || t.clause != nil && t.clause.ID == id }

// startTag returns where a table is cited.
func (t *table) startTag() source.Span {
	return t.node.Outer().To(source.Span{End: t.node.Inner.Start})
}

// column returns the index of the first column with one of the headings, or -1.
func (t *table) column(headings ...string) int {
	return slices.IndexFunc(t.Columns, func(c string) bool {
		return slices.ContainsFunc(headings, func(h string) bool { return strings.EqualFold(c, h) })
	})
}
