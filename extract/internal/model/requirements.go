package model

import (
	"strings"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

var requiredResults = phrase.NewWording[struct{ Type markup.Passage }](
	"< It | $name | the|this|an|any|each [ $plain ] operation|implementation [ of $name ] > must [ always ] return $remainder:type",
	"The < result | return|returned value > must [ always ] be $remainder:type",
)

// readRequiredResult gives an operation that has neither steps nor a declared result
// the one that its clause requires: "It must return a String." If the clause
// speaks of other ways to end, it has none.
func (l *linker) readRequiredResult(fn *ir.Func, c *clause) {
	var results []markup.Passage
	hedged := false
	c.node.Walk(func(n *markup.Node) bool {
		if !n.Is(markup.Paragraph) && !n.Is(markup.Bullet) {
			return n.Is(markup.Bullets)
		}
		if !containsAny(strings.ToLower(n.Inner.Text()), "return", "result", "throw", "abrupt") {
			return false
		}
		for sentence := range n.Passage().Sentences() {
			if said, ok := requiredResults.Match(&l.parser, sentence); ok && !sentence.Contains("if", "when", "unless") {
				results = append(results, said.Type)
			} else {
				hedged = hedged || sentence.Contains("return", "returns", "throw", "throws", "abrupt")
			}
		}
		return false
	})
	if len(results) != 1 || hedged {
		return
	}
	if t := l.describedType(results[0]); t != nil && !hasUnknown(t) && (hasCompletion(t) || !results[0].Contains("throw")) {
		fn.Result, fn.ResultSpan = restingOn(ir.Described, t), results[0].Span()
	}
}
