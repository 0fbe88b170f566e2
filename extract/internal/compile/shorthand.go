package compile

import (
	"slices"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// An expansion is the use of a shorthand whose steps are being compiled.
type expansion struct {
	shorthand *ir.Func
	args      []*node
	use       source.Span
	outer     *expansion
}

// maxExpansions bounds the use of shorthands by shorthands.
const maxExpansions = 3

// private returns the name of the slot of one of the shorthand's own aliases.
func (e *expansion) private(alias string) string { return alias + " of " + e.shorthand.Name }

func (e *expansion) depth() int {
	if e == nil {
		return 0
	}
	return 1 + e.outer.depth()
}

// alias compiles the use of an alias, which within a shorthand may stand for an argument.
func (c *compiler) alias(token []markup.Token) ir.Expr {
	e := c.expansion
	if e == nil {
		return c.variableAt(token)
	}
	i := slices.IndexFunc(e.shorthand.Params, func(p ir.Param) bool { return p.Name == token[0].Name() })
	if i < 0 {
		return c.variableAt(token)
	}
	file := c.file
	c.expansion, c.file = e.outer, e.use.File
	defer func() { c.expansion, c.file = e, file }()
	return c.expr(e.args[i])
}

// expand compiles the steps of a shorthand in place of a call, and reports
// whether the call was a use of one.
func (c *compiler) expand(call *node) bool {
	shorthand := c.prog.Operations[call.Token().Text]
	if shorthand == nil || shorthand.Kind != ir.Shorthand || c.expansion.depth() >= maxExpansions {
		return false
	}
	args := c.items(partsOf[callParts](c, call).Arguments)
	if len(args) != len(shorthand.Params) {
		return false
	}
	file := c.file
	c.expansion = &expansion{shorthand, args, c.span(call.Tokens), c.expansion}
	c.steps(c.read(shorthand.Source))
	c.expansion, c.file, c.open = c.expansion.outer, file, nil
	return true
}
