package page

import (
	"slices"

	"github.com/stepcheck/stepcheck/internal/display"
)

func isSign(n *display.Node, sign string) bool { return n.Kind == display.Word && n.Text == sign }

// parametersAt returns where the list of parameters starts among the words of a heading, or their number if it has none.
func parametersAt(words []*display.Node) int {
	for i, word := range words[:max(len(words)-1, 0)] {
		next := words[i+1]
		startsList := next.Kind == display.Alias || slices.Contains([]string{")", "[", "…", "optional"}, next.Text)
		if i > 0 && isSign(word, "(") && startsList {
			return i
		}
	}
	return len(words)
}

// splitHeading takes the types out of a heading, as "Name ( a, b )" and the entries and meanings of a
// list. A heading that gives none, or whose brackets do not match, is left as it is.
func splitHeading(words []*display.Node) (title, rows []*display.Node) {
	open := parametersAt(words)
	params, end := parameters(words, open)
	if end < 0 {
		return words, nil
	}
	title = slices.Clone(words[:open+1])
	for i, param := range params {
		colon := slices.IndexFunc(param, func(n *display.Node) bool { return isSign(n, ":") })
		if colon < 0 {
			colon = len(param)
		} else {
			rows = append(rows, row(param[:colon], param[colon+1:])...)
		}
		if i > 0 {
			title = append(title, &display.Node{Text: ",", Changed: param[0].Changed, Marked: param[0].Marked})
		}
		title = append(title, param[:colon]...)
	}
	title = append(title, words[end])
	if rest := words[end+1:]; len(rest) > 1 && isSign(rest[0], ":") {
		rows = append(rows, row([]*display.Node{{Text: "returns"}}, rest[1:])...)
	} else {
		title = append(title, rest...)
	}
	if len(rows) == 0 {
		return words, nil
	}
	return title, rows
}

// parameters divides the list that a bracket opens, and returns where it is closed, or -1.
func parameters(words []*display.Node, open int) (params [][]*display.Node, end int) {
	depth, start := 0, open+1
	cut := func(at int) {
		if at > start && isSign(words[at-1], ",") {
			at--
		}
		if at > start {
			params = append(params, words[start:at])
		}
	}
	for i := open; i < len(words); i++ {
		switch word := words[i]; {
		case isSign(word, "("):
			depth++
		case isSign(word, ")"):
			if depth--; depth == 0 {
				cut(i)
				return params, i
			}
		case depth == 1 && isSign(words[i-1], ",") && (word.Kind == display.Alias || isSign(word, "optional")):
			cut(i)
			start = i
		}
	}
	return nil, -1
}

// joinHeader moves the entries of the list that follows a heading to the rows of its signature. A description becomes a paragraph.
func joinHeader(rows, blocks []*display.Node) (joined, rest []*display.Node) {
	if len(blocks) == 0 || blocks[0].Kind != display.Glossary {
		return rows, blocks
	}
	isDescription := false
	for _, n := range blocks[0].Children {
		if n.Kind == display.Entry {
			isDescription = len(n.Children) == 1 && n.Children[0].Text == "description"
		}
		if !isDescription {
			rows = append(rows, n)
		} else if n.Kind != display.Entry {
			n.Kind, rest = display.Paragraph, append(rest, n)
		}
	}
	return rows, append(rest, blocks[1:]...)
}

func row(entry, meaning []*display.Node) []*display.Node {
	return []*display.Node{{Kind: display.Entry, Children: entry}, {Kind: display.Meaning, Children: meaning}}
}
