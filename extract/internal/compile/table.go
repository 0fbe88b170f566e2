package compile

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// tableRules are the phrases that look a value up in a table.
func tableRules() []rule {
	const (
		key  = "[ for < [ $title ] $atom:key | this TypedArray constructor > ]"
		cell = "< $noun | value|name|default | abstract operation >"
	)
	return []rule{
		means(atom, "the $title:column value specified|given in $ref:table "+key, (*compiler).lookUp),
		means(atom, "the "+cell+" [ named|given|specified|listed ] in the $title:column column of|in $ref:table "+key, (*compiler).lookUp),
		means(atom, "the $title:column [ value ] in $ref:table "+key, (*compiler).lookUp).unlikely(),
		means(atom, "the $title:column value of|in the [ current|same|matching ] row", (*compiler).lookUp),
		means(atom, "the "+cell+" [ named|given|specified|listed ] in|from the $title:column column of|in $row:row", (*compiler).lookUp),
		means(atom, "the $title:column column of $row:row", (*compiler).lookUp),
		means(atom, "a|the List < whose elements are the strings given in | of Strings from > the $title:column column of < $row:row | $ref:table >", func(c *compiler, n *node) ir.Expr {
			return c.described(n, listOf(str))
		}),
		groups("row", "the [ current|same|matching|corresponding ] row [ of|in $ref:table ] [ $rowTest ]"),
		groups("rowTest", "< whose $title column|value contains|is $atom | with $atom in its $title [ or $title ] column | in which $atom is in the $title column | whose ordinal index is $atom >"),
		gives(count, "the ordinal index of $row"),
		tests("< there is a|an $title value in the current row | the current row has a|an $title value >"),
		does("[ while $cond:while , repeat ] for each row of|in $ref:table [ , except the header row ] [ [ , ] $order ] [ , except the header row ] [ , do ]", (*compiler).eachRow),
		means(atom, "the $title:column of the entry in $ref:table with the $title $atom:key", (*compiler).lookUp),
		means(atom, "the < $noun | abstract operation > associated with $atom:key in the following table : $figure", (*compiler).lookUpHere),
		gives(unknown, "the [ numeric ] value < that $atom corresponds to in | according to > $ref"),
		gives(intrinsicType(""), "the intrinsic object associated with the constructor name $atom:string in $ref"),
		gives(unknown, "the < $noun | escape sequence | canonical property name|value > [ for|of $atom ] [ as given|specified ] in the $title column of"+
			" < the corresponding row | the row whose $title column contains $atom >").likely(),
		gives(count, "determined by $atom according to $ref"),
		isSo(nil, "[ $type | $entry ] listed in < [ the $title column of ] $ref [ or $ref ] | $code >"),
		groups("entry", "a [ canonical , unaliased ] [ binary ] [ Unicode ] property [ name|value | of strings ] [ or [ binary ] property [ value ] alias ] [ for the [ Unicode ] property $atom ]"),
	}
}

// lookUp compiles a value from a column of a table: any of its cells.
func (c *compiler) lookUp(n *node) ir.Expr {
	table, named := c.table, n
	if row := n.Get("row"); row != nil {
		named = row
		for _, key := range c.exprs(row) {
			c.emit(&ir.Perform{At: c.at(n), X: key})
		}
	}
	if ref := named.Get("table"); ref != nil {
		table = c.prog.Tables[ref.Token().Name()]
	}
	return c.cellOf(n, table, n.Get("column"))
}

// eachRow compiles a loop whose steps speak of "the current row".
func (c *compiler) eachRow(n *node) {
	outer := c.table
	c.table = c.prog.Tables[n.Get("table").Token().Name()]
	more := &ir.Primitive{Src: c.src(n), Name: "For each row", Result: boolean}
	c.emit(&ir.Repeat{At: c.at(n), Cond: c.join(more, c.expr(n.Get("while")), false), Body: c.takeSubsteps()})
	c.table = outer
}

func (c *compiler) cellOf(n *node, table *ir.Table, column *node) ir.Expr {
	if table == nil {
		return c.opaque(n)
	}
	heading := phrase.Words(column.Tokens)
	at := slices.IndexFunc(table.Columns, func(h string) bool { return strings.EqualFold(h, heading) })
	if at < 0 {
		at = slices.IndexFunc(table.Columns, func(h string) bool { return strings.HasPrefix(h, heading+" ") })
	}
	return c.anyCell(n, table.Rows, at)
}

func (c *compiler) lookUpHere(n *node) ir.Expr {
	figure := n.Parts[len(n.Parts)-1].Token()
	rows := markup.Cells(c.file.Span().Slice(figure.Start, figure.End))
	if len(rows) == 0 {
		return c.opaque(n)
	}
	return c.anyCell(n, rows, len(rows[0])-1)
}

// anyCell compiles the cells of a column. One that is not a plain value is unknown.
func (c *compiler) anyCell(n *node, rows [][]source.Span, column int) ir.Expr {
	if key := n.Get("key"); key != nil {
		row := &ir.Primitive{Src: c.src(key), Name: "a look-up in a table", Operands: []ir.Operand{{X: c.expr(key)}}}
		c.emit(&ir.Perform{At: c.at(n), X: row})
	}
	if column < 0 {
		c.markOpaque(n)
		return &ir.Opaque{Src: c.src(n)}
	}
	e := &ir.Either{Src: c.src(n)}
	for _, row := range rows {
		if column >= len(row) {
			continue
		}
		if tokens := markup.Tokens(nil, row[column]); len(tokens) > 0 {
			e.Options = append(e.Options, c.cell(n, tokens))
		}
	}
	return e
}

func (c *compiler) cell(n *node, tokens []markup.Token) ir.Expr {
	t := &tokens[0]
	switch literal := phrase.TypeOfLiteral(t); {
	case len(tokens) > 1:
	case literal != nil:
		return c.typed(n, literal)
	case t.Kind == markup.Member:
		return c.typed(n, &ir.Type{Kind: ir.FieldName, Name: t.Name()})
	case t.Kind == markup.Intrinsic:
		return c.typed(n, intrinsicType(t.Text))
	case c.prog.Operations[t.Text] != nil:
		return c.operation(n, t.Text)
	}
	return c.typed(n, unknown)
}

// resultTable compiles an operation that a table defines, with a row for each
// type of its first argument.
func (c *compiler) resultTable() {
	var rows [][]source.Span
	for _, t := range c.prog.Tables {
		if len(t.Rows) > 0 && c.fn.Source.Contains(t.Rows[0][0]) {
			rows = t.Rows
		}
	}
	for _, row := range rows {
		if len(row) < 2 || len(c.fn.Params) == 0 {
			continue
		}
		src := ir.Src{Span: row[0]}
		argument := &ir.Var{Src: src, Name: "_" + c.fn.Params[0].Name + "_"}
		c.step, c.depth = &ir.Step{Span: row[0]}, 0
		c.body.Steps = append(c.body.Steps, c.step)
		in := &ir.If{At: ir.At{Span: row[0], Step: c.step}}
		in.Cond = &ir.Is{Src: src, X: argument, Types: []*ir.Type{phrase.TypeStated(row[0], c.prog)}}
		in.Then = c.block(func() { c.steps(c.read(row[1])) })
		if c.open == nil {
			c.emit(in)
		} else {
			c.open.Else = ir.Block{in}
		}
		c.open = in
	}
}
