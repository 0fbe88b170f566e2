package model

import (
	"maps"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/stepcheck/stepcheck/extract/internal/markup"
	"github.com/stepcheck/stepcheck/extract/internal/phrase"
	"github.com/stepcheck/stepcheck/internal/ir"
)

const (
	// minMisspeltLength is that of the shortest name in which one slip tells what was meant.
	minMisspeltLength = 5
	// maxSpellingChecks bounds the work on a document whose types are all unknown.
	maxSpellingChecks = 2000
)

// A speller finds the words of headers that are a slip away from the name of a type.
type speller struct {
	*linker
	names  []string
	checks int
}

// findMisspellings notes the misspelt types in the headers of the document itself.
func (l *linker) findMisspellings() {
	s := speller{linker: l, names: slices.AppendSeq(phrase.BuiltInTypeNames(), maps.Keys(l.prog.Types))}
	for _, fn := range l.prog.Funcs {
		if fn.Kind != ir.DirectedCase {
			s.checkHeader(fn)
		}
	}
	for _, name := range slices.Sorted(maps.Keys(l.prog.Directed)) {
		s.checkHeader(l.prog.Directed[name].Header)
	}
}

func (s *speller) checkHeader(fn *ir.Func) {
	if fn.Library || s.prog.Incomplete {
		return
	}
	for _, p := range fn.Params {
		s.check(fn, p.Type)
	}
	s.check(fn, fn.Result)
}

func (s *speller) check(fn *ir.Func, t *ir.Type) {
	if t == nil || t.Span.File == nil || !fn.Header.Contains(t.Span) {
		return
	}
	for _, arg := range t.Args {
		s.check(fn, arg)
	}
	if t.Kind != ir.Unknown && !isUnnamed(t) || s.checks >= maxSpellingChecks {
		return
	}
	s.checks++
	words := markup.Read(t.Span)
	if words.StartsWith("a", "an") {
		words = words.Slice(1, len(words.Tokens))
	}
	if meant := s.onlyNeighbour(words.Text()); meant != "" {
		fn.Misspelt = append(fn.Misspelt, ir.Misspelling{Span: words.Span(), Written: words.Text(), Meant: meant})
	}
}

// onlyNeighbour returns the one name that some words are a slip away from, or "".
func (s *speller) onlyNeighbour(written string) (meant string) {
	if len(written) < minMisspeltLength || s.defined[strings.ToLower(singular(written))] {
		return ""
	}
	for _, name := range s.names {
		switch {
		case strings.EqualFold(singular(written), name):
			return ""
		case !isSlip(written, name):
		case meant != "" && !strings.EqualFold(meant, name):
			return ""
		case meant == "" || name < meant:
			meant = name
		}
	}
	return meant
}

// isSlip reports whether one letter is missing, added, changed or out of its turn.
// Names that differ in a digit are siblings, as Int8Array and Int16Array are.
func isSlip(written, name string) bool {
	if written[0] != name[0] || len(written) > len(name)+1 || len(name) > len(written)+1 || strings.ContainsAny(written+name, "0123456789") {
		return false
	}
	for i := 1; i < len(name) && len(written) == len(name); i++ {
		if written[i-1] == name[i] && written[i] == name[i-1] && written[:i-1] == name[:i-1] && written[i+1:] == name[i+1:] {
			return true
		}
	}
	return levenshtein.ComputeDistance(written, name) == 1
}
