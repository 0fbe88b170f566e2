package synth

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/engine/internal/syntax"
	"github.com/stepcheck/stepcheck/internal/ir"
)

// No production says that the body of a regular expression literal is a pattern, or which flags set its parameters.
const (
	patternLiteral = "RegularExpressionLiteral"
	patternGoal    = "Pattern"
	patternFlags   = "RegularExpressionFlags"
)

// patternModes has the parameters of a pattern for each flag that chooses them.
var patternModes = []struct {
	flag   string
	params []string
}{
	{"v", []string{"UnicodeMode", "UnicodeSetsMode", "NamedCaptureGroups"}},
	{"u", []string{"UnicodeMode", "NamedCaptureGroups"}},
	{"", []string{"NamedCaptureGroups"}},
	{"", nil},
}

// embedPatterns makes the literals derive patterns.
func (g *grammar) embedPatterns() {
	literal, flags := g.goal(patternLiteral), g.goal(patternFlags)
	if literal == nil || flags == nil || len(literal.alternatives) == 0 {
		return
	}
	terminal := func(text string) symbol { return symbol{Part: &ir.Part{Kind: ir.TerminalPart, Text: text}} }
	nonterminal := func(r *rule) symbol { return symbol{&ir.Part{Kind: ir.NonterminalPart}, r} }
	var alternatives []*alternative
	for _, mode := range patternModes {
		if pattern := g.goal(patternGoal, mode.params...); pattern != nil {
			symbols := []symbol{terminal("/"), nonterminal(pattern), terminal("/"), nonterminal(flags), terminal(mode.flag)}
			alternatives = append(alternatives, &alternative{rule: literal, form: literal.alternatives[0].form, symbols: symbols})
		}
	}
	if len(alternatives) > 0 {
		literal.alternatives = alternatives
	}
}

// patternIn parses the body of a literal, which starts one code point into it. It returns nil if that is no pattern.
func (g *grammar) patternIn(literal *syntax.Node) *syntax.Node {
	text := literal.Text()
	end := len(text) - 1
	for end > 0 && text[end] != '/' {
		end--
	}
	if end < 1 || g.ByName[patternGoal] == nil {
		return nil
	}
	for _, mode := range patternModes {
		if !strings.Contains(string(text[end:]), mode.flag) {
			continue
		}
		body := &syntax.Source{Text: slices.Clip(text[1:end])}
		if root, err := g.parser.Parse(body, patternGoal, g.parser.Params(mode.params...), nil); err == nil {
			return root
		}
	}
	return nil
}
