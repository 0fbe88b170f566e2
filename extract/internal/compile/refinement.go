package compile

import (
	"slices"
	"strings"
	"sync"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// refinements says what the words of a noun ask of a value, beyond the type that they give.
var refinements = map[string]string{
	"array index":     "indexValue(subject) >= 0 && indexValue(subject) <= 0xFFFFFFFE",
	"integer index":   "indexValue(subject) >= 0",
	"month code":      `indexOf(subject, "M") == 0`,
	"odd":             "R(subject) % 2 == 1",
	"even":            "R(subject) % 2 == 0",
	"non-zero":        "R(subject) != 0",
	"nonzero":         "R(subject) != 0",
	"empty":           "length(subject) == 0",
	"non-empty":       "length(subject) > 0",
	"nonempty":        "length(subject) > 0",
	"ordinary object": "isOrdinary(subject)",
}

var refinementFormulas func() map[string]formula

func init() { // formulas refer to the compiler, which refers to these
	refinementFormulas = sync.OnceValue(func() map[string]formula {
		formulas := map[string]formula{}
		for words, text := range refinements {
			formulas[words] = mustRead(text, nil)
		}
		return formulas
	})
}

// isLoose reports whether words say more than the type that they give.
func isLoose(t *ir.Type) bool {
	return t != nil && (t.Loose || t.Kind == ir.Unknown || t.Kind == ir.Union && slices.ContainsFunc(t.Args, isLoose))
}

// refined gives a test its Meaning, if one of its options is more than its type or value says.
func (c *compiler) refined(e *ir.Is, options ...*node) ir.Expr {
	namesSymbol := slices.ContainsFunc(options, func(n *node) bool { return n.Type == nil && n.Is(markup.Nonterminal) })
	if !namesSymbol && !slices.ContainsFunc(e.Types, isLoose) {
		return e
	}
	for _, option := range options {
		isOf := func(t *ir.Type) ir.Expr { return &ir.Is{Src: e.Src, X: e.X, Types: []*ir.Type{t}} }
		isSymbol := func() ir.Expr { return c.op(option, ir.OpIsInstance, e.X, c.grammarSymbol(option, option.Token())) }
		var exact ir.Expr
		switch {
		case option.Type != nil:
			exact = and(isOf(option.Type), c.refinement(option, e.X))
		case c.traitOf(option) == isTest:
		case option.Is(markup.Nonterminal):
			exact = or(isSymbol(), isOf(nodeOf(option.Token().Name())))
		case option.Is(markup.Code) && namesSymbol:
			exact = isSymbol()
		case option.Expr != nil:
			exact = &ir.Is{Src: e.Src, X: e.X, Values: []ir.Expr{option.Expr}}
		}
		e.Meaning = or(e.Meaning, exact)
	}
	return e
}

// refinement returns the test of what a noun says beyond its type, or nil if it says no more.
func (c *compiler) refinement(noun *node, subject ir.Expr) ir.Expr {
	if !isLoose(noun.Type) {
		return nil
	}
	words := phrase.Words(noun.Tokens)
	if article, rest, _ := strings.Cut(words, " "); article == "a" || article == "an" {
		words = rest
	}
	adjective, _, _ := strings.Cut(words, " ")
	for _, key := range [...]string{words, adjective} {
		if f := refinementFormulas()[key]; f != nil {
			return c.apply(f, noun, subject)
		}
	}
	return c.unrunnable(noun, "there is no test for “"+words+"”")
}

// countIn returns the number of things within a Parse Node or a collection that a noun describes.
func (c *compiler) countIn(noun *node, whole ir.Expr) ir.Expr {
	if noun.Type.Kind == ir.Unknown { // "character"
		return c.op(noun, ir.OpLength, whole)
	}
	src, element := c.src(noun), c.hidden(noun, "element")
	fits := and(&ir.Is{Src: src, X: new(*element), Types: []*ir.Type{noun.Type}}, c.refinement(noun, new(*element)))
	var all ir.Expr = &ir.Each{Src: src, Range: ir.Range{Var: element, In: whole, Such: fits}, X: new(*element)}
	if i := slices.IndexFunc(noun.Tokens, func(t markup.Token) bool { return t.Kind == markup.Nonterminal }); i >= 0 {
		nodes := c.op(noun, ir.OpDescendants, whole, c.grammarSymbol(noun, &noun.Tokens[i]))
		all = &ir.Conditional{Src: src, Cond: &ir.Is{Src: src, X: whole, Types: []*ir.Type{parseNode}}, Then: nodes, Else: all}
	}
	return c.op(noun, ir.OpLength, all)
}
