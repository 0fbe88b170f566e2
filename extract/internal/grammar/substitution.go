package grammar

import (
	"regexp"
	"slices"
	"strings"

	"github.com/stepcheck/stepcheck/internal/ir"
	"github.com/stepcheck/stepcheck/internal/source"
)

// readLikenesses finds each sentence by which a clause lends the cases of its
// operation to other productions: "... but with |A| substituted for |B|".
func readLikenesses(prog *ir.Program) map[ir.Case]*ir.Form {
	sentence := regexp.MustCompile(`^but with \|(\w+)\| substituted for \|(\w+)\|`)
	likenesses, read := map[ir.Case]*ir.Form{}, map[*source.File]bool{}
	for _, passage := range prog.Grammar.Passages {
		file := passage.Content.File
		for at := 0; !read[file]; at++ {
			next := strings.Index(file.Text[at:], "but with |")
			if read[file] = next < 0; next < 0 {
				break
			}
			at += next
			if m := sentence.FindStringSubmatch(file.Text[at:]); m != nil {
				operation := operationAt(prog, source.Span{File: file, Start: int32(at), End: int32(at)})
				for form, like := range substituted(prog.Grammar, m[1], m[2]) {
					likenesses[ir.Case{Operation: operation, Form: form}] = like
				}
			}
		}
	}
	return likenesses
}

// operationAt returns the last word of the title of the innermost clause around a place.
func operationAt(prog *ir.Program, at source.Span) string {
	var innermost *ir.Clause
	for _, c := range prog.Clauses {
		if c.Span.Contains(at) && (innermost == nil || innermost.Span.Contains(c.Span)) {
			innermost = c
		}
	}
	if innermost == nil {
		return ""
	}
	title, _, _ := strings.Cut(innermost.Title, " (")
	return title[strings.LastIndex(title, " ")+1:]
}

// substituted pairs each form that mentions one nonterminal with the form that has another in its place.
func substituted(g *ir.Grammar, substitute, original string) map[*ir.Form]*ir.Form {
	pairs := map[*ir.Form]*ir.Form{}
	for _, form := range g.Forms {
		if form.Owner.Name != substitute && !slices.Contains(form.Children, substitute) {
			continue
		}
		words := slices.Delete(strings.Split(form.Text, " "), 1, 2) // without the colons
		for i, word := range words {
			if word == substitute {
				words[i] = original
			}
		}
		if like := g.ByText[strings.Join(words, " ")]; like != nil {
			pairs[form] = like
		}
	}
	return pairs
}
