// Package command finds a /stepcheck command in a comment.
package command

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"
)

// The verbs that the bot knows.
const (
	Run     = ""
	Help    = "help"
	Dismiss = "dismiss"
	Test    = "test"
)

// maxBytes is how much of a comment is searched, which bounds the work that a
// stranger can cause.
const maxBytes = 16 << 10

var syntax = regexp.MustCompile(`^/stepcheck(?:[ \t]+(\S+)(?:[ \t]+(.*))?)?$`)

// Find returns the first command of a comment in Markdown. A command is a line
// of an ordinary paragraph: not of a quotation, a list, code or HTML.
func Find(comment string) (verb, argument string, found bool) {
	if len(comment) > maxBytes {
		comment = comment[:strings.LastIndexByte(comment[:maxBytes], '\n')+1]
	}
	if !strings.Contains(comment, "/stepcheck") {
		return "", "", false
	}
	source := []byte(comment)
	quoted := 0 // how many HTML elements that quote are open
	for block := goldmark.DefaultParser().Parse(text.NewReader(source)).FirstChild(); block != nil; block = block.NextSibling() {
		if html, ok := block.(*ast.HTMLBlock); ok {
			quoted = nest(quoted, html.Lines().Value(source))
			if html.HasClosure() {
				quoted = nest(quoted, html.ClosureLine.Value(source))
			}
		}
		if block.Kind() != ast.KindParagraph {
			continue
		}
		// Text that is the paragraph's own child is in no code span, link or tag.
		for inline := block.FirstChild(); inline != nil; inline = inline.NextSibling() {
			switch inline := inline.(type) {
			case *ast.RawHTML:
				quoted = nest(quoted, inline.Segments.Value(source))
			case *ast.Text:
				line, atStart := lineAt(comment, inline.Segment.Start)
				if m := syntax.FindStringSubmatch(line); m != nil && atStart && quoted == 0 {
					return strings.ToLower(m[1]), m[2], true
				}
			}
		}
	}
	return "", "", false
}

// lineAt returns the rest of the line from an offset, and whether only spaces precede it.
func lineAt(s string, offset int) (rest string, atStart bool) {
	rest, _, _ = strings.Cut(s[offset:], "\n")
	before := strings.TrimRight(s[:offset], " ")
	return strings.TrimSpace(rest), before == "" || strings.HasSuffix(before, "\n")
}

var quotingTag = regexp.MustCompile(`(?i)<(/?)(?:blockquote|q|code|pre)[\s>]`)

func nest(depth int, html []byte) int {
	for _, m := range quotingTag.FindAllSubmatch(html, -1) {
		if len(m[1]) == 0 {
			depth++
		} else {
			depth = max(0, depth-1)
		}
	}
	return depth
}
