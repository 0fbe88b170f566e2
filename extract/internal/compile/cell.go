package compile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// This file reads the cells of tables as values.

// cells holds, for each row, the cells that count: usually one, and none if the row is short.
type cells [][]source.Span

func cellsAt(rows [][]source.Span, column int) cells {
	found := make(cells, len(rows))
	for i, row := range rows {
		if column < len(row) {
			found[i] = row[column : column+1 : column+1]
		}
	}
	return found
}

func mergedCells(a, b cells) cells {
	if a == nil {
		return b
	}
	for i := range min(len(a), len(b)) {
		a[i] = append(a[i], b[i]...)
	}
	return a
}

func enumsIn(column cells) cells {
	for i, row := range column {
		column[i] = slices.DeleteFunc(slices.Clone(row), func(s source.Span) bool { return !strings.HasPrefix(markup.Text(s), "~") })
	}
	return column
}

// column returns the cells under a heading in the tables that the steps speak of, or nil. No heading is the first one.
func (c *compiler) column(heading string) (found cells) {
	for _, t := range c.row.tables {
		at := slices.IndexFunc(t.Columns, func(h string) bool { return heading == "" || strings.EqualFold(h, heading) })
		if at < 0 {
			at = slices.IndexFunc(t.Columns, func(h string) bool { return strings.HasPrefix(h, heading+" ") })
		}
		if at < 0 {
			return nil
		}
		found = append(found, cellsAt(filledRows(t.Rows), at)...)
	}
	return found
}

var rowSpan = regexp.MustCompile(`rowspan="?(\d+)`)

// filledRows repeats each cell that spans several rows in all of them.
func filledRows(rows [][]source.Span) [][]source.Span {
	if !slices.ContainsFunc(rows, func(row []source.Span) bool { return len(row) != len(rows[0]) }) {
		return rows
	}
	filled := make([][]source.Span, len(rows))
	left := map[int]int{} // by column: how many more rows the cell above spans
	for i, row := range rows {
		for column := 0; len(row) > 0 || left[column] > 0; column++ {
			if left[column] > 0 {
				filled[i] = append(filled[i], filled[i-1][column])
				left[column]--
				continue
			}
			filled[i], left[column], row = append(filled[i], row[0]), rowsSpanned(row[0])-1, row[1:]
		}
		for column := range left {
			if column >= len(filled[i]) {
				delete(left, column)
			}
		}
	}
	return filled
}

func rowsSpanned(cell source.Span) int {
	before := cell.File.Text[:cell.Start]
	tag := before[max(strings.LastIndex(before, "<t"), 0):]
	if !strings.Contains(tag, "rowspan") {
		return 1
	}
	if m := rowSpan.FindStringSubmatch(tag); m != nil {
		if n, err := strconv.Atoi(m[1]); err == nil {
			return n
		}
	}
	return 1
}

// A rowKey asks for the rows in which one of the cells is a value.
type rowKey struct {
	value ir.Expr
	cells cells
}

// rowWith returns the position of the first row that has all the keys, or -1.
func (c *compiler) rowWith(n *node, keys []rowKey) ir.Expr {
	var steps, tests []ir.Expr
	for _, key := range keys {
		if key.cells == nil || key.value == nil {
			return c.unrunnable(n, "the table has no such column")
		}
		held := c.hidden(n, "value")
		steps = append(steps, c.op(n, ir.OpAssign, held, key.value))
		if tests == nil {
			tests = make([]ir.Expr, len(key.cells))
		}
		for i, row := range key.cells {
			test := &ir.Is{Src: held.Src, X: new(*held)}
			for _, cell := range row {
				test.Values = append(test.Values, c.cellValue(n, cell))
			}
			tests[i] = and(tests[i], test)
		}
	}
	return c.op(n, ir.OpDo, append(steps, c.op(n, ir.OpWhich, tests...))...)
}

func (c *compiler) cellValues(n *node, column cells) []ir.Expr {
	values := make([]ir.Expr, len(column))
	for i, row := range column {
		if len(row) > 0 {
			values[i] = c.cellValue(n, row[0])
		} else {
			values[i] = c.literal(n, undefined)
		}
	}
	return values
}

// cellAt returns the value of a column at a position, or *undefined* for -1.
func (c *compiler) cellAt(n *node, position ir.Expr, column cells) ir.Expr {
	if column == nil {
		return c.unrunnable(n, "the table has no such column")
	}
	return c.op(n, ir.OpChoose, append([]ir.Expr{c.plus(n, position, 1), c.literal(n, undefined)}, c.cellValues(n, column)...)...)
}

// anyCell is cellAt for a value whose type the analysis takes from the cells. One that is not a plain value is unknown.
func (c *compiler) anyCell(n *node, position ir.Expr, column cells) ir.Expr {
	if column == nil {
		c.markOpaque(n)
		return &ir.Opaque{Src: c.src(n)}
	}
	e := &ir.Either{Src: c.src(n), Meant: ir.Meant{Meaning: c.cellAt(n, position, column)}}
	for _, row := range column {
		if len(row) == 0 {
			continue
		}
		if tokens := markup.Tokens(nil, row[0]); len(tokens) > 0 {
			option := c.plainCell(n, tokens)
			if option == nil {
				option = c.typed(n, unknown, c.cellValue(n, row[0]))
			}
			e.Options = append(e.Options, option)
		}
	}
	return e
}

// plainCell compiles a cell that is one literal or name, and returns nil for any other.
func (c *compiler) plainCell(n *node, tokens []markup.Token) ir.Expr {
	switch t := &tokens[0]; {
	case len(tokens) > 1:
		return nil
	case c.prog.Operations[t.Text] != nil:
		return c.operation(n, t.Text)
	default:
		return c.constantAt(n, t)
	}
}

// cellValue returns the value that a run finds in a cell.
func (c *compiler) cellValue(n *node, cell source.Span) ir.Expr {
	tokens := markup.Tokens(nil, cell)
	if len(tokens) == 0 {
		return c.literal(n, undefined)
	}
	first := &tokens[0]
	if name := first.Name(); first.Kind == markup.Code && len(name) > 2 && (name[:2] == "U+" || name[:2] == "0x") {
		return c.numeral(n, "0x"+name[2:])
	}
	if plain := c.plainCell(n, tokens); plain != nil {
		return plain
	}
	switch {
	case first.Kind == markup.Word && (len(tokens) == 1 || tokens[1].Kind == markup.Intrinsic):
		return c.text(n, first.Text)
	case first.Kind == markup.Numeral && !slices.ContainsFunc(tokens, func(t markup.Token) bool { return t.Kind == markup.Alias }):
		if formula := c.parser.Prefix(expr, cell.File, tokens); formula != nil && len(formula.Tokens) == len(tokens) {
			file := c.file
			defer func() { c.file = file }()
			c.file = cell.File
			return c.expr(formula)
		}
	}
	return c.unrunnable(n, "a cell of the table is prose")
}
