package typeset

import (
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/display"
)

// setGrammar arranges the words of an emu-grammar in lines, and tells its symbols from the rest.
func setGrammar(grammar *display.Node) {
	words := grammar.Children
	grammar.Children = nil
	for len(words) > 0 {
		end := 1
		for end < len(words) && !onNewLine(words[end-1], words[end]) {
			end++
		}
		line := &display.Node{Kind: display.Alternative, Spaced: len(grammar.Children) > 0, Span: words[0].Span.Union(words[end-1].Span)}
		line.Children = symbols(words[:end])
		if slices.ContainsFunc(line.Children, isColon) && line.Children[0].Kind == display.Nonterminal {
			line.Kind = display.Production
		}
		if len(line.Children) > 0 && line.Children[0].Text != "/" { // which starts a comment
			line.Children[0].Spaced = false
			grammar.Children = append(grammar.Children, line)
		}
		words = words[end:]
	}
}

func onNewLine(before, word *display.Node) bool {
	between := word.Span.Slice(min(before.Span.End, word.Span.Start), word.Span.Start)
	return before.Span.File == word.Span.File && strings.Contains(between.Text(), "\n")
}

func isColon(n *display.Node) bool { return n.Kind == display.Word && strings.HasPrefix(n.Text, ":") }

// symbols returns the words of one line with nonterminals marked, parameters lowered and labels left out.
func symbols(words []*display.Node) (line []*display.Node) {
	inProse := false
	for i := 0; i < len(words); i++ {
		w := words[i]
		follows := i > 0 && !w.Spaced
		switch {
		case w.Kind != display.Word || inProse:
		case w.Text == "#":
			return line
		case w.Text == ">" && !follows:
			inProse = true
			continue
		case i+1 < len(words) && !words[i+1].Spaced && relation(w.Text+words[i+1].Text) != "":
			w.Text, i = relation(w.Text+words[i+1].Text), i+1
		case w.Text == "?" && follows:
			w.Text = "opt"
			w = lowered(words[i : i+1])
		case w.Text == "[" && follows:
			length := slices.IndexFunc(words[i:], func(n *display.Node) bool { return n.Text == "]" }) + 1
			if length == 0 {
				length = len(words) - i
			}
			w, i = lowered(words[i:i+length]), i+length-1
		case "A" <= w.Text && w.Text < "[" && !follows: // it starts with a capital
			w.Kind = display.Nonterminal
		}
		line = append(line, w)
	}
	return line
}

// relation returns the sign that two characters stand for in a lookahead restriction, or "".
func relation(written string) string {
	return map[string]string{"==": "=", "!=": "≠", "<-": "∈", "<!": "∉"}[written]
}

func lowered(words []*display.Node) *display.Node {
	return &display.Node{Kind: display.Subscript, Children: slices.Clone(words), Span: words[0].Span.Union(words[len(words)-1].Span)}
}
