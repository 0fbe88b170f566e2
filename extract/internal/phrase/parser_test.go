package phrase

import (
	"strings"
	"testing"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

var sampleRules = []Rule{
	{Category: "sum", Pattern: "$item"},
	{Category: "sum", Pattern: "$sum < plus | minus #negative > $item"},
	{Category: "item", Pattern: "$token"},
	{Category: "item", Pattern: "$item squared"},
	{Category: "item", Pattern: "[ the ] half|third of $item"},
	{Category: "item", Pattern: "twice $sum"},
	{Category: "item", Pattern: "'[' $sum ']'"},
	{Category: "item", Pattern: "twice $sum:x/first over $item:second"},
	{Category: "item", Pattern: "the half of $item:rival", Cost: 1},
}

// shape puts each phrase in parentheses, with its parts in place of their tokens.
func shape(n *Node) string {
	switch n.Rule {
	case Terminal:
		return Words(n.Tokens)
	case Opaque:
		return "?" + Words(n.Tokens) + "?"
	}
	var parts []string
	for _, p := range n.Parts {
		if p.Node == nil {
			parts = append(parts, "#"+p.Label.Name)
		} else {
			parts = append(parts, p.Label.Role+shape(p.Node))
		}
	}
	return "(" + strings.Join(parts, " ") + ")"
}

func TestParse(t *testing.T) {
	grammar := NewGrammar(sampleRules, "item")
	for text, want := range map[string]string{
		"_a_ plus _b_ minus _c_":         "((a b) c #negative)",
		"The half of _a_":                "(a)",
		"third of _a_ squared plus _b_":  "(((a)) b)",
		"twice _a_ plus _b_":             "((a b))",
		"twice _a_ over _b_":             "(firsta secondb)",
		"[twice _a_] plus _b_":           "(((a)) b)",
		"_a_ plus [half of some things]": "(a ((?some things?)))",
		"_a_ ] plus":                     "?a ] plus?",
	} {
		file := &source.File{Text: text}
		var p Parser
		p.Reset(grammar, &ir.Program{}, nil)
		if got := shape(p.Parse("sum", file, markup.Tokens(nil, file.Span()))); got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}

func TestFaultyRulesAreRefused(t *testing.T) {
	for name, rule := range map[string]Rule{
		"an unknown category":     {Category: "item", Pattern: "a $nothing"},
		"an open group":           {Category: "item", Pattern: "a [ b"},
		"a repeat":                {Category: "item", Pattern: "twice $sum"},
		"indirect left recursion": {Category: "item", Pattern: "$sum doubled"},
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("it was accepted")
				}
			}()
			NewGrammar(append([]Rule{rule}, sampleRules...))
		})
	}
}
