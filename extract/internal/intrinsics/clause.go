package intrinsics

import (
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/source"
)

// A clause is the heading and the prose of a clause, without its subclauses.
type clause struct {
	tree       *markup.Tree
	node       *markup.Node
	heading    source.Span
	title      string
	statements []statement
	// For one member of a family, the words have its name in place of the alias.
	family *family
	member string
}

// A statement is a sentence of a paragraph, or of an item of a list.
type statement struct {
	text string
	node *markup.Node
}

func newClause(tree *markup.Tree, n *markup.Node) *clause {
	heading := n.Child(markup.Heading)
	if heading == nil {
		return nil
	}
	c := &clause{tree: tree, node: n, heading: heading.Inner, title: heading.Text()}
	n.Walk(func(block *markup.Node) bool {
		if block.Is(markup.Paragraph) || block.Is(markup.Bullet) {
			for text := range strings.SplitSeq(block.Text(), ". ") {
				c.statements = append(c.statements, statement{strings.TrimSuffix(text, "."), block})
			}
		}
		return block.Is(markup.Bullets)
	})
	return c
}

// says reports whether a statement has a match of a pattern.
func (c *clause) says(words func() *regexp.Regexp) bool {
	return slices.ContainsFunc(c.statements, func(s statement) bool { return words().MatchString(s.text) })
}

// within reports whether the title of an enclosing clause ends in some words.
func (c *clause) within(ending string) bool {
	for up := c.node.Parent; up.Is(markup.Clause); up = up.Parent {
		if strings.HasSuffix(up.Child(markup.Heading).Text(), ending) {
			return true
		}
	}
	return false
}

// cells returns the text of a table, row by row, the headings first.
func cells(table *markup.Node) [][]string {
	var rows [][]string
	for row := range table.Children(markup.Row) {
		var texts []string
		for cell := range row.Children(markup.Cell) {
			texts = append(texts, cell.Text())
		}
		if len(texts) > 0 {
			rows = append(rows, texts)
		}
	}
	return rows
}
