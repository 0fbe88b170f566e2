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
		key  = "[ for < [ $title:keyColumn ] $atom:key | this TypedArray constructor #ofTemplate > ]"
		cell = "< $noun | value|name|default | abstract operation | specification type > [ named|given|specified|listed ]"
		what = "a [ canonical , unaliased ] [ binary ] [ Unicode ] property [ name|value | of strings ] [ or [ binary ] property [ value ]" +
			" alias ]"
	)
	lookUp := (*compiler).lookUp
	return []rule{
		means(atom, "the $title:column value specified|given in $ref:table "+key, lookUp),
		means(atom, "the "+cell+" in the $title:column column of|in $ref:table "+key, lookUp),
		means(atom, "the "+cell+" in the $title:column column of $ref:table < corresponding to | for | in > $row", lookUp),
		means(atom, "the $title:column [ value ] in $ref:table "+key, lookUp).unlikely(),
		means(atom, "the [ corresponding ] $title:column value of|in the [ current|same|matching ] row", lookUp),
		means(atom, "the "+cell+" in|from the $title:column column of|in $row", lookUp),
		means(atom, "the $title:column column of $row", lookUp),
		means(atom, "the $title:column of the entry in $ref:table with the $name:keyColumn $atom:key", lookUp),
		means(atom, "the < $noun | escape sequence | canonical property name > for|of $atom:key/any as given|specified in the $title:column"+
			" column"+
			" of the corresponding row", (*compiler).lookUpListed).likely(),
		means(atom, "the $noun in the $title:column column of the row whose $title:keyColumn column contains $atom:key/any",
			(*compiler).lookUpListed).likely(),
		means(atom, "a|the List < whose elements are the strings given in | of Strings from | containing all values in > the $title:column"+
			" [ and $title:column ] column|columns of < $row | $alias | $ref:table [ , except the header row ] >", (*compiler).columnValues),
		means(atom, "a List whose elements are the values in the $title:column column of $ref:table corresponding to the elements of"+
			" $alias:key/any",
			(*compiler).correspondingValues),
		groupsAs[rowParts]("row", "the [ current|same|matching|corresponding ] row [ of|in $ref:table ] [ $rowTest ]"),
		groupsAs[rowTestParts]("rowTest", "< whose $title column|value contains|is $atom | with $atom in its $title [ or $title ] column |"+
			" in which $atom is in the $title column | where the value in the $title column is $atom [ and $rowTest ] |"+
			" [ with ] a value < in the $title column matching $atom | matching $atom in the $title column > [ and $rowTest ] |"+
			" the value in the $title column is $atom | whose ordinal index is $atom >"),
		means(atom, "$row:row/any", func(c *compiler, n *node, p lookUpParts) ir.Expr { // for a run, a row is its position
			e := c.primitive(n, unknown)
			return ir.Mean(e, c.findRow(n, p))
		}).unlikely(),
		means(atom, "the [ "+cell+" in|from the ] $title:column column of $alias:key/any", func(c *compiler, n *node, p lookUpParts) ir.Expr {
			e := c.primitive(n, unknown)
			return ir.Mean(e, c.cellAt(n, p.Key.Expr, c.column(heading(p.Column[0]))))
		}),
		means(atom, "the ordinal index of $row", func(c *compiler, n *node, p lookUpParts) ir.Expr {
			e := c.primitive(n, count)
			return ir.Mean(e, c.findRow(n, p))
		}),
		means(test, "< there is a|an $title:column value in the current row | the current row has a|an $title:column value >",
			(*compiler).hasCell),
		does("[ while $cond , repeat ] for each row of|in $ref [ , except the header row ] [ [ , ] $order ] [ , except the header row ] [ , do ]",
			(*compiler).eachRow),
		means(atom, "the < $noun | abstract operation > associated with $series in the following table : $figure", (*compiler).lookUpHere),
		means(atom, "the value that $atom corresponds to in $ref", (*compiler).resultByType),
		means(atom, "the numeric value according to $ref", func(c *compiler, n *node, p byTextParts) ir.Expr {
			return c.typed(n, unknown, c.secondColumn(n, p.Ref, c.op(n, ir.OpSourceText, c.thisNode(n))))
		}),
		means(atom, "determined by $atom according to $ref", func(c *compiler, n *node, p byTextParts) ir.Expr { // an escape sequence
			e := c.primitive(n, count)
			return ir.Mean(e, c.secondColumn(n, p.Ref, c.op(n, ir.OpConcat, c.text(n, `\`), c.op(n, ir.OpSourceText, p.Atom.Expr))))
		}),
		gives(intrinsicType(""), "the intrinsic object associated with the constructor name $atom:string in $ref",
			`intrinsic(concat("%", string, "%"))`),
		means("option", "[ $type | a code point | "+what+" ] listed in [ the $title:column column of ] $ref:table [ or $ref:table ]",
			(*compiler).isListed).with(isTest).likely(),
		means("option", "[ present | a value | one of the values ] in the $title:column column of $ref:table", (*compiler).isListed).with(isTest),
		means("option", what+" for the < [ Unicode ] property [ or property alias given by ] $atom | $word [ $gloss ] property > listed in $code",
			(*compiler).isPropertyValue).with(isTest),
		means(atom, "the canonical property value of $atom:x as given in the $title column of the corresponding row",
			(*compiler).canonicalPropertyValue),
	}
}

// A row is the one of a table that the steps last spoke of.
type row struct {
	tables []*ir.Table // the rows of all of them count, one after another
	index  *ir.Var     // holds its position, or -1
	isEach bool        // a loop goes through all of them
	key    string      // the heading of the column in which it was sought
}

type lookUpParts struct {
	Column                     []*node
	Table, Row, Key, KeyColumn *node
	OfTemplate                 bool
}

type rowParts struct{ Table, RowTest *node }

type rowTestParts struct {
	Title         []*node
	Atom, RowTest *node
}

type byTextParts struct{ Atom, Ref *node }

// useTables makes some tables those whose rows the steps speak of.
func (c *compiler) useTables(n *node, refs ...*node) {
	var tables []*ir.Table
	for _, ref := range refs {
		if t := c.prog.Tables[ref.Token().Name()]; t != nil {
			tables = append(tables, t)
		}
	}
	if c.row.index == nil || !slices.Equal(tables, c.row.tables) {
		c.row = row{tables: tables, index: c.hidden(n, "row")}
	}
}

// findRow returns the position of the row that a phrase speaks of, whose keys have been compiled. A run remembers it.
func (c *compiler) findRow(n *node, p lookUpParts) ir.Expr {
	var tests *node
	if p.Row != nil {
		parts := partsOf[rowParts](c, p.Row)
		if tests = parts.RowTest; parts.Table != nil {
			p.Table = parts.Table
		}
	}
	if p.Table != nil {
		c.useTables(n, p.Table)
	}
	if c.row.tables == nil {
		return c.unrunnable(n, "there is no such table")
	}
	var keys []rowKey
	switch {
	case p.Key != nil:
		keys = append(keys, rowKey{p.Key.Expr, c.column(heading(p.KeyColumn))})
	case p.OfTemplate:
		keys = append(keys, rowKey{c.op(n, ir.OpPlaceholder), c.column("")})
	}
	for tests != nil {
		test := partsOf[rowTestParts](c, tests)
		if test.Title == nil {
			return c.op(n, ir.OpAssign, new(*c.row.index), test.Atom.Expr)
		}
		key := rowKey{value: test.Atom.Expr}
		for _, title := range test.Title {
			key.cells = mergedCells(key.cells, c.column(heading(title)))
		}
		keys, tests = append(keys, key), test.RowTest
	}
	if keys == nil {
		return new(*c.row.index)
	}
	return c.op(n, ir.OpAssign, new(*c.row.index), c.rowWith(n, keys))
}

func heading(title *node) string {
	if title == nil {
		return ""
	}
	return phrase.Words(title.Tokens)
}

// lookUp compiles a value from a column of a table. To the analysis, it is any of the cells.
func (c *compiler) lookUp(n *node, p lookUpParts) ir.Expr {
	for _, key := range c.exprs(p.Row) {
		c.perform(n, key)
	}
	c.useKey(n, p.Key)
	position := c.findRow(n, p)
	e := c.anyCell(n, position, c.column(heading(p.Column[0])))
	namesItsRows := p.Table != nil && p.Row == nil || p.Row != nil && partsOf[rowParts](c, p.Row).Table != nil
	if either, ok := e.(*ir.Either); ok && !namesItsRows && !c.row.isEach {
		c.forgetNames(n, either)
	}
	return e
}

// forgetNames keeps the analysis from holding every String or enum of a column against
// a value, when earlier steps may have ruled some of the rows out.
func (c *compiler) forgetNames(n *node, e *ir.Either) {
	for i, option := range e.Options {
		if v, ok := option.(*ir.Value); ok && (v.Type.Kind == ir.StringLiteral || v.Type.Kind == ir.Enum) {
			e.Options[i] = c.typed(n, unknown, option)
		}
	}
}

func (c *compiler) useKey(n, key *node) {
	if key != nil {
		use := &ir.Primitive{Src: c.src(key), Name: "a look-up in a table", Operands: []ir.Operand{{X: c.expr(key)}}}
		c.perform(n, ir.Mean(use, c.op(n, ir.OpDo)))
	}
}

// lookUpListed compiles a value from the table in which a step has found that the key is listed.
func (c *compiler) lookUpListed(n *node, p lookUpParts) ir.Expr {
	e, key := c.primitive(n, unknown), c.row.key
	if p.KeyColumn != nil {
		key = heading(p.KeyColumn)
	}
	return ir.Mean(e, c.cellAt(n, c.rowWith(n, []rowKey{{p.Key.Expr, c.column(key)}}), c.column(heading(p.Column[0]))))
}

func (c *compiler) columnValues(n *node, p lookUpParts) ir.Expr {
	e := c.primitive(n, listOf(str))
	if p.Table == nil {
		return ir.Mean(e, c.unrunnable(n, "it takes several values from one cell"))
	}
	c.useTables(n, p.Table)
	all := &ir.List{Src: c.src(n)}
	for _, title := range p.Column {
		all.Elements = append(all.Elements, c.cellValues(n, c.column(heading(title)))...)
	}
	return ir.Mean(e, all)
}

// correspondingValues compiles the values of a column for some enums, each of which some other cell of its row is.
func (c *compiler) correspondingValues(n *node, p lookUpParts) ir.Expr {
	e, each := c.primitive(n, list), c.hidden(n, "element")
	c.useTables(n, p.Table)
	key := rowKey{value: new(*each)}
	for _, t := range c.row.tables {
		for _, title := range t.Columns {
			key.cells = mergedCells(key.cells, enumsIn(c.column(title)))
		}
	}
	cell := c.cellAt(n, c.rowWith(n, []rowKey{key}), c.column(heading(p.Column[0])))
	return ir.Mean(e, &ir.Each{Src: c.src(n), Range: ir.Range{Var: each, In: p.Key.Expr}, X: cell})
}

func (c *compiler) hasCell(n *node, p lookUpParts) ir.Expr {
	cell := c.cellAt(n, c.findRow(n, p), c.column(heading(p.Column[0])))
	return c.condition(n, wordsOf(n), not(&ir.Is{Src: c.src(n), X: cell, Types: []*ir.Type{undefined}}))
}

// eachRow compiles a loop whose steps speak of "the current row".
func (c *compiler) eachRow(n *node, p struct{ Cond, Ref, Order *node }) {
	outer := c.row
	c.row = row{}
	c.useTables(n, p.Ref)
	c.row.isEach = true
	more := c.counting(n, c.row.index, c.integer(n, len(c.column(""))))
	if c.row.tables == nil || p.Order != nil && partsOf[orderParts](c, p.Order).Reverse {
		more = c.unrunnable(n, "it does not go down a known table")
	}
	c.emit(&ir.Repeat{At: c.at(n), Cond: and(c.condition(n, "For each row", more), c.expr(p.Cond)), Body: c.takeSubsteps()})
	c.row = outer
}

// lookUpHere compiles a value from the last column of a table within the step. The keys are in the columns before it.
func (c *compiler) lookUpHere(n *node, p struct{ Series, Figure *node }) ir.Expr {
	figure := p.Figure.Token()
	rows := filledRows(markup.Cells(c.file.Span().Slice(figure.Start, figure.End)))
	if len(rows) == 0 {
		return c.opaque(n)
	}
	var keys []rowKey
	for i, key := range c.items(p.Series) {
		c.useKey(n, key)
		keys = append(keys, rowKey{key.Expr, cellsAt(rows, i)})
	}
	return c.anyCell(n, c.rowWith(n, keys), cellsAt(rows, len(rows[0])-1))
}

// secondColumn returns what a table gives, in its second column, for a key in its first.
func (c *compiler) secondColumn(n, ref *node, key ir.Expr) ir.Expr {
	t := c.prog.Tables[ref.Token().Name()]
	if t == nil {
		return c.unrunnable(n, "there is no such table")
	}
	return c.cellAt(n, c.rowWith(n, []rowKey{{key, cellsAt(t.Rows, 0)}}), cellsAt(t.Rows, 1))
}

func (c *compiler) isListed(n *node, p struct{ Column, Table []*node }) ir.Expr {
	subject := c.subject()
	c.useTables(n, p.Table...)
	if c.row.key = ""; p.Column != nil {
		c.row.key = heading(p.Column[0])
	}
	position := c.op(n, ir.OpAssign, new(*c.row.index), c.rowWith(n, []rowKey{{subject, c.column(c.row.key)}}))
	return c.condition(n, wordsOf(n), c.compare(n, position, ir.GreaterOrEqual, c.integer(n, 0)), ir.Operand{X: subject})
}

func (c *compiler) isPropertyValue(n *node, p struct{ Atom, Word *node }) ir.Expr {
	operands := []ir.Operand{{X: c.subject()}}
	if p.Atom != nil {
		c.property = c.expr(p.Atom)
		operands = append(operands, ir.Operand{X: c.property})
	} else {
		c.property = c.text(n, p.Word.Token().Text)
	}
	if strings.HasPrefix(c.step.Span.Text(), "Assert") { // its callers may ask in order to find out; see canonicalPropertyValue
		return c.condition(n, wordsOf(n), c.unrunnable(n, "it asserts what another standard lists"), operands...)
	}
	canonical := c.op(n, ir.OpUnicodeValue, c.property, operands[0].X)
	return c.condition(n, wordsOf(n), not(&ir.Is{Src: c.src(n), X: canonical, Types: []*ir.Type{undefined}}), operands...)
}

func (c *compiler) canonicalPropertyValue(n *node, p onePart) ir.Expr {
	e := c.primitive(n, unknown)
	if c.property == nil {
		return ir.Mean(e, c.unrunnable(n, noAntecedent))
	}
	// A run may ask about a name that is no value of the property, and then gets it back.
	canonical := c.op(n, ir.OpUnicodeValue, c.property, p.X.Expr)
	unlisted := &ir.Is{Src: c.src(n), X: canonical, Types: []*ir.Type{undefined}}
	return ir.Mean(e, &ir.Conditional{Src: c.src(n), Cond: unlisted, Then: p.X.Expr, Else: c.op(n, ir.OpCodePoints, canonical)})
}

// resultTable compiles an operation that a table defines, with a row for each type of its first argument.
func (c *compiler) resultTable() {
	for _, t := range c.prog.Tables {
		if len(t.Rows) > 0 && c.fn.Source.Contains(t.Rows[0][0]) && len(c.fn.Params) > 0 {
			c.casesByType(t.Rows, &ir.Var{Name: "_" + c.fn.Params[0].Name + "_"})
			return
		}
	}
}

// casesByType compiles the steps of each row, for when an alias has the type in its first cell.
func (c *compiler) casesByType(rows [][]source.Span, alias *ir.Var) {
	for _, row := range rows {
		if len(row) < 2 {
			continue
		}
		argument := &ir.Var{Src: ir.Src{Span: row[0]}, Name: alias.Name, Slot: alias.Slot}
		c.step, c.depth = &ir.Step{Span: row[0]}, 0
		c.body.Steps = append(c.body.Steps, c.step)
		in := &ir.If{At: ir.At{Span: row[0], Step: c.step}}
		in.Cond = &ir.Is{Src: argument.Src, X: argument, Types: []*ir.Type{phrase.TypeStated(row[0], c.prog)}}
		in.Then = c.block(func() { c.steps(c.read(row[1])) })
		if c.open == nil {
			c.emit(in)
		} else {
			c.open.Else = ir.Block{in}
		}
		c.open = in
	}
}

// resultByType compiles the result that such a table gives. Its steps count as this one.
func (c *compiler) resultByType(n *node, p byTextParts) ir.Expr {
	e, t := c.primitive(n, unknown), c.prog.Tables[p.Ref.Token().Name()]
	alias, ok := p.Atom.Expr.(*ir.Var)
	if !ok || t == nil || c.withinTable {
		return ir.Mean(e, c.unrunnable(n, "there is no such table"))
	}
	step, steps, depth, file := c.step, len(c.body.Steps), c.depth, c.file
	c.withinTable = true
	body := c.block(func() { c.casesByType(t.Rows, alias) })
	c.step, c.body.Steps, c.depth, c.file, c.withinTable = step, c.body.Steps[:steps], depth, file, false
	return ir.Mean(e, &ir.Apply{Src: c.src(n), Callee: &ir.Closure{Src: c.src(n), SeesAll: true, Body: body}})
}
