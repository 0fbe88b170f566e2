package phrase

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// spelledOut gives all that the compiler can see of a phrase.
func spelledOut(n *Node) string {
	if n == nil {
		return "mark"
	}
	text := fmt.Sprint(n.Rule, n.Tokens)
	if n.Type != nil {
		text += fmt.Sprint(n.Type, n.Type.Fields)
	}
	for _, part := range n.Parts {
		text += fmt.Sprintf("(%p %s)", part.Label, spelledOut(part.Node))
	}
	return text
}

func TestEarlierSentencesChangeNoReading(t *testing.T) {
	grammar := NewGrammar(slices.Concat(sampleRules, []Rule{
		{Category: "item", Pattern: "$type"},
		{Category: "item", Pattern: "$operation"},
		{Category: "item", Pattern: "$callee ( $sum )"},
	}), "item")
	plain, withTally := &ir.Program{}, &ir.Program{Operations: map[string]*ir.Func{"Tally": {}}}
	withTally.Types = map[string]*ir.Type{"TallyMark": {Kind: ir.String}}
	var practised Parser
	for _, prog := range []*ir.Program{plain, withTally} {
		memo := new(Memo)
		for _, text := range []string{
			"_a_ minus twice _b_ over ~c~", "_long_ minus twice _x_ over ~d~",
			"_a_ plus some things", "_b_ plus some things",
			"Count(_a_)", "Count (_a_)", "Tally",
			"CountUp(_a_)", "CountDown(_a_)", "a List of CountUp(_a_)", "a List of TallyMarks(_a_)",
			"a List of |A| plus _a_", "a List of |B| plus _a_",
			"an Object that has a [[A]] internal slot", "an Object that has a [[Other]] internal slot",
		} {
			file := &source.File{Text: text}
			tokens := markup.Tokens(nil, file.Span())
			var fresh Parser
			fresh.Reset(grammar, prog, nil)
			practised.Reset(grammar, prog, memo)
			if got, want := spelledOut(practised.Parse("sum", file, tokens)), spelledOut(fresh.Parse("sum", file, tokens)); got != want {
				t.Errorf("%s:\ngot  %s\nwant %s", text, got, want)
			}
		}
	}
	got := 0
	for i := range practised.memo.readings {
		if practised.memo.readings[i].Load() != nil {
			got++
		}
	}
	if want := 10; got != want {
		t.Errorf("%d skeletons are remembered, want %d", got, want)
	}
}
