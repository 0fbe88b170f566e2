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
	kind   *kind // the kind whose fields it lists, if any
}

func (l *linker) addTable(u *unit, n *markup.Node) {
	t := &table{node: n, clause: u.enclosing(n)}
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
	u.tables = append(u.tables, t)
	if u.prelude {
		return
	}
	for _, id := range append(oldIDs(n), t.ID) {
		if id != "" {
			l.prog.Tables[id] = extended(l.prog.Tables[id], t.Table)
		}
	}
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
func extended(earlier, t *ir.Table) *ir.Table {
	if earlier == nil || !slices.Equal(earlier.Columns, t.Columns) {
		return t
	}
	restated := map[string]bool{}
	for _, row := range t.Rows {
		restated[markup.Text(row[0])] = true
	}
	merged := *t
	merged.Rows = slices.DeleteFunc(slices.Clone(earlier.Rows), func(row []source.Span) bool { return restated[markup.Text(row[0])] })
	merged.Rows = append(merged.Rows, t.Rows...)
	return &merged
}

// column returns the index of the first column with one of the headings, or -1.
func (t *table) column(headings ...string) int {
	return slices.IndexFunc(t.Columns, func(c string) bool {
		return slices.ContainsFunc(headings, func(h string) bool { return strings.EqualFold(c, h) })
	})
}

// readMethodTable reads the signatures in a table of abstract or internal methods.
func (l *linker) readMethodTable(u *unit, t *table) {
	signatures := t.column("Signature")
	switch {
	case t.column("Method") == 0:
		name := t.node.Attr("of")
		if name == "" {
			_, name, _ = strings.Cut(t.Caption, "Methods of ")
		}
		for _, row := range t.Rows {
			if s := l.abstractSignature(markup.Flatten(row[0])); s.listed {
				addAbstract(u, s.newFunc(ir.ConcreteMethod, t.clause), l.kinds.named(singular(name)))
			}
		}
	case t.column("Internal Method") == 0 && signatures > 0:
		for _, row := range t.Rows {
			if len(row) <= signatures {
				continue
			}
			s := l.internalSignature(markup.Flatten(row[signatures]))
			s.name, s.span = markup.Text(row[0]), row[0]
			addAbstract(u, s.newFunc(ir.InternalMethod, t.clause), l.kinds.withMethod(strings.Trim(s.name, "[]")))
		}
	}
}

func addAbstract(u *unit, fn *ir.Func, owner *kind) {
	if owner != nil {
		fn.Owner, fn.Title = owner.Name, fn.Name+" of any "+owner.Name
	}
	u.add(fn)
}

// abstractSignature reads a header, or an old "Method(N, V)" with plain names.
func (l *linker) abstractSignature(f markup.Flat) signature {
	s := l.readSignature(f)
	name, list, ok := strings.Cut(f.Text, "(")
	if s.listed || !ok {
		return s
	}
	s.name, s.listed = strings.TrimSpace(name), true
	list, _, _ = strings.Cut(list, ")")
	required, optional, _ := strings.Cut(list, "[")
	for i, names := range []string{required, optional} {
		for _, name := range strings.FieldsFunc(names, func(r rune) bool { return strings.ContainsRune(" ,[]", r) }) {
			s.params = append(s.params, ir.Param{Name: name, Optional: i > 0, Span: s.span})
		}
	}
	return s
}

// internalSignature reads "(_key_, any) → Object | Null". Every internal method
// returns its result in a normal completion, or else throws.
func (l *linker) internalSignature(f markup.Flat) signature {
	end := closing(f.Text, 0)
	if !strings.HasPrefix(f.Text, "(") || end < 0 {
		return signature{params: anyArguments()}
	}
	var s signature
	for at := 1; at < end; {
		n := strings.IndexByte(f.Text[at:end]+",", ',')
		if word := f.Slice(at, at+n); strings.HasPrefix(word.Text, "_") {
			s.params = append(s.params, ir.Param{Name: strings.Trim(word.Text, "_"), Span: word.Source()})
		} else if word.Text != "" {
			name := "argument" + strconv.Itoa(len(s.params)+1)
			s.params = append(s.params, ir.Param{Name: name, Type: l.statedType(word.Source()), Span: word.Source()})
		}
		at += n + 1
	}
	if arrow := strings.Index(f.Text, "→"); arrow > 0 {
		s.resultSpan = f.From(arrow + len("→")).Source()
		normal := &ir.Type{Kind: ir.NormalCompletion}
		if value := l.statedType(s.resultSpan); value != nil {
			normal.Args = []*ir.Type{value}
		}
		s.result = &ir.Type{Kind: ir.Union, Args: []*ir.Type{normal, {Kind: ir.ThrowCompletion}}, Span: s.resultSpan}
	}
	return s
}
