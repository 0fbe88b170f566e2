package report

import (
	"html"
	"regexp"
	"strings"
)

// maxQuoted is the length of the longest quotation, in characters.
const maxQuoted = 300

// scaffolding matches what a source line has besides its words: a step's number,
// which in ecmarkup is always 1, its attributes, and the tags of blocks.
var scaffolding = regexp.MustCompile(`(?i)^\s*\d+\.\s+(?:\[[a-z-]+(?:="[^"]*")?(?:,[^\]]*)?\]\s)?|</?(?:h1|p|li|t[dhr]|d[dt])(?:\s[^>]*)?>`)

// quotation returns a line of Markdown that quotes some source, or "". GitHub
// may not display a large file, so a comment must make sense without its links.
func quotation(source string) string {
	words := strings.Fields(html.UnescapeString(scaffolding.ReplaceAllString(source, " ")))
	text := []rune(strings.Join(words, " "))
	if len(text) == 0 {
		return ""
	}
	if len(text) > maxQuoted {
		text = append(text[:maxQuoted-1], '…')
	}
	return "> " + Code(string(text))
}

// quoteInItem returns the lines that add a quotation to an item of a list.
func quoteInItem(source string) string {
	if q := quotation(source); q != "" {
		return "\n  " + q
	}
	return ""
}
